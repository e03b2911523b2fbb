"""Writes filters.json: what SciPy makes of a small synthetic signal at 10 Hz, by step. Run it with NumPy and SciPy installed."""
import json
from pathlib import Path

import numpy as np
from scipy import ndimage, signal

RATE = 10
ENDLESS = 100_000
x = np.round(3 + np.cumsum(np.random.default_rng(1).normal(size=48)), 2)
outputs, delays = {}, {}


def recursive(step, sos, passed_hz):
    outputs[step] = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos) * x[0])[0]
    outputs[step + ",phase=zero"] = signal.sosfiltfilt(sos, x)
    outputs[step + ",phase=zero,padding=even"] = signal.sosfiltfilt(sos, np.pad(x, ENDLESS, "reflect"))[ENDLESS:-ENDLESS]
    below, above = signal.sosfreqz(sos, [passed_hz - 1e-6, passed_hz + 1e-6], fs=RATE)[1]
    delays[step] = np.angle(below / above) / (2 * np.pi * 2e-6)


design = dict(fs=RATE, output="sos")
recursive("bandpass:low=0.01,high=0.2", signal.butter(3, [0.01, 0.2], "bandpass", **design), np.sqrt(0.002))
recursive("notch:frequency=1.1,q=4", signal.tf2sos(*signal.iirnotch(1.1, 4, RATE)), 0)
for order in 4, 5:
    recursive(f"lowpass:cutoff=0.5,order={order}", signal.butter(order, 0.5, **design), 0)
    recursive(f"highpass:cutoff=0.2,order={order}", signal.butter(order, 0.2, "highpass", **design), 1)
    recursive(f"cheby2:high=2,order={order}", signal.cheby2(order, 40, 2, **design), 0)
    recursive(f"cheby2:low=0.2,high=,order={order},attenuation=30", signal.cheby2(order, 30, 0.2, "highpass", **design), 1)
    recursive(f"cheby2:low=0.1,high=2.5,order={order}", signal.cheby2(order, 40, [0.1, 2.5], "bandpass", **design), 0.5)

outputs["moving-average:seconds=0.5"] = [x[max(0, end - 4):end + 1].mean() for end in range(x.size)]
outputs["moving-average:seconds=0.4,phase=zero"] = ndimage.generic_filter(x, np.nanmean, 5, mode="constant", cval=np.nan)
outputs["detrend"] = signal.detrend(x)
outputs["detrend:degree=0"] = signal.detrend(x, type="constant")
outputs["hilbert"] = np.abs(signal.hilbert(x))
outputs["hilbert:output=phase"] = np.angle(signal.hilbert(x))

with open(Path(__file__).with_name("filters.json"), "w") as file:
    short = {step: [float(f"{value:.10g}") for value in values] for step, values in outputs.items()}
    json.dump(dict(input=x.tolist(), outputs=short, delays=delays), file, separators=(",", ":"))
    file.write("\n")
