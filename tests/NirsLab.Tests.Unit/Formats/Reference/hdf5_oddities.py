"""Writes hdf5_oddities.json: small SNIRF files, gzipped and in base64, with what only the HDF5 library produces."""
import base64
import gzip
import io
import json
import pathlib

import h5py
import numpy as np


def snirf(change, **options):
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", **options) as file:
        nirs = file.create_group("nirs")
        nirs["metaDataTags/LengthUnit"] = "cm"
        nirs["metaDataTags/TimeUnit"] = "s"
        nirs["probe/wavelengths"] = [760.0, 850.0]
        nirs["probe/sourcePos2D"] = [[0.0, 0.0]]
        nirs["probe/detectorPos2D"] = [[3.0, 0.0]]
        nirs["data1/time"] = [0.0, 0.5, 1.0]
        nirs["data1/dataTimeSeries"] = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]]
        for field, values in dict(sourceIndex=[1, 1], detectorIndex=[1, 1], wavelengthIndex=[1, 2], dataType=[1, 1]).items():
            nirs[f"data1/measurementLists/{field}"] = values
        nirs["stim1/name"] = "tap"
        nirs["stim1/data"] = [[0.5, 0.25, 1.0]]
        change(nirs)
    return base64.b64encode(gzip.compress(buffer.getvalue(), mtime=0)).decode()


def rewrite(nirs, path, convert=lambda value: value, **options):
    value = convert(nirs[path][()])
    del nirs[path]
    nirs.create_dataset(path, data=value, **options)


def stale_symbol_table(nirs):
    # A link with a UTF-8 name turns a group into the new style, while its parent still caches the old table.
    nirs["probe"].create_group("é")


def big_endian(nirs):
    rewrite(nirs, "data1/dataTimeSeries", dtype=">f4")
    rewrite(nirs, "data1/time", dtype=">f8")
    rewrite(nirs, "data1/measurementLists/wavelengthIndex", dtype=">i4")


def fixed_strings(nirs):
    rewrite(nirs, "metaDataTags/LengthUnit", lambda text: np.array([text], dtype="S8"))
    rewrite(nirs, "stim1/name", lambda text: np.frombuffer(text, dtype="S1"))
    nirs["metaDataTags/MeasurementDate"] = np.bytes_("9 f\xe9vr. 2024".encode("latin-1"))


def growing(nirs):
    rewrite(nirs, "data1/dataTimeSeries", chunks=(2, 2), maxshape=(None, 2), compression="gzip", shuffle=True, fletcher32=True)
    rewrite(nirs, "data1/time", chunks=(2,), maxshape=(None,))


def external_storage(nirs):
    del nirs["data1/dataTimeSeries"]
    nirs.create_dataset("data1/dataTimeSeries", shape=(3, 2), dtype="f8", external=[("beside.bin", 0, 48)])


files = {change.__name__: snirf(change) for change in [stale_symbol_table, big_endian, fixed_strings, growing, external_storage]}
files["latest_format"] = snirf(growing, libver="latest")
files["user_block"] = snirf(lambda nirs: None, userblock_size=512)
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(files, indent=2) + "\n")
