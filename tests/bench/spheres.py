#!/usr/bin/python3
"""Lenz beside NGSolve and GetDP on a sphere in the ring of eight coils: the least time to 1% of the exact series.

Each climbs the same ladder of meshes at each of its orders, and NGSolve also a ladder of its own curved ones. A peer's
time leaves out its start and its mesh; that of Lenz is the whole process. The error is the largest in coil 1's row,
over the largest value there. Arguments choose among the peers.
"""
import collections
import functools
import json
import math
import shutil
import sys
import tempfile
from pathlib import Path

import gmsh
import numpy
from measuring import HERE, ROOT, best, figures, lenz, python_with, run

SIZES = [1.2, 0.8, 0.6, 0.45, 0.34, 0.26, 0.2, 0.15, 0.115, 0.09]  # Of the sphere's radius.
TOLERANCE = 0.01
PATIENCE = 8  # Seconds after which an order gets no finer mesh.

Attempt = collections.namedtuple("Attempt", "seconds error order cells")


def write_mesh(path, centre, radius, size, inner_growth):
    """The sphere, scaled to its true volume, in a ball of air. Cells grow away from its surface."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    occ, mesh = gmsh.model.occ, gmsh.model.mesh
    occ.fragment([(3, occ.addSphere(0, 0, 0, 10))], [(3, occ.addSphere(0, 0, 0, 1))])
    occ.synchronize()
    sphere, air = sorted((tag for _, tag in gmsh.model.getEntities(3)), key=lambda tag: occ.getMass(3, tag))
    far = max((tag for _, tag in gmsh.model.getEntities(2)), key=lambda tag: occ.getMass(2, tag))
    for number, (dimension, tag, name) in enumerate([(3, air, "air"), (3, sphere, "region"), (2, far, "far")], 1):
        gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, [tag], number), name)
    field = mesh.field.add("MathEval")
    mesh.field.setString(field, "F", f"{size} + Max(0.7 * (Sqrt(x*x + y*y + z*z) - 1), {inner_growth} * (1 - Sqrt(x*x + y*y + z*z)))")
    mesh.field.setAsBackgroundMesh(field)
    for option in ["ExtendFromBoundary", "FromPoints"]:
        gmsh.option.setNumber("Mesh.MeshSize" + option, 0)
    mesh.generate(3)
    volume = numpy.sum(mesh.getJacobians(4, [0, 0, 0], sphere)[1]) / 6
    scale = radius * (4 * math.pi / 3 / volume) ** (1 / 3)
    tags, coordinates, _ = mesh.getNodes()
    lines = [f"{tag} " + " ".join(map(repr, at * scale + centre)) for tag, at in zip(tags, coordinates.reshape(-1, 3))]
    cells = len(mesh.getElementsByType(4)[0])
    gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
    gmsh.option.setNumber("Mesh.Renumber", 0)
    gmsh.write(str(path))
    gmsh.finalize()
    text = path.read_text()
    nodes = "\n".join(["$Nodes", str(len(lines)), *lines, ""])
    path.write_text(text[:text.index("$Nodes")] + nodes + text[text.index("$EndNodes"):])
    return cells


def run_getdp(case, meshes, size, order):
    mesh, cells = meshes(size)
    shutil.copy(HERE / "peers" / "getdp_sphere.pro", mesh.parent)
    (mesh.parent / "row.txt").unlink(missing_ok=True)
    numbers = {"order": order, "sigma": case["material"]["conductivity"], "frequency": case["frequency"]}
    settings = [word for name, value in numbers.items() for word in ("-setnumber", name, str(value))]
    command = ["getdp", "getdp_sphere.pro", "-msh", mesh.name, "-v", "1", *settings]
    seconds = run([*command, "-solve", "Ring"], mesh.parent).seconds - run([*command, "-pre", "Ring"], mesh.parent).seconds
    rows = [line.split() for line in (mesh.parent / "row.txt").read_text().splitlines() if line.strip()]
    return seconds, cells, [complex(float(row[-2]), float(row[-1])) for row in rows]


def run_ngsolve(python, curved, case, meshes, size, order):
    mesh = size if curved else meshes(size)[0]
    peer = figures(run([python, HERE / "peers" / "ngsolve_sphere.py", json.dumps(case), str(order), str(mesh)], HERE))
    return peer["seconds"], peer["cells"], [complex(*value) for value in peer["row"]]


def run_lenz(case, meshes, size, order):
    mesh, cells = meshes(size)
    model = {"type": "mit", "frequencies": case["frequency"], "order": order, "materials": {"region": case["material"]},
             "coils": {"ring": 8, "center": [0.08, 0, 0], "axis": [-1, 0, 0], "inner_radius": 0.02, "outer_radius": 0.025,
                       "length": 0.02}, "shown_coils": []}
    pipeline = {"lenz": 1, "mesh": {"type": "file", "file": mesh.name, "simulation_refinements": 0}, "model": model,
                "output": {"writers": ["csv"]}}
    seconds = best(lenz("simulate", pipeline, mesh.parent), mesh.parent, runs=1).seconds
    rows = [line.split(",") for line in (mesh.parent / "out" / "data.csv").read_text().splitlines()[1:8]]
    return seconds, cells, [complex(float(row[3]), float(row[4])) for row in rows]


def fastest(case, meshes, solve, orders):
    """The quickest attempt within the tolerance; or else the closest."""
    exact = [complex(*value) for value in case["change"][1:8]]
    reached, missed = [], []
    for order in orders:
        for size in SIZES:
            seconds, cells, row = solve(case, meshes, size, order)
            error = max(abs(found - wanted) for found, wanted in zip(row, exact, strict=True)) / max(map(abs, exact))
            (reached if error <= TOLERANCE else missed).append(Attempt(seconds, error, order, cells))
            if error <= TOLERANCE or seconds > min([PATIENCE, *(other.seconds for other in reached)]):
                break
    return min(reached) if reached else min(missed, key=lambda other: other.error)


def contenders(chosen):
    found = {"Lenz": (run_lenz, (2, 1))}
    if "ngsolve" in chosen and (python := python_with("ngsolve")):
        found["NGSolve"] = (functools.partial(run_ngsolve, python, False), (2, 3, 1))
        found["NGSolve, on its curved mesh"] = (functools.partial(run_ngsolve, python, True), (3, 4, 2, 1))
    if "getdp" in chosen and shutil.which("getdp"):
        found["GetDP"] = (run_getdp, (2, 1))
    elif "getdp" in chosen:
        print("  GetDP is absent")
    return found


def compare(case, programs, folder):
    @functools.cache
    def meshes(size):
        inner_growth = 0.7 if case["material"]["conductivity"] > 1e3 else 0  # Only a skin needs less within.
        path = folder / f"{size}.msh"
        return path, write_mesh(path, case["center"], case["radius"], size, inner_growth)

    print(case["name"])
    results = {}
    for name, (solve, orders) in programs.items():
        seconds, error, order, cells = results[name] = fastest(case, meshes, solve, orders)
        ratio = "" if name == "Lenz" else f"; Lenz is {seconds / results['Lenz'].seconds:.1f} times as fast"
        print(f"  {name}: {seconds:.2f} s, error {error:.2%}, order {order}, {cells} cells{ratio}", flush=True)


def main():
    programs = contenders(sys.argv[1:] or ("ngsolve", "getdp"))
    for case in json.loads((ROOT / "tests" / "reference" / "induction.json").read_text())["spheres"]:
        if case["name"] in ("saline_offcentre_eps1", "molten_steel_offcentre"):
            with tempfile.TemporaryDirectory() as folder:
                compare(case, programs, Path(folder))


if __name__ == "__main__":
    main()
