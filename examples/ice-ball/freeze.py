"""Grows an ice ball in a layered head, and prints how the voltages change.

usage: freeze.py LENZ FOLDER
"""

import csv
import math
import subprocess
import sys
from pathlib import Path

import gmsh  # type: ignore[import]

# Lengths are in mm. Each layer has its outer radius, and each stage of the ball its volume in cm³.
LAYERS = {"scalp": 92.0, "skull": 86.0, "fluid": 80.0, "grey": 76.0, "brain": 68.0}
VOLUMES = {"ball4": 1.0, "ball3": 0.5, "ball2": 0.25, "ball1": 0.1}
BALL_CENTRE = (30.0, 20.0, 10.0)
ELECTRODES = 16
ELECTRODE_RADIUS = 5.0
ICE = 1e-5  # S/m


def add_electrode(number: int) -> tuple[int, int]:
    """A round patch of the scalp, on its equator."""
    occ = gmsh.model.occ
    radius = LAYERS["scalp"]
    arc = [(1, occ.addCircle(0, 0, 0, radius, angle1=0, angle2=ELECTRODE_RADIUS / radius))]
    patch = next(entity for entity in occ.revolve(arc, 0, 0, 0, 1, 0, 0, 2 * math.pi) if entity[0] == 2)
    occ.rotate([patch], 0, 0, 0, 0, 0, 1, 2 * math.pi * (number + 0.5) / ELECTRODES)
    return 2, int(patch[1])


def make_head(file: Path) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    occ = gmsh.model.occ
    spheres = [(3, occ.addSphere(0, 0, 0, radius)) for radius in LAYERS.values()]
    spheres += [(3, occ.addSphere(*BALL_CENTRE, 10 * (0.75 * volume / math.pi) ** (1 / 3))) for volume in VOLUMES.values()]
    _, pieces = occ.fragment(spheres, [add_electrode(number) for number in range(ELECTRODES)])
    occ.synchronize()
    # Each sphere holds all later ones.
    names = [*LAYERS, *VOLUMES] + [f"electrode{number + 1}" for number in range(ELECTRODES)]
    for index, name in enumerate(names):
        own = set(pieces[index]).difference(*pieces[index + 1 :])
        dimension = pieces[index][0][0]
        gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, [tag for _, tag in own]), name)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 20)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 12)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(file))
    gmsh.finalize()


def simulate(lenz: str, folder: Path, frozen: list[str]) -> list[float]:
    """The transfer resistances in Ω. All stages share one mesh, so that its errors cancel in their differences."""
    results = folder / f"stage{len(frozen)}"
    command = [lenz, "simulate", str(Path(__file__).with_name("head.json")), "-o", str(results)]
    for setting in [f"mesh.file={folder / 'head.msh'}"] + [f"model.materials.{name}.conductivity={ICE}" for name in frozen]:
        command += ["--set", setting]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    with open(results / "data.csv", encoding="utf-8") as table:
        return [float(row["value"]) for row in csv.DictReader(table)]


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    lenz, folder = sys.argv[1], Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    make_head(folder / "head.msh")
    thawed = simulate(lenz, folder, [])
    stages = sorted(VOLUMES)
    print("volume (cm³)  largest change at 1 mA (µV)  per cm³")
    for count, name in enumerate(stages, 1):
        change = 1000 * max(abs(a - b) for a, b in zip(simulate(lenz, folder, stages[:count]), thawed))
        print(f"{VOLUMES[name]:12.2f}  {change:27.3f}  {change / VOLUMES[name]:7.2f}")


if __name__ == "__main__":
    main()
