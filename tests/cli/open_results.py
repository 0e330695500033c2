"""Opens the results of the small tank in command_line.cpp with other people's readers."""

import hashlib
import json
import sys
from pathlib import Path

import meshio
import numpy as np
from PIL import Image

simulated, out = map(Path, sys.argv[1:])

result = json.loads((out / "result.json").read_text())
data = (simulated / "data.csv").resolve()
assert result["inputs"][str(data)]["sha256"] == hashlib.sha256(data.read_bytes()).hexdigest()
assert result["pipeline"]["model"]["order"] == 2
smooth = result["methods"][0]
assert len(smooth["history"]) == smooth["iterations"] + 1

# Values survive a trip through the file exactly, and chi2 is what the files say it is.
written, used, predicted = (
    np.genfromtxt(file, delimiter=",", names=True) for file in (data, out / "data.csv", out / "smooth/predicted.csv")
)
assert (written["value"] == used["value"]).all()
assert np.isclose(np.mean(((predicted["value"] - used["value"]) / used["error"]) ** 2), smooth["chi2"])

# The object is at (0.4, 0.3): right of the middle, and above it.
image = meshio.read(out / "objects/image.vtu")
centres = image.points[image.cells_dict["triangle"]].mean(axis=1)
assert np.allclose(centres[image.cell_data["label"][0] == 1].mean(axis=0), [0.4, 0.3, 0], atol=0.08)
assert image.cell_data["conductivity"][0].min() == result["methods"][1]["images"]["conductivity"]["min"]
raster = np.genfromtxt(out / "smooth/raster.csv", delimiter=",")
labels = np.loadtxt(out / "objects/labels.csv", delimiter=",")
assert raster.shape == labels.shape == (20, 20)
assert np.isnan(raster[0, 0]) and labels[0, 0] == 0
assert raster[7, 14] < 0.5 < raster[13, 14] and labels[7, 14] == 1 and labels[13, 14] == 0

# The first drive is cos(theta), so the potential rises with x.
fields = meshio.read(simulated / "fields.vtu")
assert np.corrcoef(fields.point_data["potential_1"], fields.points[:, 0])[0, 1] > 0.95

# Pillow checks each chunk. The page is white, and the object has another colour than the water.
Image.open(out / "smooth/image.png").verify()
picture = np.asarray(Image.open(out / "smooth/image.png")).astype(int)
assert (picture[0] == 255).all() and (picture[:, -1] == 255).all()
assert np.abs(picture[312, 570] - picture[540, 340]).max() > 50

# The truth's outline is orange, which the colour scale lacks, and it runs around the object.
red, green, blue = np.moveaxis(picture[..., :3], 2, 0)
outline = np.argwhere((red > green + 80) & (green > blue + 30))
assert len(outline) > 500 and np.allclose(outline.mean(axis=0), [312, 570], atol=15)
