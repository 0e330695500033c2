"""Scores configs/ktc2023.json on simulated tanks that none of its settings came from.

usage: tank_phantoms.py LENZ CONFIG COUNT LEAST_MEAN [FIRST_SEED [SETTING...]]

Each tank has an instrument of its own, with faults and noise of the sizes found in the Kuopio data, and 1 to 4 objects.
The levels cycle from 1 to 7. The score is that of the Kuopio Tomography Challenge 2023.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

RADIUS = 0.115
ELECTRODES = 32
ERRATIC = 31


def regular(count, stretch=1.0):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.stack([stretch * np.cos(angles), np.sin(angles) / stretch], axis=1)


CROSS = [(x, y) for a, b in [(1, 0), (0, 1), (-1, 0), (0, -1)]
         for x, y in [(1.3 * a + 0.4 * b, 1.3 * b - 0.4 * a), (1.3 * a - 0.4 * b, 1.3 * b + 0.4 * a),
                      (0.4 * (a - b), 0.4 * (a + b))]]
SHAPES = [regular(24), regular(24, 1.4), 1.3 * regular(3), 1.2 * regular(4), 1.2 * regular(4, 1.3), np.array(CROSS),
          np.array([(-1, -1), (1, -1), (1, -0.1), (-0.1, -0.1), (-0.1, 1), (-1, 1)]),
          np.array([(-1, -1), (1, -1), (1, -0.4), (-0.3, -0.4), (-0.3, 0.4), (1, 0.4), (1, 1), (-1, 1)])]


def raster(polygon):
    centres = RADIUS * ((np.arange(256) + 0.5) / 128 - 1)
    x, y = np.meshgrid(centres, -centres)
    inside = np.zeros(x.shape, bool)
    for (x0, y0), (x1, y1) in zip(polygon, np.roll(polygon, -1, axis=0)):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x > x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def draw_objects(random, count):
    """Polygons that keep a tenth of the radius from each other and from the wall, each with its class."""
    objects, discs = [], []
    while len(objects) < count:
        angle = random.uniform(0, 2 * np.pi)
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        polygon = random.uniform(0.15, 0.34 - 0.025 * count) * SHAPES[random.integers(len(SHAPES))] @ turn
        reach = np.linalg.norm(polygon, axis=1).max()
        for centre in random.uniform(-0.8, 0.8, (30, 2)):
            if np.linalg.norm(polygon + centre, axis=1).max() < 0.9 and all(
                    np.linalg.norm(centre - other) > reach + size + 0.1 for other, size in discs):
                objects.append((RADIUS * (polygon + centre), random.integers(1, 3)))
                discs.append((centre, reach))
                break
        else:
            objects, discs = [], []
    return objects


def quadrupoles():
    odd = range(1, ELECTRODES, 2)
    drives = {(a, (a + 1) % ELECTRODES + 1) for a in odd} | {(a, b) for b in (1, 9, 17, 25) for a in odd if a != b}
    return [(a, b, m, m + 1) for a, b in sorted(drives) for m in range(1, ELECTRODES)]


def simulation(random, objects):
    def about(mean, deviation, count=ELECTRODES):
        return np.asarray(mean) + deviation * random.standard_normal(count)

    before = {"gain": about(1, 0.007), "leakage": 5e-7 * np.exp(about(0, 0.3)), "drive_amplitude": about(1, 0.025, 72)}
    contacts = 0.07 * np.exp(about(0, 0.15))
    after = {"gain": about(before["gain"], 6e-4), "leakage": before["leakage"] * np.exp(about(0, 0.1)),
             "drive_amplitude": about(before["drive_amplitude"], 1e-3, 72), "drift": about(1, 0.04, 1),
             "contact_impedance": contacts * np.exp(about(0, 0.2))}
    patches = [{"shape": "circle", "center": list(random.uniform(-0.04, 0.04, 2)), "radius": 0.05,
                "material": {"conductivity": 0.018 * (1 + 0.005 * sign)}} for sign in (-1, 1)]
    solids = [{"shape": "polygon", "vertices": polygon.tolist(), "material": "air" if label == 1 else {"conductivity": 10}}
              for polygon, label in objects]
    return {"lenz": 1,
            "mesh": {"type": "disc", "radius": RADIUS, "size": 0.006, "edge_size": 0.0007,
                     "electrodes": {"count": ELECTRODES, "first_angle": 90, "width": list(about(0.017, 3e-4)),
                                    "angles": list(about(11.25 * np.arange(ELECTRODES), 0.1))}},
            "model": {"type": "ert", "depth": 0.04, "materials": {"domain": {"conductivity": 0.018}}, "drift": True,
                      "contact_impedance": list(contacts), "instrument": {name: list(v) for name, v in before.items()},
                      "protocol": {"file": "protocol.csv"}},
            "truth": {"inclusions": patches + solids, "values": {name: list(v) for name, v in after.items()}},
            "data": {"reference": True}, "output": {"writers": ["csv"]}}


def with_noise(random, table):
    """In each channel, in each electrode's voltage under each drive, and in each drive's amplitude; Ω."""
    table = table.copy()
    for a, b in np.unique(table[:, :2].astype(int), axis=0):
        rows = (table[:, 0] == a) & (table[:, 1] == b)
        deviations = np.full(ELECTRODES + 1, 0.15)
        deviations[[a, b]] = 0.7
        deviations[ERRATIC] = 30 if a == ERRATIC else 2.5
        voltages = deviations * random.standard_normal(ELECTRODES + 1)
        table[rows, 4] *= 1 + 2e-4 * random.standard_normal()
        table[rows, 4] += voltages[table[rows, 2].astype(int)] - voltages[table[rows, 3].astype(int)]
    table[:, 4] += 0.15 * random.standard_normal(len(table))
    return table


def score(truth, labels):
    def local(image):
        weigh = lambda values: gaussian_filter(values.astype(float), 80, mode="constant", truncate=2)
        return weigh(image) / weigh(np.ones(image.shape))

    total = 0
    for label in (1, 2):
        t, r, both = local(truth == label), local(labels == label), local((truth == label) & (labels == label))
        means = (2 * t * r + 1e-4) / (t**2 + r**2 + 1e-4)
        total += np.mean(means * (2 * (both - t * r) + 9e-4) / (t * (1 - t) + r * (1 - r) + 9e-4)) / 2
    return total


def save(path, table):
    np.savetxt(path, table, "%.10g", ",", header=",".join("a b m n value".split()[:len(table[0])]), comments="")


def make_tank(lenz, seed, folder):
    """Writes target.csv and water.csv, and gives the true labels."""
    random = np.random.default_rng(seed)
    objects = draw_objects(random, 1 + seed % 4)
    save(folder / "protocol.csv", quadrupoles())
    (folder / "tank.json").write_text(json.dumps(simulation(random, objects)))
    subprocess.run([lenz, "simulate", folder / "tank.json", "-o", folder / "exact"], check=True, capture_output=True)
    target, water = (with_noise(random, np.loadtxt(folder / "exact" / name, delimiter=",", skiprows=1))
                     for name in ("data.csv", "reference.csv"))
    save(folder / "target.csv", target[target[:, :4].min(axis=1) > 2 * (seed % 7)])
    save(folder / "water.csv", water)
    return sum(label * raster(polygon) for polygon, label in objects)


def reconstruct(lenz, config, folder, settings):
    settings = [f"data.file={folder}/target.csv", f"data.reference={folder}/water.csv", "truth=null",
                'output.writers=["csv"]', *settings]
    subprocess.run([lenz, "run", config, "-o", folder / "out", *(f"--set={s}" for s in settings)], check=True,
                   capture_output=True)
    return np.loadtxt(folder / "out/objects/labels.csv", delimiter=",")


def main(lenz, config, count, least, first="0", *settings):
    scores = []
    for seed in range(int(first), int(first) + int(count)):
        with tempfile.TemporaryDirectory() as scratch:
            truth = make_tank(lenz, seed, Path(scratch))
            scores.append(score(truth, reconstruct(lenz, config, Path(scratch), settings)))
        print(f"seed {seed}, level {1 + seed % 7}, {1 + seed % 4} objects: {scores[-1]:.3f}", flush=True)
    print(f"mean {np.mean(scores):.3f}, worst {min(scores):.3f}")
    return int(np.mean(scores) < float(least))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
