"""Runs every command and pipeline in the manual, with measured or simulated files in place of the reader's own.

usage: manual.py --lenz LENZ --shared SHARED [--solve] [PAGE...]

Without --solve, `lenz check` stands in for each run, and the pages that need results are left out.
"""
import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# They need a clone or an installed SDK. `from-clone` and `outside` do the same steps, and CI runs `./dev test`.
ELSEWHERE = re.compile(r"^(\./dev|cmake) ", re.MULTILINE)
NEED_RESULTS = ["docs/streams.md", "examples/hillside/README.md", "examples/ice-ball/README.md"]
COARSER = {"examples/anisotropic-cylinder/README.md": "--set mesh.size=0.0028",
           "docs/induction.md": "--set model.order=1 --set methods.0.algorithm.iterations=2"}

MEASURED = {
    "datamat_4_4.mat": "kit4/datamat_4_4.mat", "datamat_1_0.mat": "kit4/datamat_1_0.mat",
    "target.mat": "kit4/datamat_4_4.mat", "water.mat": "kit4/datamat_1_0.mat",
    "data1.mat": "ktc2023/data1.mat", "ref.mat": "ktc2023/ref.mat", "survey.ohm": "ert_pygimli/gallery.dat",
    "rods.txt": "eidors/manchester_lct/4_phantoms_adj.txt", "water.txt": "eidors/manchester_lct/water_1.txt",
    "pail.get": "eidors/ottawa_goemf2/vitro041005_ph3t1_001.get", "frames": "sciospec/adjacent",
    "line.stg": "ert_formats/sting_2D_noIP.stg", "ohmpi.csv": "ert_formats/ohmpi.csv",
    "protocol.dat": "ert_formats/protocol_borehole.dat", "elec.csv": "ert_formats/protocol_borehole_elec.csv"}

# What each block of JSON on a page is a part of: a pipeline, the place in it, and settings that make room for the part.
TANK = "configs/eit-tank.json"
PARTS = {
    "docs/ect.md": [("configs/ect.json", "", "truth=null")],
    "docs/eit-files.md": [(TANK, "data.", "truth=null", "mesh.electrodes.count=12", "data.file=twelve.npy", "data.reference=twelve.npy"),
                          (TANK, "data.", "truth=null", "data.file=named.mat", "data.reference=named.mat", "data.order=eidors",
                           "data.frame=1", "data.reference_frame=1")],
    "docs/ert.md": [(TANK, "", "truth.inclusions.0.center=[0.2, 0.1]", "truth.inclusions.0.radius=0.04")],
    "docs/external.md": [("examples/external/sounding.json", "")],
    "docs/induction.md": [("configs/mit-in-air.json", "", "truth=null"), ("configs/mit.json", "")],
    "docs/least-squares.md": [("configs/cable.json", "")],
    "docs/level-set.md": [(TANK, "")],
    "docs/monotonicity.md": [("configs/monotonicity.json", "")],
    "docs/pipelines.md": [(TANK, "", "truth=null", "model=null", "data=null")],
    "docs/results.md": [(TANK, "")],
    "docs/solvers.md": [(TANK, "")],
    "docs/studies.md": [(TANK, "", "methods.0.name=smooth")]}

SHIM = """#!/bin/bash
[[ $1 == run || $1 == simulate ]] || exec "$LENZ" "$@"
[[ -z $SOLVE ]] || exec "$LENZ" "$@" $COARSER
arguments=()
while shift && (($#)); do
    if [[ $1 == -o ]]; then shift; else arguments+=("$1"); fi
done
exec "$LENZ" check "${arguments[@]}" $COARSER
"""

