"""Runs every pipeline in configs/ and examples/ as it is, or those whose path has one of the words. The folders in
configs/ hold only parts.

usage: pipelines.py LENZ OUTPUT [WORD...]
"""
import json
import re
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# They need a plugin or further files. The tests `outside` and `manual-full` run them as their pages say.
ELSEWHERE = ("examples/plugins", "examples/ice-ball", "examples/compare-methods/tank")


def sections(file):
    own = json.loads(re.sub(r'("(?:\\.|[^"\\])*")|//.*', lambda found: found[1] or "", file.read_text()))
    included = own.pop("include", [])
    for other in [included] if isinstance(included, str) else included:
        own = {**sections(file.parent / other), **own}
    return own


lenz, output, words = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3:] or [""]
ran = failures = 0
for file in sorted([*ROOT.glob("configs/*.json"), *ROOT.glob("examples/**/*.json")]):
    name = str(file.relative_to(ROOT))
    if name.startswith(ELSEWHERE) or not any(word in name for word in words) or not {"lenz", "model"} <= sections(file).keys():
        continue
    command = "run" if sections(file).get("methods") else "simulate"
    start = time.monotonic()
    done = subprocess.run([lenz, command, file, "--allow-programs", "-q", "-o", output / name.removesuffix(".json")],
                          capture_output=True, text=True)
    print(f"{'FAILED' if done.returncode else 'ok'}  {name}, {time.monotonic() - start:.0f} s\n{done.stderr}", end="", flush=True)
    ran += 1
    failures += done.returncode != 0
sys.exit(1 if failures or not ran else 0)
