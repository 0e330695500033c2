"""Simulate the B-H loops of this example by finite elements.

usage: make_loops.py PATH_OF_LENZ
"""

import cmath
import csv
import json
import math
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
FREQUENCIES = [0.5, 50, 100, 200, 300, 500, 1000, 2000, 3000, 5000]
SAMPLES = 32
NOISE = 0.005  # On each sample, as a part of the amplitude.
THIRD_HARMONIC = 0.05  # In H, since B is kept sinusoidal.

Json = dict[str, Any]


def missing_wires(count: int, centre: float, cable: Json) -> list[float]:
    """The outer and the inner radius of a ring that takes so many wires' share of the section."""
    half_width = cable["radius"] ** 2 * count / cable["wires"] / (4 * centre)
    return [centre + half_width, centre - half_width]


def fluxes(lenz: str, radius: float, level: Json, ring: list[float]) -> list[complex]:
    """The flux for 1 A/m at each frequency."""
    material = {name: value for name, value in level.items() if name != "induction"}
    discs = [
        {"shape": "circle", "center": [0, 0], "radius": edge, "material": filling}
        for edge, filling in zip(ring, ["air", material])
    ]
    pipeline = {
        "lenz": 1,
        "mesh": {"type": "disc", "radius": radius},
        "model": {"type": "cable-2d", "materials": {"domain": material}, "frequencies": FREQUENCIES},
        "truth": {"inclusions": discs},
        "output": {"writers": ["csv"]},
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cable.json").write_text(json.dumps(pipeline))
        subprocess.run([lenz, "simulate", f"{folder}/cable.json", "-o", f"{folder}/out"], check=True)
        rows = csv.DictReader(Path(folder, "out/data.csv").read_text().splitlines())
        return [complex(float(row["re"]), float(row["im"])) for row in rows]


def loop(induction: float, frequency: float, permeability: complex, draw: random.Random) -> list[str]:
    """One period, from a random phase."""
    start = draw.uniform(0, math.tau)
    field = induction / permeability
    rows = []
    for i in range(SAMPLES):
        turn = cmath.exp(1j * (start + math.tau * i / SAMPLES))
        h = (field * (turn + THIRD_HARMONIC * turn**3)).real + draw.gauss(0, NOISE * abs(field))
        b = induction * (turn.real + draw.gauss(0, NOISE))
        rows.append(f"{induction},{frequency},{i / SAMPLES / frequency:.5g},{h:.1f},{b:.5f}")
    return rows


def main(lenz: str) -> None:
    cable = json.loads(re.sub("//.*", "", (HERE / "../../configs/cable-materials/model3.json").read_text()))
    area = math.pi * cable["radius"] ** 2
    rings: dict[str, list[float]] = {"reference": [], "sound": [], "damaged": missing_wires(19, 0.0016, cable)}
    for name, ring in rings.items():
        draw = random.Random(name)
        rows = ["induction (T),frequency (Hz),time (s),H (A/m),B (T)"]
        for level in cable["levels"]:
            for frequency, flux in zip(FREQUENCIES, fluxes(lenz, cable["radius"], level, ring)):
                rows += loop(level["induction"], frequency, flux / area, draw)
        (HERE / f"{name}.csv").write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
