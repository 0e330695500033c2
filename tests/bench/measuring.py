"""What the benchmarks in Python share: running a program, and finding Lenz and its peers."""
import collections
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = Path(sys.argv[0]).absolute().parent.parent  # A benchmark runs through its link in build/bench.
LENZ = BUILD / "bin" / "lenz"
SHARED = Path(os.environ.get("LENZ_SHARED", ROOT.parent / "shared"))
PEER_PYTHON = os.environ.get("LENZ_PEER_PYTHON", sys.executable)

Run = collections.namedtuple("Run", "seconds megabytes output")


def run(command, folder, threads=2, patience=None):
    """A whole process: its time on the clock, its peak memory and what it printed. It is stopped after `patience` seconds."""
    command = ["timeout", str(patience), *command] if patience else command
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": str(threads)}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors, tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        # GNU time is a small parent. A child of this process would count its memory too.
        status = subprocess.call(["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name, *command], cwd=folder, env=environment,
                                 stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if status != 0 and not (patience and status == 124):
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read()}")
        return Run(seconds, int(peak.read()) * 1024 / 1e6, output.read())


def best(command, folder, threads=2, runs=5):
    return min(run(command, folder, threads) for _ in range(runs))


def lenz(command, pipeline, folder, *settings):
    """The command line that writes the results of a pipeline, a file or a dictionary, to the folder "out"."""
    if isinstance(pipeline, dict):
        (folder / "pipeline.json").write_text(json.dumps(pipeline))
        pipeline = "pipeline.json"
    return [LENZ, command, pipeline, "-q", "-o", "out", *(word for setting in settings for word in ("--set", setting))]


def last_method(folder):
    return json.loads((folder / "out" / "result.json").read_text())["methods"][-1]


def figures(peer):
    """The JSON that a peer's script printed last, and its memory."""
    return {**json.loads([line for line in peer.output.splitlines() if line.startswith("{")][-1]), "megabytes": peer.megabytes}


def python_with(module):
    """A Python that has the module; or None, after saying so."""
    for python in (PEER_PYTHON, sys.executable):
        if subprocess.run([python, "-c", f"import {module}"], capture_output=True).returncode == 0:
            return python
    print(f"  {module} is absent: neither {sys.executable} nor LENZ_PEER_PYTHON imports it")
    return None


def need_shared(name):
    if not (SHARED / name).exists():
        print(f"skipped, since {SHARED / name} is absent")
        sys.exit()
    return SHARED / name
