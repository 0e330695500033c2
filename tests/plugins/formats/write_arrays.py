"""Writes, with NumPy, SciPy and h5py, the files that arrays.cpp reads. With "check", reads those that it wrote."""

import sys

import h5py
import numpy as np
from scipy.io import loadmat, savemat

folder = sys.argv[1]
frames = np.arange(11, 11 + 3 * 208).reshape(3, 208)

if sys.argv[2:] == ["check"]:
    exported = loadmat(f"{folder}/out.mat")
    assert np.array_equal(exported["values"], [[1 + 2j, 5], [3, 7j]]) and exported["columns"][0] == "k"
    assert np.array_equal(np.load(f"{folder}/out.npy"), [[1 + 2j, 3], [5, 7j]])
    image = loadmat(f"{folder}/run/m/image.mat")
    arrays = {name: np.load(f"{folder}/run/m/image/{name}.npy") for name in image if name[0] != "_"}
    for name, values in arrays.items():
        assert np.array_equal(values + (name == "cells"), image[name].squeeze()), name
    corners = arrays["nodes"][arrays["cells"]]
    assert np.allclose(corners.mean(axis=1), arrays["points"])
    assert abs(arrays["weights"].sum() / np.pi - 1) < 0.02
    # Resistances are inversely proportional to the conductivity, so that J σ = −R, but for the contacts.
    predicted = np.loadtxt(f"{folder}/run/m/predicted.csv", delimiter=",", skiprows=1)
    assert np.array_equal(arrays["channels"], predicted[:, :4])
    assert np.allclose(arrays["jacobian_conductivity"] @ arrays["conductivity"], -predicted[:, 4], rtol=0.03)
    sys.exit()

for name, kind in {"double": "<f8", "big": ">f4", "short": "<i2", "unsigned": ">u8"}.items():
    np.save(f"{folder}/{name}.npy", frames.astype(kind))
np.save(f"{folder}/fortran.npy", np.asfortranarray(frames))
np.save(f"{folder}/turned.npy", frames.T)
np.save(f"{folder}/cube.npy", np.asfortranarray(frames.reshape(3, 16, 13)))
np.save(f"{folder}/complex.npy", (frames[0] * 1j).astype("c8"))
np.save(f"{folder}/objects.npy", np.array([{}, 1], object))
np.savetxt(f"{folder}/rows.txt", frames)
savemat(f"{folder}/only.mat", {"v": frames.T})
savemat(f"{folder}/values.mat", {"values": 1000 * frames.T})
savemat(f"{folder}/errors.mat", {"values": 1j * frames.T, "errors": frames.T})
savemat(f"{folder}/cube.mat", {"v": frames.reshape(3, 16, 13).T}, do_compression=True)
savemat(f"{folder}/eidors.mat", {"data": {"name": "solved", "meas": frames.T * 1.0}})
savemat(f"{folder}/several.mat", {"first": frames[0], "rest": frames[1:].T, "other": 1})
with h5py.File(f"{folder}/hdf.mat", "w", userblock_size=512) as file:
    file.create_dataset("v", data=frames * 1.0, compression="gzip").attrs["MATLAB_class"] = np.array(b"double", "S7")
with open(f"{folder}/hdf.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")
