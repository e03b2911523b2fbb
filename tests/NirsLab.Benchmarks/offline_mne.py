"""The offline benchmark's work, done with MNE: offline_mne.py IN.snirf OUT.snirf."""
import sys

import h5py
import mne
import numpy as np
from mne.preprocessing import nirs

mne.set_log_level("error")
raw = mne.io.read_raw_snirf(sys.argv[1], preload=True)
hemoglobin = nirs.beer_lambert_law(nirs.tddr(nirs.optical_density(raw)), ppf=6)
hemoglobin.filter(0.01, 0.2, method="iir", iir_params=dict(order=3, ftype="butter", output="sos", padlen=21))

# MNE itself has no SNIRF writer.
with h5py.File(sys.argv[1]) as source, h5py.File(sys.argv[2], "w") as target:
    for name in ["formatVersion", "nirs/metaDataTags", "nirs/probe"]:
        source.copy(name, target, name)
    data = target.create_group("nirs/data1")
    data["time"] = hemoglobin.times
    data["dataTimeSeries"] = np.ascontiguousarray(hemoglobin.get_data().T) * 1e6
    for number, name in enumerate(hemoglobin.ch_names, 1):
        optodes, chromophore = name.split()
        source_index, detector_index = (int(optode[1:]) for optode in optodes.split("_"))
        data.create_group(f"measurementList{number}").update(
            sourceIndex=source_index, detectorIndex=detector_index, wavelengthIndex=1, dataType=99999, dataTypeIndex=1,
            dataTypeLabel=dict(hbo="HbO", hbr="HbR")[chromophore], dataUnit="umol/L")
