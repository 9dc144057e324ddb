import csv
import re

import pytest
from playwright.sync_api import expect

from support.api import answer, finished_run
from support.browser import assert_accessible, click_map, wait_for_map
from support.small_farm import MARKUP_ID, STUDY, store_and_run


def number_in(locator):
    return float(re.sub(r"[^\d.]", "", locator.inner_text())) * (1e6 if "million" in locator.inner_text() else 1)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()


def drawn_chart(page, title):
    chart = page.get_by_role("img", name=f"Chart: {title}")
    chart.locator("..").scroll_into_view_if_needed()
    expect(chart).to_have_attribute("data-plotted", "true")
    return chart


def test_an_analyst_reads_the_results(page, server):
    plant_id, run_id = store_and_run(server.api)
    results = answer(server.api.get(f"/runs/{run_id}/results"))
    page.goto(f"/plants/{plant_id}/runs/{run_id}")

    expect(page.get_by_role("table", name="Earthquakes by return period")).to_contain_text("475-year")
    index, loss = page.get_by_test_id("resilience-index"), page.get_by_test_id("annual-loss")
    assert number_in(index) == pytest.approx(results["resilience"]["index"]["mean"], abs=5e-3)
    assert number_in(loss) == pytest.approx(results["annual"]["loss"]["total"]["mean"], rel=0.05)  # two digits
    drawn_chart(page, "Performance curve")

    click_map(page, -260, 120)
    expect(page.get_by_role("region", name="Chosen item")).to_contain_text("D gasoline")
    expect(page.locator(".map-legend")).to_contain_text("If D spills and burns")
    page.get_by_label("Colour the tanks by").select_option(label="Chance of fire")
    key = page.locator(".map-legend").get_by_text("Chance of fire")
    expect(key).to_be_visible()
    page.get_by_role("button", name="Fold the legend away").click()
    expect(key).to_be_hidden()
    page.get_by_role("button", name="Show the legend").click()
    expect(key).to_be_visible()
    assert_accessible(page)

    open_tab(page, "Damage")
    expect(drawn_chart(page, "Damage by item").get_by_text(MARKUP_ID, exact=True)).to_be_visible()
    drawn_chart(page, "Fire over time")

    open_tab(page, "Recovery")
    drawn_chart(page, "Resilience against PGA")

    open_tab(page, "Loss")
    drawn_chart(page, "Loss exceedance")
    parts = page.get_by_role("table", name="Parts of the loss")
    expect(parts.get_by_role("row", name="Lost contents")).to_contain_text("not counted")
    expect(parts.get_by_role("row", name="Business interruption")).not_to_contain_text("not counted")
    expect(page.get_by_role("table", name="Loss at return periods")).to_contain_text("Gross")
    expect(page.get_by_role("table", name="Loss at return periods")).to_contain_text("±")
    drawn_chart(page, "Share of the annual loss by PGA")
    assert_accessible(page)

    # The hazard is 2.5e-4 / PGA², so once in 475 years it reaches the root of 0.119.
    open_tab(page, "Hazard")
    expect(page.get_by_role("row", name="475 years").first).to_contain_text("0.34 g")

    open_tab(page, "People")
    page.get_by_role("table", name="Risk at named points").get_by_role("row", name="Gate").press("Enter")
    expect(page.get_by_role("table", name="Causes of the risk at Gate")).to_contain_text("Pool fire")
    risk_map = results["annual"]["individual_risk"]
    row, column = (min(range(30), key=lambda at: abs(risk_map[axis][at] - 5)) for axis in ("y_m", "x_m"))
    click_map(page, risk_map["x_m"][column], risk_map["y_m"][row])
    expect(page).not_to_have_url(re.compile("point=45_-30|^(?!.*point=)"))
    one_in = float(page.get_by_test_id("risk-at-point").inner_text().split("1 in ")[1].replace(",", ""))
    assert 1 / one_in == pytest.approx(risk_map["values"][row][column], rel=0.15)

    open_tab(page, "Basis")
    expect(page.get_by_role("tabpanel")).to_contain_text("Equipment: rebuild cost (EUR)")

    page.get_by_role("button", name="Download").click()
    with page.expect_download() as saving:
        page.get_by_role("menuitem", name="Damage by item").click()
    rows = list(csv.reader(saving.value.path().read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == list(results["equipment"])

    open_tab(page, "Chains")
    page.get_by_role("radio", name="With domino effects").check()
    page.get_by_role("table", name="Likely chains").get_by_role("row").nth(1).click()
    expect(page.get_by_text(results["domino_scenarios"][0]["name"], exact=True)).to_be_visible()
    expect(page.locator(".map-legend")).to_contain_text("Domino level 1")
    drawn_chart(page, "Repair schedule")
    assert_accessible(page)

    page.get_by_role("link", name="Play on the timeline").click()
    expect(page.get_by_label("Chain of damage")).to_have_value(str(results["domino_scenarios"][0]["sample"]))
    page.get_by_role("slider", name="Time").press("End")
    expect(page.get_by_test_id("timeline-performance")).to_have_text("100 % in service")
    page.go_back()
    expect(page.get_by_role("link", name="Play on the timeline")).to_be_visible()


def test_sections_that_a_study_does_not_call_for_are_left_out(page, server):
    plant = {"equipment": [{"id": "constructor", "x_m": 0, "y_m": 0, "diameter_m": 10}]}
    study = {"plant": plant, "trigger": {"kind": "shaking", "pga_g": 0}, "escalation": {"rule": "none"}}
    run = finished_run(server.api, study | {"sampling": STUDY["sampling"]})
    page.goto(f"/runs/{run['id']}?tab=people&layers=risk_heat&item=gone&point=x")

    expect(page.get_by_text("none of the 4,000 samples had any damage")).to_be_visible()
    expect(page.get_by_test_id("resilience-index")).to_have_text("1.00")
    expect(page.get_by_test_id("annual-loss")).to_have_count(0)
    names = ["Summary", "Damage", "Chains", "Recovery", "Loss", "Hazard", "Basis"]
    expect(page.get_by_role("tab")).to_have_text(names)
    wait_for_map(page)
    for name in names[1:]:
        page.get_by_role("tab", selected=True).press("ArrowRight")
        expect(page.get_by_role("tabpanel", name=name)).not_to_contain_text(re.compile("NaN|undefined|Infinity"))
