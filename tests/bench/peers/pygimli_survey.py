"""A survey inverted by pyGIMLi, as its own examples do: pygimli_survey.py SURVEY MESH.npz. Prints a line of JSON.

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

    start = time.perf_counter()
    data["k"] = ert.createGeometricFactors(data, mesh=mesh, numerical=True)
    data["rhoa"] = data["k"] * data["r"]
    data["err"] = numpy.full(data.size(), 0.03)
    data.remove(data["rhoa"] <= 0)
    manager = ert.ERTManager(data)
    manager.fop._core.setThreadCount(2)  # Its own choice on two cores is none, which leaves the Jacobian zero.
    manager.invert(mesh=mesh, lam=10)
    print(json.dumps({"seconds": time.perf_counter() - start, "chi2": manager.inv.chi2(), "data": data.size(),
                      "iterations": len(manager.inv.chi2History) - 1}))


main()
