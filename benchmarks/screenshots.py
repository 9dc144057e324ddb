"""Takes the manual's pictures anew, from the page itself."""

from __future__ import annotations

import io
import tempfile
from pathlib import Path

import httpx
from PIL import Image
from playwright.sync_api import Page

from benchmarks import ROOT
from support.api import answer, finished_run, wait_for_end, wait_until
from support.browser import chromium, wait_for_map, watched_page
from support.server import running_server

FOLDER = ROOT / "docs" / "images"
WINDOW = {"width": 1440, "height": 860}
SCHEDULE = """Site,Latitude,Longitude,PGA 475 (g),Site value (EUR),BI value (EUR),Deductible (EUR),Limit (EUR)
Gulf depot,38.25,21.75,0.36,24000000,7000000,250000,20000000
Capital terminal,38.03,23.60,0.24,60000000,18000000,500000,40000000
North terminal,40.65,22.90,0.20,45000000,12000000,500000,30000000
Strait depot,40.85,25.87,0.16,15000000,4000000,100000,12000000
Island depot,35.35,25.10,0.28,20000000,6000000,250000,15000000
West depot,39.50,20.26,0.30,12000000,3000000,100000,10000000
"""

# What is loading, what is being worked out, and a chart in view that is not drawn yet.
_IS_SETTLED = """() => !document.querySelector(".spin, [aria-busy=true], .behind")
  && [...document.querySelectorAll(".plot")].every((plot) =>
    plot.getBoundingClientRect().top > innerHeight || plot.querySelector("[data-plotted]"))"""


def _views(api: httpx.Client) -> dict[str, tuple[str, str]]:
    """Each picture's address, and a text that is there once the view is."""
    plant_id = answer(api.post("/examples/coastal_terminal"), 201)["id"]
    run_id = finished_run(api, {"plant_id": plant_id, "settings": {"uncertainty": {}}})["id"]
    sites = answer(api.post("/schedules", files={"file": ("Coastal depots.csv", SCHEDULE)}), 201)
    portfolio = f"/portfolios/{sites['id']}"
    answer(api.post(f"{portfolio}/runs"), 202)
    wait_for_end(api, portfolio)
    plant, run = f"/plants/{plant_id}", f"/plants/{plant_id}/runs/{run_id}"
    return {
        "layout": (f"{plant}/layout", "Assumed values"),
        "results": (run, "What an earthquake would do"),
        "chains": (f"{run}?tab=chains", "Where chains of damage start"),
        "loss": (f"{run}?tab=loss", "Loss by return period"),
        "portfolio": (f"/portfolio/{sites['id']}", "Loss by return period"),
        "zones": (f"{plant}/scenario?fire=TK-201&wind=250", "People in it"),
        "playback": (f"{plant}/scenario?view=spread&fire=TK-201&wind=250", "Another course"),
    }


def _save(page: Page, name: str) -> None:
    page.wait_for_load_state("networkidle")
    wait_until(lambda: page.evaluate(_IS_SETTLED), f"the view {name} to settle", timeout_s=120)
    wait_for_map(page)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE).save(
        FOLDER / f"{name}.png", optimize=True
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server:
        views = _views(server.api)
        with chromium() as browser, watched_page(browser, server.url, viewport=WINDOW) as page:
            for name, (address, text) in views.items():
                page.goto(address)
                page.get_by_text(text).first.wait_for()
                if name == "chains":
                    page.get_by_role("table").get_by_role("row").nth(1).click()
                if name == "loss":
                    page.get_by_role("heading", name=text).evaluate("heading => heading.scrollIntoView()")
                if name == "playback":
                    for _ in range(8):
                        page.get_by_role("button", name="Next event").click()
                _save(page, name)


if __name__ == "__main__":
    main()
