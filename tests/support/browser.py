"""Drives the built page in Chromium, and watches it for what must never happen."""

import re
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from support.paths import ROOT

DESKTOP = {"width": 1440, "height": 900}
TABLET = {"width": 820, "height": 1180}
PATIENCE_MS = 120_000

_AXE = ROOT / "frontend" / "node_modules" / "axe-core" / "axe.min.js"
# Only the map goes through the emulated graphics card. Putting the whole page together there takes twice as long.
_SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"]

expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_SOFTWARE_WEBGL)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, base_url, refusals=(), **options):
    """A page that fails on a console error, or on asking another host for anything.

    Chromium logs every 4xx answer as an error; `refusals` are the statuses that the test provokes on purpose.
    """
    defaults = {"viewport": DESKTOP, "reduced_motion": "reduce", "permissions": ["clipboard-read", "clipboard-write"]}
    context = browser.new_context(base_url=base_url, **defaults | options)
    context.set_default_timeout(PATIENCE_MS)
    faults = []

    def on_console(message):
        if message.type == "error" and not any(f"with a status of {status}" in message.text for status in refusals):
            faults.append(f"console: {message.text} ({message.location['url']})")

    def stop(route):
        faults.append(f"request to another host: {route.request.url}")
        route.abort()

    context.on("console", on_console)
    context.on("weberror", lambda error: faults.append(f"uncaught: {error.error.stack or error.error}"))
    context.route(re.compile(f"^https?://(?!{re.escape(urlsplit(base_url).netloc)}/)"), stop)
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not faults, "\n".join(faults)


def assert_accessible(page):
    """No serious or critical finding of axe."""
    page.evaluate(_AXE.read_text() + ";0")
    violations = page.evaluate("axe.run({resultTypes: ['violations']}).then(({violations}) => violations)")
    findings = [
        f"{violation['id']}: {node['html'][:200]}\n{node['failureSummary']}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"][:3]
    ]
    assert not findings, "\n\n".join(findings)


def wait_for_map(page):
    """The map's element, once all that it has been given is drawn."""
    drawn = page.locator(".map-canvas[data-drawn=true]").first
    drawn.wait_for()
    return drawn


def map_pixel(page, x_m, y_m):
    """Where a point of the plan is in the window, to within about half a percent of its distance from the middle."""
    drawn = wait_for_map(page)
    box = drawn.bounding_box()
    middle_x_m, middle_y_m = map(float, drawn.get_attribute("data-centre").split())
    scale = float(drawn.get_attribute("data-metres-per-pixel"))
    return (
        box["x"] + box["width"] / 2 + (x_m - middle_x_m) / scale,
        box["y"] + box["height"] / 2 - (y_m - middle_y_m) / scale,
    )


def click_map(page, x_m, y_m):
    page.mouse.click(*map_pixel(page, x_m, y_m))


def drag_map(page, from_m, to_m):
    start, end = map_pixel(page, *from_m), map_pixel(page, *to_m)
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def count_clicks(page):
    """A list that grows by one with each press of the mouse."""
    clicks = []
    page.expose_function("noteClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('pointerdown', () => noteClick(), true)")
    return clicks
