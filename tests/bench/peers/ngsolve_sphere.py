"""A conducting sphere in the ring of eight coils, for NGSolve: ngsolve_sphere.py CASE ORDER MESH. Prints a line of JSON.

MESH is a Gmsh file, or a cell size in radii, for a curved mesh of NGSolve's own. The formulation is that of Lenz: a
reduced potential, coils with no mesh, and one factorization for all. The time leaves out its start and the mesh.
"""
import json
import math
import sys
import time

import ngsolve as ng
from netgen import occ, read_gmsh

MU0 = 4e-7 * math.pi


def curved_mesh(case, size, order):
    sphere = occ.Sphere(tuple(case["center"]), case["radius"])
    sphere.mat("region")
    sphere.faces.maxh = size * case["radius"]
    ball = occ.Sphere(tuple(case["center"]), 10 * case["radius"])
    ball.mat("air")
    ball.faces.name = "far"
    mesh = ng.Mesh(occ.OCCGeometry(occ.Glue([sphere, ball - sphere])).GenerateMesh(grading=0.7, curvaturesafety=1))
    mesh.Curve(max(order, 2))
    return mesh


def loop(radius, distance, height):
    """A circle's potential over the distance from its axis, by two steps of the arithmetic-geometric mean."""
    farthest = (radius + distance) ** 2 + height * height
    modulus = 4 * radius * distance / farthest
    root = ng.sqrt(1 - modulus)
    first = (1 + root) / 2
    second = (first + ng.sqrt(root)) / 2
    gap = 1 / (16 * first * first)
    return 2 * MU0 * radius**2 / (farthest * ng.sqrt(farthest)) * (2 * gap + (modulus * gap / second) ** 2 / 4) / second


def source(coil):
    """Two filaments along the coil's length, at the mean of its radius squared."""
    axis = ng.CF((-math.cos(coil * math.pi / 4), -math.sin(coil * math.pi / 4), 0))
    place = ng.CF((ng.x, ng.y, ng.z)) + 0.08 * axis
    round_axis = ng.Cross(axis, place)
    distance, height = ng.Norm(round_axis), axis * place
    return (round_axis * (loop(0.022546, distance, height - 0.0057735) + loop(0.022546, distance, height + 0.0057735)) / 2).Compile()


def first_row(case, mesh, order):
    omega, sigma = 2 * math.pi * case["frequency"], case["material"]["conductivity"]
    space = ng.HCurl(mesh, order=order, complex=True, dirichlet="far", gradientdomains="region")
    u, v = space.TnT()
    region = ng.dx("region")
    loss = 1j * omega * MU0 * sigma
    form = ng.BilinearForm(space, symmetric=True)
    form += ng.curl(u) * ng.curl(v) * ng.dx + loss * u * v * region + 1e-5 * abs(loss) ** 0.5 * u * v * ng.dx("air")
    inverse = form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    sources = [source(coil) for coil in range(8)]
    loads = [ng.LinearForm(potential * v * region).Assemble().vec for potential in sources]
    fields = [(inverse * load).Evaluate() for load in loads]
    direct = ng.Integrate(ng.CF(tuple(sources[0] * other for other in sources[1:])).Compile(), mesh,
                          definedon=mesh.Materials("region"), order=4)
    return [omega**2 * sigma * (own - loss * ng.InnerProduct(loads[0], field, conjugate=False))
            for own, field in zip(direct, fields[1:])]


def main():
    case, order, name = json.loads(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
    ng.SetNumThreads(2)
    mesh = ng.Mesh(read_gmsh.ReadGmsh(name)) if name.endswith(".msh") else curved_mesh(case, float(name), order)
    start = time.perf_counter()
    with ng.TaskManager():
        row = first_row(case, mesh, order)
    print(json.dumps({"seconds": time.perf_counter() - start, "cells": mesh.ne, "row": [[z.real, z.imag] for z in row]}))


main()
