#!/usr/bin/python3
"""Lenz beside EIDORS and pyEIT on the tanks of shared/bench, and two threads against one.

LENZ_EIDORS names the folder with EIDORS's startup.m. A peer's time leaves out its start and loading the mesh. That of
Lenz is the whole process, with its report, but for the Jacobian's row.
"""
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import meshio
import numpy
import scipy.io
from measuring import BUILD, HERE, best, figures, lenz, python_with, run
from tanks import forward_part, make_tank, simulate


def table(path):
    return numpy.loadtxt(path, delimiter=",", skiprows=1)


def write_for_peers(folder):
    mesh = meshio.read(folder / "tank.msh", "gmsh")
    dimension = 3 if "tetra" in mesh.cells_dict else 2
    faces, cells = ("triangle", "tetra") if dimension == 3 else ("line", "triangle")
    electrodes = numpy.zeros(len(mesh.points))
    electrodes[mesh.cells_dict[faces]] = mesh.cell_data_dict["gmsh:physical"][faces][:, None]
    target, water = table(folder / "target.csv"), table(folder / "water.csv")
    scipy.io.savemat(folder / "case.mat", {
        "nodes": mesh.points[:, :dimension], "cells": mesh.cells_dict[cells], "electrodes": electrodes,
        "channels": target[:, :4], "target": target[:, 4], "water": water[:, 4]})


def eidors(folder, work):
    home = os.environ.get("LENZ_EIDORS", "")
    if not shutil.which("octave-cli") or not (Path(home) / "startup.m").exists():
        print("  EIDORS is absent: it needs octave, and its folder in LENZ_EIDORS")
        return None
    call = f"eidors_tank('{Path(home).absolute()}', '{folder / 'case.mat'}', '{work}')"
    return figures(run(["octave-cli", "-q", "--path", HERE / "peers", "--eval", call], folder))


def pyeit(folder):
    python = python_with("pyeit.mesh")
    return python and figures(run([python, HERE / "peers" / "pyeit_tank.py", "case.mat"], folder))


def compare(name, peer, seconds):
    if peer:
        misfit = f", misfit {peer['misfit']:.2e}" if "misfit" in peer else ""
        print(f"  {name}: {peer['seconds']:.1f} s, {peer['megabytes']:.0f} MB{misfit}; "
              f"Lenz is {peer['seconds'] / seconds:.0f} times as fast", flush=True)


def time_run(folder, pipeline):
    """The misfit is that of the image's own data against the target's, over their size."""
    command = lenz("run", pipeline, folder)
    one, two = best(command, folder, threads=1), best(command, folder)
    target = table(folder / "target.csv")[:, 4]
    predicted = table(folder / "out" / pipeline["methods"][0]["name"] / "predicted.csv")[:, 4]
    print(f"  Lenz: {two.seconds:.2f} s, {two.megabytes:.0f} MB, misfit {numpy.linalg.norm(predicted - target) / numpy.linalg.norm(target):.2e}; "
          f"{one.seconds / two.seconds:.2f} times as fast as on one thread", flush=True)
    return two.seconds


def images(folder):
    pipeline = make_tank(folder, 2)
    simulate(folder, pipeline, 2)
    write_for_peers(folder)
    print("tank2d, one-step image")
    seconds = time_run(folder, pipeline)
    compare("EIDORS", eidors(folder, "one-step"), seconds)
    compare("pyEIT", pyeit(folder), seconds)

    print("tank2d, absolute Gauss-Newton, 5 iterations")
    del pipeline["data"]["reference"]
    pipeline["methods"][0]["algorithm"] = {"type": "gauss-newton", "iterations": 5, "tolerance": 0}
    seconds = time_run(folder, pipeline)
    compare("EIDORS", eidors(folder, "gauss-newton"), seconds)


def jacobian(folder):
    pipeline = make_tank(folder, 3)
    simulate(folder, pipeline, 3, refinements=0)
    write_for_peers(folder)
    print("tank3d, forward and Jacobian")
    (folder / "model.json").write_text(json.dumps(forward_part(pipeline)))
    one, two = (figures(run([BUILD / "tests" / "jacobian", "model.json"], folder, threads)) for threads in (1, 2))
    seconds = two["forward"] + two["jacobian"]
    print(f"  Lenz: {seconds:.2f} s, {two['megabytes']:.0f} MB; {(one['forward'] + one['jacobian']) / seconds:.2f} times as fast as on one thread")
    print(f"  its Jacobian: {two['jacobian']:.2f} s, {one['jacobian'] / two['jacobian']:.2f} times as fast as on one thread, and "
          f"{two['jacobian'] / two['fill']:.1f} times as long as filling its {two['rows']} rows on both", flush=True)
    compare("EIDORS", eidors(folder, "jacobian"), seconds)


def control(folder):
    """Two virtual cores may share a real one."""
    script = "import numpy, timeit; a = numpy.ones((1500, 1500)); print(min(timeit.repeat(lambda: a @ a, number=1)))"
    one, two = (float(run([sys.executable, "-c", script], folder, threads).output) for threads in (1, 2))
    print(f"A bare dense product is {one / two:.2f} times as fast on two threads as on one")


for row in (control, images, jacobian):
    with tempfile.TemporaryDirectory() as place:
        row(Path(place))
