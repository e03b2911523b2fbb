"""Writes reference.json: what SciPy and MNE make of synthetic input. Run it with NumPy, SciPy and MNE installed."""
import json
from pathlib import Path

import mne
import numpy as np
import scipy
from scipy import signal

random = np.random.default_rng(1)


def short(values):
    return [float(f"{value:.11g}") for value in values]


def band_pass(rate, low, high, order, count=100):
    x = np.round(3 + np.cumsum(random.normal(size=count)), 2)
    sos = signal.butter(order, [low, high], "bandpass", fs=rate, output="sos")
    causal, _ = signal.sosfilt(sos, x, zi=signal.sosfilt_zi(sos) * x[0])
    # SciPy refuses a signal that is no longer than its default padding.
    zero = signal.sosfiltfilt(sos, x, padlen=None if count > 3 * (2 * order + 1) else count - 1)
    return dict(rateHz=rate, lowHz=low, highHz=high, order=order, input=short(x), causal=short(causal), zero=short(zero))


def optics(distance_mm, wavelengths, ppf):
    intensity = np.round(random.uniform(0.9, 1.1, (2, 12)) * [[0.4], [2.5]], 4)
    info = mne.create_info([f"S1_D1 {nm}" for nm in wavelengths], 10, "fnirs_cw_amplitude")
    for channel, nm in zip(info["chs"], wavelengths):
        metres = distance_mm / 1000
        channel["loc"][:10] = [metres / 2, 0, 0, 0, 0, 0, metres, 0, 0, nm]
    density = mne.preprocessing.nirs.optical_density(mne.io.RawArray(intensity, info, verbose=False))
    hemoglobin = mne.preprocessing.nirs.beer_lambert_law(density, ppf=ppf)
    return dict(
        distanceMm=distance_mm, wavelengthsNm=wavelengths, ppf=ppf, intensity=[short(row) for row in intensity],
        density=[short(row) for row in density.get_data()], micromolar=[short(row * 1e6) for row in hemoglobin.get_data()])


reference = dict(
    versions=f"SciPy {scipy.__version__}, MNE {mne.__version__}",
    bandPass=[
        band_pass(5, 0.01, 0.2, 3), band_pass(50, 0.01, 0.5, 4), band_pass(7.8125, 0.5, 2.5, 1),
        band_pass(160, 8, 13, 5), band_pass(12.5, 0.01, 0.2, 3, count=14)],
    optics=[optics(30, [760, 850], 6), optics(8, [695, 831], 5.2)])
Path(__file__).with_name("reference.json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")
