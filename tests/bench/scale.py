#!/usr/bin/python3
"""How a whole run grows with the cells: ten times as many in 2D, and a million in 3D. Arguments choose."""
import sys
import tempfile
from pathlib import Path

from measuring import best, last_method, lenz, run
from tanks import make_tank, simulate


def cell_count(folder, kind):
    """Of Gmsh's type of element, from the text of version 2.2."""
    with open(folder / "tank.msh") as lines:
        while next(lines) != "$Elements\n":
            pass
        return sum(line.split(None, 2)[1:2] == [kind] for line in lines)


def tenfold(folder):
    print("tank2d, one-step image")
    simulate(folder, make_tank(folder, 2), 2)
    runs = []
    for cells in (1, 10):
        runs.append(best(lenz("run", make_tank(folder, 2, cells), folder), folder, runs=3))
        print(f"  {cell_count(folder, '2')} cells: {runs[-1].seconds:.2f} s, {runs[-1].megabytes:.0f} MB", flush=True)
    print(f"  {runs[1].seconds / runs[0].seconds:.1f} times the time, {runs[1].megabytes / runs[0].megabytes:.1f} times the memory")


def million(folder):
    print("tank3d, newton-cg on the change, down to errors of 0.1% of the data")
    simulate(folder, make_tank(folder, 3), 3, refinements=0)
    pipeline = make_tank(folder, 3, 9.3)
    pipeline["data"]["error"] = {"of_rms": 1e-3}
    pipeline["methods"][0]["algorithm"] = {"type": "newton-cg", "discrepancy": 1}
    whole = run(lenz("run", pipeline, folder), folder)
    method = last_method(folder)
    print(f"  {cell_count(folder, '4')} cells: {whole.seconds:.0f} s, {whole.megabytes:.0f} MB; {method['status']} after "
          f"{method['iterations']} iterations, chi2 from {method['history'][0]['chi2']:.3g} to {method['chi2']:.3g}")


for name in sys.argv[1:] or ("tenfold", "million"):
    with tempfile.TemporaryDirectory() as place:
        {"tenfold": tenfold, "million": million}[name](Path(place))
