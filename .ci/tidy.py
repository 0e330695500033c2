"""Run clang-tidy on each compiled unit of a build, except those that passed before with the same inputs.

usage: tidy.py BUILD [PART_OF_A_PATH]
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# Version 22 skips the system headers. Earlier ones spend five times as long, walking through Eigen.
TIDY = "clang-tidy-22"
ROOT = Path(__file__).resolve().parent.parent
PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "lenz" / "tidy"


def fingerprint(unit: dict[str, str]) -> str:
    """Hash the checks, the flags and the project's files that the unit includes, wherever the checkout lies."""
    words = shlex.split(unit["command"])
    flags = words[: words.index("-o")]
    rule = subprocess.run(
        [*flags, "-MM", unit["file"]], cwd=unit["directory"], check=True, capture_output=True, text=True
    ).stdout
    files = [ROOT / ".clang-tidy", *map(Path, shlex.split(rule.replace("\\\n", " "))[1:])]
    text = "\0".join([TIDY, *flags, *(file.read_text() for file in files)])
    return hashlib.sha256(text.replace(str(ROOT), "").encode()).hexdigest()


def passes(unit: dict[str, str], build: str) -> bool:
    mark = PASSED / fingerprint(unit)
    if mark.exists():
        return True
    command = [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", build, unit["file"]]
    command.append("--extra-arg=-Wno-c2y-extensions")  # doctest names its cases with __COUNTER__.
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 0:
        mark.touch()
    else:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main(build: str, wanted: str = "") -> int:
    units = json.loads(Path(build, "compile_commands.json").read_text())
    units = [unit for unit in units if wanted in os.path.relpath(unit["file"], ROOT)]
    PASSED.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda unit: passes(unit, build), units))
    print(f"clang-tidy: {sum(results)} of {len(results)} units are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
