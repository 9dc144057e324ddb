"""How long the page takes, in Chromium, to show an edit of 1,000 tanks and to draw their results.

Here WebGL runs on the processor. Its share is given apart, for a graphics card does that work in next to no time.
"""

from __future__ import annotations

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.scale import port
from support.api import answer, finished_run
from support.browser import chromium, wait_for_map, watched_page
from support.server import running_server

ROUNDS = 5

# Seconds from the next key or click until each list of selectors matches, and no sooner than the next frame.
_STOPWATCH = """([events, ...goals]) => {
  const frame = () => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  const anything = { subtree: true, childList: true, attributes: true };
  const change = () => new Promise((changed) => {
    const watch = new MutationObserver(() => changed(watch.disconnect()));
    watch.observe(document, anything);
  });
  window.stopwatch = new Promise((stop) => addEventListener(events, async ({ timeStamp }) => {
    const seconds = [];
    await frame();
    for (const goal of goals) {
      while (!goal.every((selector) => document.querySelector(selector))) await change();
      seconds.push((performance.now() - timeStamp) / 1000);
    }
    stop(seconds);
  }, { capture: true, once: true }));
}"""
_MAP_DRAWN = ".map-canvas[data-drawn=true]"


def _processor_seconds(browser: Browser) -> tuple[float, float]:
    """Of the page with its workers, and of WebGL."""
    session = browser.new_browser_cdp_session()
    processes = session.send("SystemInfo.getProcessInfo")["processInfo"]
    session.detach()
    own, graphics = (sum(each["cpuTime"] for each in processes if each["type"] == kind) for kind in ("renderer", "GPU"))
    return own, graphics


def _timed(browser: Browser, page: Page, act: Callable[[], object], event: str, *goals: list[str]) -> list[float]:
    page.evaluate(_STOPWATCH, [event, *goals])
    before = _processor_seconds(browser)
    act()
    seconds = page.evaluate("stopwatch")
    return [*seconds, *(after - first for after, first in zip(_processor_seconds(browser), before, strict=True))]


def _medians(what: str, stages: list[str], rounds: list[list[float]]) -> dict[str, float]:
    labels = [*(f"{stage}, s" for stage in stages), "the page's own CPU s", "software WebGL's CPU s"]
    medians = map(statistics.median, zip(*rounds, strict=True))
    return {f"1,000 tanks, {what}: {label}": median for label, median in zip(labels, medians, strict=True)}


def time_edits(browser: Browser, page: Page, plant_id: str) -> dict[str, float]:
    """A new diameter is typed into the table."""
    page.goto(f"/plants/{plant_id}/layout")
    page.get_by_text("assumed bunds").wait_for()
    table = page.get_by_role("grid", name="Equipment")
    column = [text.split()[0] for text in table.get_by_role("columnheader").all_inner_texts()].index("Diameter")
    table.get_by_role("row").nth(1).get_by_role("gridcell").nth(column).click()
    rounds = []
    for _ in range(ROUNDS):
        page.keyboard.type(str(int(table.locator(".active").inner_text()) - 1))
        page.wait_for_timeout(200)
        wait_for_map(page)
        with page.expect_response("**/studies/check"):
            rounds.append(_timed(browser, page, lambda: page.keyboard.press("Enter"), "keydown", [], [_MAP_DRAWN]))
        page.wait_for_timeout(1000)
    return _medians("an edit", ["in the table and the panel", "on the map"], rounds)


def time_results(browser: Browser, page: Page, plant_id: str) -> dict[str, float]:
    """From a click on a run in the history, in a page that has not shown results yet."""
    figures, whole = ["[data-testid=annual-loss]"], [_MAP_DRAWN, ".layer-buttons[aria-busy=false]"]
    rounds = []
    for _ in range(ROUNDS):
        page.goto(f"/plants/{plant_id}/runs")
        link = page.get_by_role("table").get_by_role("link")
        link.wait_for()
        page.wait_for_load_state("networkidle")
        rounds.append(_timed(browser, page, link.click, "click", figures, [_MAP_DRAWN], whole))
    return _medians("results", ["the figures", "the map", "with its heat zones"], rounds)


def measure() -> dict[str, float]:
    study = port(1000)
    study["sampling"] = {"samples": 2000}  # the size of the results hardly depends on them
    study["plant"]["origin"] = {"lon": 15.2, "lat": 37.2}
    trigger = study.pop("trigger")
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server, chromium() as browser:
        plant_id = answer(server.api.post("/plants", json={"study": study, "trigger": trigger}), 201)["id"]
        finished_run(server.api, {"plant_id": plant_id})
        with watched_page(browser, server.url) as page:
            return time_results(browser, page, plant_id) | time_edits(browser, page, plant_id)
