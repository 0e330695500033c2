"""Every link in the manual leads to a file, and to a heading that it has; and every page and picture is linked to."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


faults, reached = [], {ROOT / "README.md"}
for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*/README.md")]:
    for link in re.findall(r"\]\(([^) ]+)\)", re.sub(r"`[^`\n]*`", "", page.read_text())):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        reached.add(target)
        if not target.exists() or (anchor and anchor not in anchors(target)):
            faults.append(f"{page.relative_to(ROOT)}: {link} leads nowhere")
faults += [f"nothing links to {file.relative_to(ROOT)}" for file in ROOT.glob("docs/**/*.*") if file not in reached]
sys.exit("\n".join(faults) or None)
