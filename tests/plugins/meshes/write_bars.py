"""Writes the bar of meshes.cpp with Gmsh itself, in each version and encoding, into the folder given."""

import sys

import gmsh

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
for dimension in (2, 3):
    gmsh.clear()
    occ = gmsh.model.occ
    halves = [occ.addBox(x, 0, 0, 1, 1, 1) if dimension == 3 else occ.addRectangle(x, 0, 0, 1, 1) for x in (0, 1)]
    occ.fragment([(dimension, halves[0])], [(dimension, halves[1])])
    occ.synchronize()
    groups = [("left", dimension, 0, 1), ("right", dimension, 1, 2)]
    groups += [("electrode1", dimension - 1, 0, 0), ("electrode2", dimension - 1, 2, 2)]
    for name, own, low, high in groups:
        entities = gmsh.model.getEntitiesInBoundingBox(low - 0.1, -1, -1, high + 0.1, 2, 2, own)
        gmsh.model.setPhysicalName(own, gmsh.model.addPhysicalGroup(own, [tag for _, tag in entities]), name)
    gmsh.model.mesh.generate(dimension)
    for version in (2.2, 4.1):
        for binary in (0, 1):
            gmsh.option.setNumber("Mesh.MshFileVersion", version)
            gmsh.option.setNumber("Mesh.Binary", binary)
            gmsh.write(f"{sys.argv[1]}/{dimension}d-{version}-{'binary' if binary else 'text'}.msh")
            gmsh.option.setNumber("Mesh.SaveParametric", 1)
            gmsh.write(f"{sys.argv[1]}/{dimension}d-{version}-{binary}-parametric.msh")
            gmsh.option.setNumber("Mesh.SaveParametric", 0)
    for order in (2, 5):
        gmsh.model.mesh.setOrder(order)
        gmsh.write(f"{sys.argv[1]}/{dimension}d-order-{order}.msh")
    gmsh.model.mesh.setOrder(1)
    gmsh.model.mesh.partition(3)
    gmsh.write(f"{sys.argv[1]}/{dimension}d-partitioned.msh")
