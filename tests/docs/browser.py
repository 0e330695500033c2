"""Opens the report of a run, and that of a stream, in Chromium.

usage: browser.py LENZ
"""
import html
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

PROBE = """<script>
const faults = [];
addEventListener("error", event => faults.push(event.message || "a part failed to load"), true);
addEventListener("load", () => {
  const shown = () => [...document.images].filter(image => image.checkVisibility()).map(image => image.src).join();
  const before = shown(), slider = document.querySelector("input[type=range]");
  if (slider) {
    slider.value = slider.max;
    slider.dispatchEvent(new Event("input"));
  }
  document.title = JSON.stringify({
    faults, fetched: performance.getEntriesByType("resource").map(entry => entry.name),
    widths: [...document.images].map(image => image.naturalWidth), unnamed: [...document.images].filter(image => !image.alt).length,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    slides: shown() != before, text: document.body.innerText});
});
</script>"""


def open_report(folder):
    """What the page holds once it is laid out, with no other file beside it and no network."""
    with tempfile.TemporaryDirectory() as place:
        page = Path(place) / "page.html"
        page.write_text((folder / "report.html").read_text().replace("</title>", "</title>" + PROBE, 1))
        dom = subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                              "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={place}/profile",
                              "--window-size=1200,900", "--dump-dom", page.as_uri()],
                             capture_output=True, text=True, check=True, timeout=120).stdout
    seen = json.loads(html.unescape(re.search(r"<title>(.*?)</title>", dom, re.DOTALL)[1]))
    assert seen["faults"] == [] and seen["fetched"] == [], seen
    assert len(seen["widths"]) >= 4 and min(seen["widths"]) > 200 and seen["unnamed"] == 0, seen["widths"]
    assert seen["overflow"] <= 0
    return seen


def lenz(*arguments):
    subprocess.run([sys.argv[1], *arguments, "-q"], check=True, stdout=subprocess.DEVNULL)


with tempfile.TemporaryDirectory() as scratch:
    run, series, frames = (Path(scratch) / name for name in ("run", "series", "frames.txt"))
    lenz("run", ROOT / "configs/eit-tank.json", "-o", run)
    text = open_report(run)["text"]
    assert "Tank of 16 electrodes" in text and "converged" in text, text

    columns = [[line.split(",")[4] for line in (run / name).read_text().splitlines()[1:]] for name in ("reference.csv", "data.csv")]
    frames.write_text("".join(",".join(columns[i % 2]) + "\n" for i in range(4)))
    lenz("stream", ROOT / "configs/eit-tank.json", frames, "--set", "data.order=model", "-o", series)
    assert open_report(series)["slides"]
