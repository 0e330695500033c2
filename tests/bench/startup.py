#!/usr/bin/python3
"""Whole processes that have little to do: the list of components, and a cable's ring fitted to a file of fluxes."""
import json
import tempfile
from pathlib import Path

from measuring import LENZ, ROOT, best, lenz, run

CABLE = ROOT / "configs" / "cable.json"
FIT = ["truth=null", "data.file=fluxes.csv", "methods=" + json.dumps([{"algorithm": "levenberg-marquardt"}])]

with tempfile.TemporaryDirectory() as place:
    folder = Path(place)
    run(lenz("simulate", CABLE, folder, "data.noise=0.005"), folder)
    (folder / "fluxes.csv").write_text((folder / "out" / "data.csv").read_text())
    for name, command in {
        "lenz list": [LENZ, "list"],
        "a cable fit": lenz("run", CABLE, folder, *FIT),
        "a cable fit without the report": lenz("run", CABLE, folder, *FIT, 'output.writers=["csv", "json"]'),
        "configs/cable.json: a simulation, a grid search and two fits": lenz("run", CABLE, folder),
    }.items():
        print(f"{name}: {best(command, folder, runs=20).seconds:.3f} s")
