"""The one-step image of the tank benchmark in pyEIT: pyeit_tank.py case.mat. Prints a line of JSON.

pyEIT has point electrodes, here the middle node of each plate. The time leaves out its start and loading the mesh.
"""
import json
import sys
import time

import numpy
import scipy.io
from pyeit.eit import jac, protocol
from pyeit.mesh import PyEITMesh

given = scipy.io.loadmat(sys.argv[1], squeeze_me=True)
nodes, marks = given["nodes"], given["electrodes"]
plates = [numpy.flatnonzero(marks == k + 1) for k in range(int(marks.max()))]
middles = [plate[numpy.linalg.norm(nodes[plate] - nodes[plate].mean(axis=0), axis=1).argmin()] for plate in plates]
mesh = PyEITMesh(node=nodes, element=given["cells"].astype(int), el_pos=numpy.array(middles),
                 ref_node=int(numpy.flatnonzero(marks == 0)[-1]))

start = time.perf_counter()
solver = jac.JAC(mesh, protocol.create(len(plates)))
solver.setup(p=0.5, lamb=0.01, method="kotre")
solver.solve(given["target"], given["water"])
print(json.dumps({"seconds": time.perf_counter() - start}))
