"""The page in Chromium: from a key that changes an ordinary wall's height to the frame that shows its new design."""

import json
import statistics
import tempfile
from pathlib import Path

from measuring import line
from reference import ROOT
from serving import chromium, serving

from mse_opt.files.keys.toml_text import dumps

_TIMED = """async (height) => {
  const [panel, field] = [document.querySelector("#design"), document.querySelector('[data-key="wall.height"]')];
  const started = performance.now();
  field.value = height;
  field.dispatchEvent(new Event("input"));
  do await new Promise(requestAnimationFrame);
  while (panel.dataset.state === "working");
  await new Promise(requestAnimationFrame);
  return panel.dataset.state === "current" ? (performance.now() - started) / 1000 : null;
}"""


def main() -> None:
    lines = (ROOT / "tests/cases/ordinary-walls.jsonl").read_text(encoding="utf-8").splitlines()
    taken = []
    with chromium() as browser, serving() as server, tempfile.TemporaryDirectory() as folder:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        page.on("dialog", lambda question: question.accept())
        page.goto(server.address)
        page.wait_for_selector("#design[data-state=current]")
        for number, each in enumerate(lines):
            document = json.loads(each) | {"format": 2}
            (path := Path(folder) / f"{number}.toml").write_text(dumps(document), encoding="utf-8")
            page.set_input_files("#open-file", path)
            page.get_by_text(path.name, exact=True).wait_for()
            page.wait_for_selector("#design[data-state=current]")
            height, unit = document["wall"]["height"].split()
            taken.append(page.evaluate(_TIMED, f"{float(height) - 1:g} {unit}"))
    line(f"Redraw of {len(taken)} walls, with the pause after the key: median", statistics.median(taken), "s", most=0.5)
    line("  slowest", max(taken), "s")
