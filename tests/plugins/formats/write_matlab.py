"""Writes the MAT files of formats/tables.cpp with SciPy, into the folder given."""

import sys

import numpy as np
from scipy.io import savemat

drives = np.array([[2, 0], [0, -4], [-2, 0], [0, 4]], float)
meters = np.array([[1, 0, 0], [-1, 1, 0], [0, -1, 1], [0, 0, -1]], np.int16)
voltages = np.array([[1, 4], [2, 5], [3, np.nan]])
files = {
    "kit4": {"CurrentPattern": drives, "MeasPattern": meters, "Uel": voltages},
    "kuopio": {"Injref": drives, "Mpat": meters, "Uelref": voltages.reshape(-1, 1, order="F")},
    "own": {"I": drives + [[0], [1], [0], [-1]], "M": meters, "V": np.stack([voltages, 1j * voltages], 2), "note": "x"},
    "misshapen": {"Inj": drives, "Mpat": meters, "Uel": np.ones(5)},
}
for name, variables in files.items():
    savemat(f"{sys.argv[1]}/{name}.mat", variables, do_compression=name == "kuopio")
