"""Validates pipelines against `lenz schema` with the jsonschema package.

usage: schema.py LENZ CHECKOUT
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator  # type: ignore[import]

lenz, root = sys.argv[1], Path(sys.argv[2])
schema = json.loads(subprocess.run([lenz, "schema"], check=True, capture_output=True).stdout)
Draft202012Validator.check_schema(schema)
validator = Draft202012Validator(schema)


def load(file: Path) -> Any:
    return json.loads(re.sub(r'("(?:\\.|[^"\\])*")|//.*', lambda found: found[1] or "", file.read_text()))


files = [*root.glob("configs/*.json"), *root.glob("examples/*/*.json")]
pipelines = [(file, load(file)) for file in files if {"lenz", "include"} & load(file).keys()]
assert len(pipelines) > 30
for file, pipeline in pipelines:
    assert validator.is_valid(pipeline), f"{file}: {next(validator.iter_errors(pipeline)).message[:300]}"

# Each change to the demo, and whether it leaves a valid pipeline. None removes.
changes: list[tuple[str, Any, bool]] = [
    ("$schema", "lenz.schema.json", True),
    ("methods.0.regularizer", {"type": "sum", "terms": ["tv", {"type": "laplacian", "weight": 2}]}, True),
    ("truth.inclusions.0.material", "air", True),
    ("model.materials.domain.conductivity", {"re": 1, "im": 0.1}, True),
    ("model.materials.domain.conductivity", {"im": 0.1}, False),
    ("model", None, False),
    ("model", "ect", False),
    ("mesh.radius", None, False),
    ("mesh.radius", 0, False),
    ("mesh.type", "disk", False),
    ("mesh.electrodes.count", 2.5, False),
    ("methods.0.algorithm", "gaus-newton", False),
    ("methods.0.regularizer", {"type": "tv", "wieght": 1}, False),
    ("methods.0.regularizer", {"type": "sum", "terms": [{"weight": 2}]}, False),
    ("methods.0.bounds", {"conductivity": [1]}, False),
    ("truth.inclusions.0.shape", "cube", False),
    ("truth.inclusions.0.material", {"permittivity": 3, "colour": "red"}, False),
    ("truth.inclusions.1.radius", None, False),
    ("truth.inclusions.1.material", None, False),
]
demo = root / "configs/demo.json"
for path, value, valid in changes:
    pipeline = owner = load(demo)
    *steps, last = path.split(".")
    for step in steps:
        owner = owner[int(step) if step.isdigit() else step]
    if value is None:
        del owner[last]
    else:
        owner[last] = value
    assert validator.is_valid(pipeline) == valid, f"the schema, with {path}={value}"
    coarse = ["--set", "mesh.size=0.05", "--set", "mesh.edge_size=0.02"]
    check = subprocess.run([lenz, "check", demo, "--set", f"{path}={json.dumps(value)}", *coarse], capture_output=True)
    assert (check.returncode == 0) == valid, f"lenz check, with {path}={value}: {check.stderr!r}"

assert validator.is_valid({"include": "demo.json", "mesh": {"type": "disc", "size": 0.01}, "model": {"order": 1}})
assert not validator.is_valid({"include": "demo.json", "mesh": {"type": "disc", "sise": 0.01}})
