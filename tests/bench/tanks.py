"""The tanks of shared/bench: their meshes, data and pipelines."""
import importlib.machinery
import json
import shutil

import gmsh
from measuring import lenz, need_shared, run

SIZES = {2: 0.025, 3: 0.066}
TARGETS = {2: {"shape": "circle", "center": [0.4, 0.2]}, 3: {"shape": "sphere", "center": [0.4, 0.2, 1]}}


def make_tank(folder, dimension, cells=1):
    """Writes tank.msh, with so many times the standard number of cells, and gives the one-step pipeline on it."""
    meshes = importlib.machinery.SourceFileLoader("meshes", str(need_shared("bench/meshes"))).load_module()
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    (meshes.tank_2d if dimension == 2 else meshes.tank_3d)(SIZES[dimension] / cells ** (1 / dimension), folder / "tank.msh")
    gmsh.finalize()
    pipeline = json.loads(need_shared("bench/one-step.json").read_text())
    pipeline["mesh"]["file"] = "tank.msh"
    return pipeline


def forward_part(pipeline):
    return {name: pipeline[name] for name in ("lenz", "mesh", "model")}


def simulate(folder, pipeline, dimension, refinements=1):
    """Writes water.csv and target.csv, from a refinement of the mesh."""
    target = {**TARGETS[dimension], "radius": 0.2, "material": {"conductivity": 2}}
    for name, inclusions in (("water", []), ("target", [target])):
        run(lenz("simulate", {**forward_part(pipeline), "truth": {"inclusions": inclusions}}, folder,
                 f"mesh.simulation_refinements={refinements}", 'output.writers=["csv"]'), folder)
        shutil.copy(folder / "out" / "data.csv", folder / f"{name}.csv")
