"""Writes tddr.json: MNE's TDDR of synthetic channels, and each step of a whole pipeline.

Run it with NumPy, SciPy and MNE installed.
"""
import json
from pathlib import Path

import mne
import numpy as np
import scipy
from mne.preprocessing import nirs
from scipy import signal

mne.set_log_level("error")
random = np.random.default_rng(2)


def short(rows):
    return [[float(f"{value:.10g}") for value in row] for row in rows]


def moving(count):
    """Noise on a wave, with a shift and a spike."""
    x = 0.01 * np.sin(np.arange(count) / 9) + random.normal(0, 0.003, count)
    x[count // 3:] += 0.2
    x[2 * count // 3] -= 0.3
    return np.round(x, 4)


def pair(rows, rate, kind):
    """Source and detector are 30 mm apart."""
    info = mne.create_info(["S1_D1 760", "S1_D1 850"], rate, kind)
    for channel, nm in zip(info["chs"], [760, 850]):
        channel["loc"][:10] = [0.015, 0, 0, 0, 0, 0, 0.03, 0, 0, nm]
    return mne.io.RawArray(np.array(rows, float), info)


def repair(rate, *rows):
    return dict(rateHz=rate, input=short(rows), output=short(nirs.tddr(pair(rows, rate, "fnirs_od")).get_data()))


def pipeline(rate, count):
    intensity = np.round([0.4 + 0.4 * moving(count), 2.5 + moving(count)], 5)
    density = nirs.optical_density(pair(intensity, rate, "fnirs_cw_amplitude"))
    repaired = nirs.tddr(density)
    micromolar = nirs.beer_lambert_law(repaired, ppf=6).get_data() * 1e6
    sos = signal.butter(3, [0.01, 0.2], "bandpass", fs=rate, output="sos")
    causal = [signal.sosfilt(sos, row, zi=signal.sosfilt_zi(sos) * row[0])[0] for row in micromolar]
    zero_phase = signal.sosfiltfilt(sos, micromolar)
    stages = dict(od=density.get_data(), tddr=repaired.get_data(), hb=micromolar, causal=causal, zero=zero_phase)
    return dict(rateHz=rate, intensity=short(intensity), after={name: short(rows) for name, rows in stages.items()})


reference = dict(
    versions=f"SciPy {scipy.__version__}, MNE {mne.__version__}",
    repairs=[
        repair(10, moving(120), np.full(120, 0.3)),
        repair(50, moving(101), moving(101)),
        repair(1.25, moving(40), moving(40)),
        # From 1 Hz down there is no low-pass, and a channel that mostly holds still has a median deviation of zero.
        repair(1, moving(40), np.repeat([1, 3], 20)),
        repair(0.5, moving(41), np.repeat([1, 2, 1], [10, 1, 30])),
        repair(5, [1, 2, 7], [3, 1, 2])],
    pipeline=pipeline(5, 100))
Path(__file__).with_name("tddr.json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")
