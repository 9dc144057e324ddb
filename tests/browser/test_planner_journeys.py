"""A planner's first minutes on a tablet and on a phone: a tank of chlorine, and a fire at TK-201."""

import json
import re

import pytest
from playwright.sync_api import expect

from support.api import answer
from support.browser import TABLET, assert_accessible, map_pixel, wait_for_map, watched_page
from support.paths import ROOT

PHONE = {"width": 390, "height": 844}
CHLORINE = {"id": "CL-901", "kind": "pressurised_tank", "x_m": 0, "y_m": -70, "volume_m3": 30, "substance": "chlorine"}

pytestmark = pytest.mark.parametrize("viewport", [TABLET, PHONE], ids=["tablet", "phone"])


@pytest.fixture
def study():
    study = json.loads((ROOT / "examples" / "coastal_terminal.study.json").read_text())
    study["plant"]["equipment"].append(CHLORINE)
    return {key: value for key, value in study.items() if key not in ("trigger", "name")}


@pytest.fixture
def plant_id(server, study):
    return answer(server.api.post("/plants", json={"study": study}), 201)["id"]


@pytest.fixture
def page(browser, server, plant_id, viewport):
    with watched_page(browser, server.url, viewport=viewport, has_touch=True) as page:
        page.goto(f"/plants/{plant_id}/scenario?wind=180")
        yield page


def table(page, name):
    return page.locator(".scenario-findings").get_by_role("table", name=name)


def assert_usable(page, x_m, y_m):
    """Nothing overflows sideways, and nothing lies over the source on the map."""
    widths = "e => e.scrollWidth - e.clientWidth"
    assert (
        max(
            page.locator("html, .workspace-panel, .scenario-findings .table-scroll").evaluate_all(
                f"all => all.map({widths})"
            )
        )
        <= 1
    )
    on_top = page.evaluate(
        "([x, y]) => !!document.elementFromPoint(x, y)?.closest('.map-canvas')", map_pixel(page, x_m, y_m)
    )
    assert on_top
    assert_accessible(page)


def sheet(page):
    wait_for_map(page)
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    return page.locator(".paper")


def test_a_tank_of_chlorine(page, server, plant_id):
    page.get_by_label("Tank", exact=True).select_option("CL-901")
    page.get_by_role("button", name="Add", exact=True).tap()
    happens, zones = page.get_by_label("What happens at CL-901"), table(page, "Chlorine, toxic zones")
    expect(happens).to_have_value("release")
    expect(zones.get_by_role("row", name="AEGL-1")).to_contain_text("over 10 km")
    expect(table(page, "Who must leave").get_by_role("row", name="Village").first).to_contain_text("Leave")

    happens.select_option("leak")
    page.get_by_role("textbox", name="Hole").fill("5")
    page.get_by_role("textbox", name="Hole").press("Enter")
    asked = {"plant_id": plant_id, "releasing": [{"item": "CL-901", "hole_mm": 5}], "wind": {"from_deg": 180}}
    severest = answer(server.api.post("/zones", json=asked))["zones"]["features"][-1]["properties"]
    expect(zones.get_by_role("row", name="AEGL-3").get_by_role("cell").nth(1)).to_have_text(
        f"{-int(-severest['distance_m'] // 1)} m"
    )
    expect(table(page, "Who must leave")).to_contain_text("Shelter indoors")
    assert_usable(page, 0, -70)

    page.get_by_label("Stability class").select_option("night")
    page.get_by_label("Toxic levels").select_option("erpg")
    expect(zones.get_by_role("row", name="ERPG-3")).to_contain_text("unchecked")
    expect(sheet(page).first).to_contain_text(re.compile("Who must leave.*Village.*Cordon.*ERPG-2"))


def test_a_fire_at_tk_201(page, study):
    tank = next(item for item in study["plant"]["equipment"] if item["id"] == "TK-201")
    page.touchscreen.tap(*map_pixel(page, tank["x_m"], tank["y_m"]))
    expect(page.get_by_label("What happens at TK-201")).to_have_value("fire")
    expect(table(page, "What follows")).to_contain_text(re.compile(r"TK-20\d: Tank-top fire"))
    expect(table(page, "Zones as the accident may grow")).to_contain_text("At its worst")
    # The six tanks hold two and a half times what their bund does.
    expect(table(page, "Who must leave")).to_contain_text(re.compile("Workshops.*Leave.*if the accident grows"))
    expect(page.locator(".scenario-findings")).to_contain_text("Gasoline bund will overflow")
    expect(page.get_by_role("list", name="Not drawn")).to_contain_text("Smoke")
    assert_usable(page, tank["x_m"], tank["y_m"])

    page.get_by_role("radio", name="At its worst").check()
    expect(table(page, "Heat zones")).to_contain_text("Workshops")
    page.get_by_text("Rates and supplies").tap()
    page.get_by_label("Fire water on site").fill("500")
    page.get_by_label("Fire water on site").press("Enter")
    expect(table(page, "Foam and water")).to_contain_text("m³/h short")
    expect(table(page, "What follows")).to_be_visible()
    expect(sheet(page).last).to_contain_text(re.compile("How it may grow.*short.*Foam concentrate.*Run-off fills"))