SIMULATED = """
simulate() { "$LENZ" simulate "$@" -q --set 'output.writers=["csv"]' -o simulated; }
simulate configs/cable.json && cp simulated/data.csv flux.csv
simulate configs/eddy-flaw.json && cp simulated/data.csv scan.csv
simulate configs/ect.json && cp simulated/data.csv flow.csv && cp simulated/reference.csv empty.csv
cp simulated/high_reference.csv full.csv
simulate configs/mit-in-air.json --set model.order=1 && cp simulated/data.csv ball.csv
simulate configs/eit-tank.json
cp examples/external/* .
echo '{"include": "configs/cable.json", "study": {"repeats": 8}}' >study.json
/usr/bin/python3 - <<END
import numpy, scipy.io
frames = -numpy.array([numpy.loadtxt(f"simulated/{name}.csv", delimiter=",", skiprows=1)[:, 4] for name in ("reference", "data")])
numpy.save("frames.npy", frames)
numpy.savetxt("frames.txt", frames)
numpy.savetxt("water.csv", frames[0])
numpy.savetxt("target.csv", frames[1])
numpy.save("twelve.npy", numpy.linspace(1, 2, 108))
pairs = numpy.eye(16) - numpy.roll(numpy.eye(16), 1, 0)
scipy.io.savemat("named.mat", {"V": 1 + numpy.eye(16), "I": pairs, "M": pairs, "vvRef": frames[0], "vvAvg3": frames[1]})
END
printf '#!/bin/sh\\ncat frames.txt\\n' >build/bin/instrument && chmod +x build/bin/instrument
"""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


def settings_of(text, place):
    """A whole pipeline or some members of one. A line that repeats the first key is an alternative."""
    lines = text.splitlines()
    for part in lines if all(line.split(":")[0] == lines[0].split(":")[0] for line in lines) else [text]:
        members = json.loads(part if part.startswith("{") else "{" + part + "}")
        whole = {"mesh", "methods", "data"} & members.keys()
        for key in members.keys() - whole:
            if isinstance(members[key], dict) and key == "model" and "mesh" not in members:
                members.update({f"model.{name}": value for name, value in members.pop(key).items()})
        yield [f"{place}{key}={json.dumps(value)}" for key, value in members.items()]


def scripts_of(page):
    yield from (script for script in blocks(page, "sh") if not ELSEWHERE.search(script))
    for text, (pipeline, place, *room) in zip(blocks(page, "json"), PARTS.get(page, []), strict=True):
        for settings in settings_of(text, place):
            words = " ".join(f"--set '{setting}'" for setting in [*room, *settings])
            yield f"lenz run {pipeline} --allow-programs {words} -o part"


def furnish(folder, shared):
    for name in ("configs", "examples"):
        (folder / name).symlink_to(ROOT / name)
    for name, source in MEASURED.items():
        (folder / name).symlink_to(shared / "data" / source)
    (folder / "build" / "bin").mkdir(parents=True)
    (folder / "build" / "bin" / "lenz").write_text(SHIM)
    (folder / "build" / "bin" / "lenz").chmod(0o755)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--lenz", type=Path, required=True)
    parser.add_argument("--shared", type=Path, required=True)
    parser.add_argument("--solve", action="store_true")
    parser.add_argument("pages", nargs="*")
    given = parser.parse_args()
    if not (given.shared / "data").exists():
        return 77
    pages = given.pages or [str(page.relative_to(ROOT)) for pattern in ("README.md", "docs/*.md", "examples/*/README.md")
                            for page in sorted(ROOT.glob(pattern))]
    failures = 0
    with tempfile.TemporaryDirectory() as place:
        furnish(Path(place), given.shared.resolve())
        environment = {**os.environ, "LENZ": str(given.lenz.resolve()), "SOLVE": "yes" if given.solve else "",
                       "PATH": f"{place}/build/bin:/usr/bin:{os.environ['PATH']}", "OMPI_ALLOW_RUN_AS_ROOT": "1",
                       "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_rmaps_base_oversubscribe": "1"}
        subprocess.run(["bash", "-ec", SIMULATED], cwd=place, env=environment, check=True, stdout=subprocess.DEVNULL)
        for page in (page for page in pages if given.solve or page not in NEED_RESULTS):
            for script in scripts_of(page):
                done = subprocess.run(["bash", "-exo", "pipefail", "-c", script], cwd=place, capture_output=True, text=True,
                                      env={**environment, "COARSER": COARSER.get(page, "")})
                print(f"{'FAILED' if done.returncode else 'ok'}  {page}: {script[:70]!r}", flush=True)
                if done.returncode:
                    failures += 1
                    print(done.stderr[-1500:])
                shutil.rmtree(Path(place) / "part", ignore_errors=True)
    return 1 if failures else 0


sys.exit(main())
