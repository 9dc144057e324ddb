"""What people have at the start: one PGA, a drawing, and feet and barrels."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from support.api import answer, wait_until
from support.browser import assert_accessible, click_map, count_clicks, map_pixel, wait_for_map
from support.browser_plants import OpenPlant, enter, follow, press, three_tanks
from support.paths import REFERENCE

BARE = "Tank,Longitude,Latitude,Diameter (m)\nA,56.35,25.19,40\nB,56.3507,25.19,40\n"


@pytest.mark.parametrize("layout", ["two tanks", pytest.param("Fujairah", marks=pytest.mark.shared)])
def test_a_bare_layout_and_one_pga_reach_an_annual_loss_within_eight_clicks(page, server, layout):
    two_tanks = {"name": "two.csv", "mimeType": "text/csv", "buffer": BARE.encode()}
    clicks = count_clicks(page)
    page.goto("/import")
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Drop a layout here").click()
    chooser.value.set_files(REFERENCE / "layouts/fujairah_outlines.geojson" if layout == "Fujairah" else two_tanks)
    press(page, "Save plant")
    follow(page, "Set up a run")
    page.get_by_label("Design PGA", exact=True).click()
    page.keyboard.type("0.2\n")
    expect(page.get_by_text("PGA, 475-year return period")).to_be_visible()
    press(page, "Run")
    page.get_by_test_id("annual-loss").wait_for(timeout=600_000)
    assert 5 <= len(clicks) <= 7  # and one that leads to the import

    run = answer(server.api.get("/runs"))["items"][0]
    trigger = answer(server.api.get(f"/runs/{run['id']}/study"))["trigger"]
    assert trigger["design"] == {"pga_g": [0.2], "return_period_years": [475]}
    assert run["annual_loss"]["total"]["mean"] > 0


def test_a_stored_design_is_changed_and_the_page_says_where_curves_are(page, server):
    plant = OpenPlant(
        page, server, three_tanks(), "setup", trigger={"kind": "hazard_curve", "design": {"pga_g": [0.2]}}
    )
    page.get_by_label("Soil class").select_option("stiff")
    page.get_by_label("Spectral shape").select_option("en1998_type_1")
    press(page, "Add a return period")
    enter(page, "Design PGA 2", 0.4)
    wait_until(lambda: 0.46 in plant.stored()["trigger"]["pga_g"], "0.4 g times the soil factor of 1.15")
    page.get_by_text("Where to get a real curve for this place").click()
    expect(page.get_by_role("link", name="INGV")).to_be_visible()
    expect(page.get_by_role("link", name="USGS")).to_have_count(0)
    assert_accessible(page)


def test_a_plot_plan_is_placed_by_two_points_and_drawn(page, server):
    Image.new("RGB", (400, 200), "red").save(picture := io.BytesIO(), "PNG")
    plant = OpenPlant(page, server, three_tanks())
    press(page, "Add a plot plan")
    page.locator("dialog input[type=file]").set_input_files(
        {"name": "plan.png", "mimeType": "image/png", "buffer": picture.getvalue()}
    )
    press(page, "Lay it under the map")
    expect(page.get_by_text("1 of 4")).to_be_visible()
    page.wait_for_timeout(1000)  # the map moves to the plan
    click_map(page, 5, -20)  # it first lies from x = -50 to 170, so this is its pixel (100, 136)
    click_map(page, 0, 0)
    click_map(page, 115, -20)
    enter(page, "East", 120)
    enter(page, "North", 0)
    press(page, "Take this place")
    expect(page.get_by_text("It is not placed yet")).to_have_count(0)
    corners = answer(server.api.get(f"/plants/{plant.id}/plot-plan"))["corners_m"]
    assert np.array(corners[::2]) == pytest.approx(np.array([[-60, 81.8], [180, -38.2]]), abs=2)

    def is_red():
        red, green, *_ = Image.open(io.BytesIO(page.screenshot(scale="css"))).getpixel(map_pixel(page, 30, -30))
        return red > green + 100

    wait_until(is_red, "the plan to be drawn", timeout_s=60)
    page.get_by_label("Strength of the plan").press("Home")
    wait_until(lambda: not is_red(), "the plan to fade", timeout_s=60)


def test_us_units_are_shown_and_typed_and_the_study_stays_in_si(page, server):
    study = three_tanks()
    study["plant"]["equipment"][0] |= {"diameter_m": 45.72, "volume_m3": 23848.09424}
    plant = OpenPlant(page, server, study)
    press(page, "Metric units")
    page.get_by_role("menuitem", name="US").click()
    grid = page.get_by_role("grid", name="Equipment")
    expect(grid).to_contain_text("150000")
    expect(grid).to_contain_text("bbl")
    wait_for_map(page)
    click_map(page, 60, 0)
    enter(page, "Diameter", 100)
    enter(page, "Height", 48)
    wait_until(lambda: plant.saved_items()["B"].get("height_m") == 14.6304, "48 ft to be saved in metres")
    assert (plant.saved_items()["B"]["diameter_m"], plant.saved_items()["A"]["volume_m3"]) == (30.48, 23848.09424)
