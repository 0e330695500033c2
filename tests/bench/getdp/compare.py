#!/usr/bin/python3
"""Lenz beside GetDP on a sphere in the ring of eight coils: the time to 1% of the exact series, and on one mesh.

Both programs get the same ladder of meshes, at first and second order, on one thread. A time is the processor time of
the whole process; in brackets, less that of a run that only starts, reads the mesh and numbers the unknowns. The
error is the largest in coil 1's row, over the largest value there.
"""
import collections
import functools
import json
import math
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
LENZ = Path(sys.argv[0]).absolute().parent.parent / "bin" / "lenz"
SIZES = [0.8, 0.6, 0.45, 0.34, 0.26, 0.2, 0.15, 0.115, 0.09]  # Of the sphere's radius.
SHARED_SIZE = {1: 0.15, 2: 0.34}  # By order, for the comparison on one mesh.
TOLERANCE = 0.01
PATIENCE = 30  # Seconds after which an order gets no finer mesh.

Time = collections.namedtuple("Time", "whole start")


def write_mesh(path, centre, radius, size, inner_growth):
    """The sphere, scaled to its true volume, in a ball of air. Cells grow away from its surface."""
    import gmsh
    import numpy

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


def seconds(command, folder):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run(command, cwd=folder, check=True, capture_output=True, env={**os.environ, "OMP_NUM_THREADS": "1"})
    return used() - before


def run_getdp(case, mesh, order):
    folder = mesh.parent
    shutil.copy(HERE / "sphere.pro", folder)
    (folder / "row.txt").unlink(missing_ok=True)
    numbers = {"order": order, "sigma": case["material"]["conductivity"], "frequency": case["frequency"]}
    settings = [word for name, value in numbers.items() for word in ("-setnumber", name, str(value))]
    command = ["getdp", "sphere.pro", "-msh", mesh.name, "-v", "1", *settings]
    time = Time(seconds([*command, "-solve", "Ring"], folder), seconds([*command, "-pre", "Ring"], folder))
    rows = [line.split() for line in (folder / "row.txt").read_text().splitlines() if line.strip()]
    return time, [complex(float(row[-2]), float(row[-1])) for row in rows]


def run_lenz(case, mesh, order, **options):
    model = {"type": "mit", "frequencies": case["frequency"], "order": order, "materials": {"region": case["material"]},
             "coils": {"ring": 8, "center": [0.08, 0, 0], "axis": [-1, 0, 0], "inner_radius": 0.02, "outer_radius": 0.025,
                       "length": 0.02}, "shown_coils": [], **options}
    pipeline = {"lenz": 1, "mesh": {"type": "file", "file": mesh.name, "simulation_refinements": 0}, "model": model,
                "output": {"writers": ["csv"]}}
    (mesh.parent / "sphere.json").write_text(json.dumps(pipeline))
    time = Time(seconds([LENZ, "simulate", "sphere.json", "-o", "out"], mesh.parent),
                seconds([LENZ, "check", "sphere.json"], mesh.parent))
    rows = [line.split(",") for line in (mesh.parent / "out" / "data.csv").read_text().splitlines()[1:8]]
    return time, [complex(float(row[3]), float(row[4])) for row in rows]


def compare(case, folder):
    exact = [complex(*value) for value in case["change"][1:8]]
    inner_growth = 0.7 if case["material"]["conductivity"] > 1e3 else 0  # Only a skin needs less within.
    meshes = {}

    @functools.cache
    def attempt(run, size, order, **options):
        if size not in meshes:
            meshes[size] = write_mesh(folder / f"{size}.msh", case["center"], case["radius"], size, inner_growth)
        time, row = run(case, folder / f"{size}.msh", order, **options)
        error = max(abs(found - wanted) for found, wanted in zip(row, exact, strict=True)) / max(map(abs, exact))
        return time, error, size, order

    def fastest(run):
        reached, missed = [], []
        for order in (2, 1):
            for size in SIZES:
                result = attempt(run, size, order)
                (reached if result[1] <= TOLERANCE else missed).append(result)
                if result[1] <= TOLERANCE or result[0].whole > min([PATIENCE, *(other[0].whole for other in reached)]):
                    break
        return min(reached) if reached else min(missed, key=lambda other: other[1])

    def show(name, result):
        time, error, size, order = result
        print(f"  {name:34} {time.whole:6.2f} s ({time.whole - time.start:.2f}), error {error:.2%}, order {order}, {meshes[size]} cells", flush=True)

    def ratio(theirs, ours):
        slow, fast = theirs[0], ours[0]
        return f"{slow.whole / fast.whole:.1f} ({(slow.whole - slow.start) / (fast.whole - fast.start):.1f}) times as fast"

    print(case["name"])
    theirs, ours = fastest(run_getdp), fastest(run_lenz)
    show("GetDP, fastest to 1%", theirs)
    show("Lenz, fastest to 1%", ours)
    print(f"  to the same accuracy, Lenz is {ratio(theirs, ours)}")
    for order in (1, 2):
        theirs = attempt(run_getdp, SHARED_SIZE[order], order)
        ours = attempt(run_lenz, SHARED_SIZE[order], order, complete=False, boundary_layers=False)
        show("GetDP", theirs)
        show("Lenz, with the same elements", ours)
        print(f"  on the same mesh at order {order}, Lenz is {ratio(theirs, ours)}")


def main():
    if not shutil.which("getdp"):
        print("mit beside GetDP: skipped, since Debian's getdp is not installed")
        return
    for case in json.loads((HERE.parent.parent / "reference" / "induction.json").read_text())["spheres"]:
        if case["name"] in ("saline_offcentre_eps1", "molten_steel_offcentre"):
            with tempfile.TemporaryDirectory() as folder:
                compare(case, Path(folder))


if __name__ == "__main__":
    main()
