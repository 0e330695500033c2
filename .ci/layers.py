"""Checks that includes point one way, and that neither the kernel nor the runner names any physics, algorithm or format.

usage: layers.py FILE...    with paths from the checkout's root
"""

import re
import sys
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*([<"])([^>"]+)', re.MULTILINE)
OUT_OF_REACH = {"kernel": ("lenz/sdk/", "lenz/runner/"), "plugins": ("lenz/runner/",)}
NEUTRAL = ("kernel", "sdk/include/lenz/runner", "sdk/src/runner")
COMMENT_OR_TEXT = re.compile(r'"(?:\\.|[^"\\\n])*"|//.*')
FOREIGN_WORD = re.compile(
    r"electrode|coil|conductivit|permittivit|permeabilit|resistiv|voltage|newton|tikhonov|landweber|level.?set"
    r"|gmsh|cholmod|mumps|hypre|matlab|csv|vtu",
    re.IGNORECASE,
)


def home_of(file: Path) -> Path:
    """The folder that a file's quoted includes may not leave: its layer's, or its plugin's."""
    if file.parts[0] != "plugins":
        return Path(file.parts[0])
    kind = Path(*file.parts[:2])
    has_several = (kind / "CMakeLists.txt").read_text().count("lenz_add_plugin(") > 1
    return kind / file.parts[2] if has_several else kind


def faults_in(file: Path) -> list[str]:
    text = file.read_text()
    faults = []
    for bracket, name in INCLUDE.findall(text):
        target = (file.parent / name).resolve()
        if bracket == '"' and not target.is_relative_to(home_of(file).resolve()):
            faults.append(f'"{name}" lies outside {home_of(file)}')
        elif bracket == "<" and (".." in name or name.startswith(OUT_OF_REACH.get(file.parts[0], ()))):
            faults.append(f"<{name}> lies above {file.parts[0]}")
    if any(file.is_relative_to(folder) for folder in NEUTRAL):
        code = COMMENT_OR_TEXT.sub(lambda found: "" if found[0].startswith("//") else found[0], text)
        faults += [f'it names "{word}"' for word in sorted(set(FOREIGN_WORD.findall(code)))]
    return [f"{file}: {fault}" for fault in faults]


if __name__ == "__main__":
    found = [fault for name in sys.argv[1:] for fault in faults_in(Path(name))]
    sys.exit("\n".join(found) or None)
