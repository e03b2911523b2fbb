"""Writes cleaning.json: what SciPy makes of a small synthetic signal. Run it in this folder."""
import json

import numpy as np
from scipy import interpolate, signal

times = np.arange(40) / 10
values = np.round(np.sin(3 * times) + np.random.default_rng(1).normal(0, 0.2, times.size), 4)
reference = {
    "values": values,
    "spline": interpolate.make_smoothing_spline(times, values, lam=(1 - 0.99) / 0.99)(times),
    "welchEven": signal.welch(values, 10, nperseg=16)[1],
    "welchOdd": signal.welch(values, 10, nperseg=15)[1],
}
with open("cleaning.json", "w") as file:
    json.dump({name: array.tolist() for name, array in reference.items()}, file)
    file.write("\n")
