"""Opens a stream's results with other people's readers, and checks that they agree. Prints the frames' numbers."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

folder = Path(sys.argv[1])
entries = ElementTree.parse(folder / "series.pvd").findall("Collection/DataSet")
rows = np.load(folder / "series.npy")
table = np.genfromtxt(folder / "series.csv", delimiter=",", names=True)
assert len(entries) == len(rows) == len(table)
for entry, row, figures in zip(entries, rows, table):
    image = meshio.read(folder / entry.get("file")).cell_data["conductivity"][0]
    assert np.array_equal(image, row[: len(image)])
    assert figures["frame"] == int(entry.get("timestep")) and figures["conductivity_min"] == image.min()
print(*(entry.get("timestep") for entry in entries))
