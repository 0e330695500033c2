"""Holds Lenz against what the users of a release wrote and stored. With --record, it stores that for a new release.

usage: hold.py LENZ RELEASE PLUGINS [--record]
"""
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

program, release, plugins = (Path(word).resolve() for word in sys.argv[1:4])
recording = "--record" in sys.argv
results = release / "results"
TOLERANCE = 0.05  # Numerical defaults may improve.


def lenz(*arguments, status=0):
    done = subprocess.run([program, *arguments], capture_output=True, text=True, cwd=release / "pipelines")
    assert done.returncode == status, f"lenz {' '.join(map(str, arguments))}: {done.stderr}"
    return done.stdout + done.stderr


def option_lines():
    """Each command's flags, and each type's options with their units and choices."""
    for command in re.findall(r"^  ([a-z-]+)  ", lenz("--help"), re.MULTILINE):
        yield from (f"lenz {command} {flag}" for flag in sorted(set(re.findall(r"--[a-z-]+", lenz(command, "--help")))))
    with tempfile.TemporaryDirectory() as folder:
        lenz("reference", folder)
        for page in sorted(set(Path(folder).iterdir()) - {Path(folder) / "README.md"}):
            owner = page.stem
            for line in page.read_text().splitlines():
                if line.startswith("## "):
                    yield (owner := f"{page.stem} {line[3:]}")
                elif line.startswith("| `"):
                    name, rule, unit = (cell.strip(" `") for cell in line.split("|")[1:4])
                    yield f"{owner} {name} {unit}".strip()
                    yield from (f"{owner} {name} {choice}" for choice in re.findall(r'"[^"]+"', rule))


def missing_keys(stored, found, place=""):
    if isinstance(stored, list) and stored and isinstance(stored[0], dict):
        yield from missing_keys(stored[0], found[0], place + "[0]") if found else [place + "[0]"]
    for key in stored if isinstance(stored, dict) else ():
        yield from missing_keys(stored[key], found[key], f"{place}.{key}") if key in found else [f"{place}.{key}"]


def columns(table):
    header, *rows = (line.split(",") for line in table.read_text().splitlines())
    return dict(zip(header, zip(*rows)))


def close(stored, found):
    stored, found = [float(value) for value in stored], [float(value) for value in found]
    return len(stored) == len(found) and math.dist(stored, found) <= TOLERANCE * math.hypot(*stored)


def portable_result(folder):
    text = (folder / "result.json").read_text().replace(f"{release}/", "")
    return json.loads(text)


def record(fresh, stored):
    stored.mkdir(parents=True)
    (stored / "result.json").write_text(json.dumps(portable_result(fresh), ensure_ascii=False) + "\n")
    names = sorted(str(file.relative_to(fresh)) for file in fresh.rglob("[!.]*") if file.is_file() and file.parent.name[0] != ".")
    (stored / "files.txt").write_text("\n".join(names) + "\n")
    for file in [*fresh.glob("data.*"), *fresh.glob("comparison.csv"), *fresh.glob("study.csv"), *fresh.glob(".lenz-checkpoint")]:
        shutil.copy(file, stored)


def hold(pipeline, fresh, stored):
    for name in (stored / "files.txt").read_text().split():
        assert (fresh / name).exists(), f"{pipeline.name} no longer writes {name}"
    before, now = json.loads((stored / "result.json").read_text()), portable_result(fresh)
    for old, new in [(before, now), *zip(before.get("methods", []), now.get("methods", []), strict=True)]:
        assert not (lost := list(missing_keys(old, new))), f"{pipeline.name}: result.json lost {lost}"
        for name, values in old.get("values", {}).items():
            assert close(values, new["values"][name]), f"{pipeline.name}: {name}"
        if "correlation" in old.get("metrics", {}):
            assert new["metrics"]["correlation"] >= old["metrics"]["correlation"] - TOLERANCE, f"{pipeline.name}: correlation"
        for name, image in old.get("images", {}).items():
            for figure in ("min", "mean", "max"):
                assert close([image[figure]], [new["images"][name][figure]]), f"{pipeline.name}: the {figure} of {name}"
    for table in stored.glob("*.csv"):
        old, new = columns(table), columns(fresh / table.name)
        assert old.keys() <= new.keys(), f"{pipeline.name}: {table.name} lost a column"
        if table.name == "data.csv":
            parts = [name for name in ("value", "re", "im") if name in old]
            assert close(sum((old[part] for part in parts), ()), sum((new[part] for part in parts), ())), f"{pipeline.name}: data"
            lenz("check", pipeline, "--plugins", plugins, "--set", "truth=null", "--set", f'data={{"file": "{table}"}}',
                 "--set", "methods=null")
    if (stored / ".lenz-checkpoint").exists():
        shutil.copy(stored / ".lenz-checkpoint", fresh)
        lenz("run", pipeline, "--resume", "--set", "methods.0.algorithm.iterations=50", "-o", fresh)
        resumed = portable_result(fresh)["methods"][0]
        assert resumed["status"] == "converged" and resumed["history"][1] == before["methods"][0]["history"][1]


if recording:
    (release / "options.txt").write_text("\n".join(dict.fromkeys(option_lines())) + "\n")
lost_options = set((release / "options.txt").read_text().splitlines()) - set(option_lines())
assert not lost_options, sorted(lost_options)

for file in sorted(release.glob("pipelines/*.json")):
    with tempfile.TemporaryDirectory() as scratch:
        lenz("run" if '"methods"' in file.read_text() else "simulate", file, "--plugins", plugins, "-o", scratch)
        if recording:
            record(Path(scratch), results / file.stem)
        hold(file, Path(scratch), results / file.stem)
