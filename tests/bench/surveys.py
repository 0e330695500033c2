#!/usr/bin/python3
"""Lenz beside pyGIMLi on the slag dump, in 2D and 3D: on pyGIMLi's mesh, with errors of 3%, to the chi2 that it reaches.

In 3D pyGIMLi needs the program tetgen. Its time leaves out its start and its meshing; that of Lenz is the whole
process, with its report. Arguments choose among the surveys. If pyGIMLi has not finished within its time, Lenz fits at least as well as it had
by then.
"""
import sys
import tempfile
import time
from pathlib import Path

import meshio
import numpy
from measuring import HERE, ROOT, figures, last_method, lenz, need_shared, python_with, run

PATIENCE = 1800  # Seconds


def convert_mesh(folder):
    given = numpy.load(folder / "mesh.npz")
    dimension = given["far"].shape[1]
    face, cell = ("line", "triangle") if dimension == 2 else ("triangle", "tetra")
    blocks = [(face, given["far"]), (face, given["window"]), (cell, given["cells"])]
    groups = [numpy.full(len(corners), number) for number, (_, corners) in enumerate(blocks, 1)]
    names = {"far": [1, dimension - 1], "window": [2, dimension - 1], "domain": [3, dimension]}
    mesh = meshio.Mesh(given["nodes"], blocks, cell_data={"gmsh:physical": groups, "gmsh:geometrical": groups}, field_data=names)
    meshio.write(folder / "mesh.msh", mesh, "gmsh22", binary=False)


def time_lenz(name, folder, survey, chi2, *settings):
    whole = run(lenz("run", ROOT / "configs" / "ert-field.json", folder, f"data.file={survey}",
                     f"methods.0.algorithm.most_chi2={max(1, 0.97 * chi2)}", f"methods.0.algorithm.discrepancy={chi2}", *settings), folder)
    method = last_method(folder)
    print(f"  {name}: {whole.seconds:.1f} s, {whole.megabytes:.0f} MB, chi2 {method['chi2']:.2f} after {method['iterations']} iterations", flush=True)
    return whole.seconds


def compare(survey, folder):
    print(survey.name)
    python = python_with("pygimli")
    reachable = 2.5 if "3d" in survey.name else 1.01
    if not python:
        time_lenz("Lenz, on its own mesh", folder, survey, reachable)
        return
    peer = figures(run([python, HERE / "peers" / "pygimli_survey.py", survey, "mesh.npz"], folder, patience=PATIENCE))
    taken, goal = (peer["seconds"], peer["chi2"]) if peer["finished"] else (time.time() - peer["start"], min(reachable, peer["chi2"]))
    print(f"  pyGIMLi{'' if peer['finished'] else ', stopped'}: {taken:.1f} s, {peer['megabytes']:.0f} MB, chi2 {peer['chi2']:.2f} after "
          f"{peer['iterations']} iterations", flush=True)
    convert_mesh(folder)
    seconds = time_lenz("Lenz", folder, survey, goal, 'mesh={"type": "file", "file": "mesh.msh"}')
    print(f"  Lenz is {'' if peer['finished'] else 'at least '}{taken / seconds:.1f} times as fast")


if __name__ == "__main__":
    for name in sys.argv[1:] or ("slagdump.ohm", "slagdump3d.ohm"):
        with tempfile.TemporaryDirectory() as place:
            compare(need_shared("data/ert_pygimli") / name, Path(place))
