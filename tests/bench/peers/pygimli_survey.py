"""A survey inverted by pyGIMLi, as its own examples do: pygimli_survey.py SURVEY MESH.npz. Prints a line of JSON
at its start, after each iteration and at its end.

It saves its mesh for Lenz. The time leaves out its start, loading the survey and meshing.
"""
import json
import sys
import time

import numpy
import pygimli
from pygimli import meshtools
from pygimli.physics import ert


def make_mesh(data, volume):
    if not volume:
        return meshtools.createParaMesh(data, paraDX=0.3, paraMaxCellSize=10, paraDepth=20, quality=33.6)
    return meshtools.createMesh(meshtools.createParaMeshPLC3D(data, paraDX=0, paraDepth=30), quality=2)


def save(mesh, path):
    def corners(items):
        return numpy.array([item.ids() for item in items])

    mesh.createNeighborInfos()
    inner = [face for face in mesh.boundaries() if not face.outside()]
    numpy.savez(path, nodes=numpy.array(mesh.positions()), cells=corners(mesh.cells()),
                far=corners(face for face in mesh.boundaries() if face.marker() == pygimli.core.MARKER_BOUND_MIXED),
                window=corners(face for face in inner if face.leftCell().marker() != face.rightCell().marker()))


def main():
    pygimli.utils.noCache(True)
    data = ert.load(sys.argv[1])
    mesh = make_mesh(data, volume=numpy.ptp(pygimli.y(data)) > 0 and numpy.ptp(pygimli.z(data)) > 0)
    save(mesh, sys.argv[2])

    def report(chi2, iterations, finished=False):
        print(json.dumps({"start": start, "seconds": time.time() - start, "chi2": chi2, "iterations": iterations,
                          "finished": finished}), flush=True)

    start = time.time()
    report(numpy.inf, 0)
    data["k"] = ert.createGeometricFactors(data, mesh=mesh, numerical=True)
    data["rhoa"] = data["k"] * data["r"]
    data["err"] = numpy.full(data.size(), 0.03)
    data.remove(data["rhoa"] <= 0)
    manager = ert.ERTManager(data)
    manager.fop._core.setThreadCount(2)  # Its own choice on two cores is none, which leaves the Jacobian zero.
    manager.inv.setPostStep(lambda iteration, inversion: report(inversion.chi2(), iteration))
    manager.invert(mesh=mesh, lam=10)
    report(manager.inv.chi2(), len(manager.inv.chi2History) - 1, finished=True)


main()
