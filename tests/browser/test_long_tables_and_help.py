from playwright.sync_api import expect

from support.api import finished_run
from support.browser import assert_accessible
from support.browser_plants import OpenPlant, press
from support.studies import study_of, tank

ROW = [tank(f"T{at}", 60 * at, diameter_m=10 + at % 7, substance=("diesel", "gasoline")[at % 2]) for at in range(20)]


def test_an_edit_in_the_sorted_and_filtered_equipment_goes_to_the_item_that_is_shown(page, server):
    plant = OpenPlant(page, server, {"plant": {"equipment": ROW}})
    table = page.get_by_role("grid", name="Equipment")
    names = table.locator("[role=gridcell]:first-child")
    page.get_by_label("Filter: items").fill("gasoline t1")
    press(table, "Diameter m")
    expect(names).to_have_text(["T13", "T19", "T11", "T17", "T1", "T15"])

    table.get_by_role("row", name="T19").get_by_role("gridcell", name="15", exact=True).click()
    page.keyboard.type("9\n")
    expect(names.nth(1)).to_have_text("T19")
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    assert list(plant.saved_items().values()) == [*ROW[:19], ROW[19] | {"diameter_m": 9}]
    assert_accessible(page)


def test_a_large_plants_results_are_sorted_filtered_grouped_and_explained(page, server):
    chances = {item["id"]: 0.04 * (at + 1) for at, item in enumerate(ROW)}
    flows = [
        {"name": name, "output_per_day": 1, "stages": [{"kind": "series", "equipment": [name]}]}
        for name in ("T0", "T19")
    ]
    plant = {"heat_flux_kw_m2": {"T19": {"T5": 50}, "T5": {"T6": 50}}, "flows": flows}
    escalation = {"rule": "timed", "response_min": None}
    study = study_of(ROW, {"kind": "damage", "probability": chances}, plant=plant, samples=4000, escalation=escalation)
    page.goto(f"/runs/{finished_run(server.api, study)['id']}?tab=damage&layers=")

    items = page.get_by_role("table", name="Chances for each item")
    names = items.locator("td:first-child")
    expect(names).to_have_count(10)
    press(items, "Item")
    expect(names.nth(2)).to_have_text("T2")  # which was not among the ten
    page.get_by_label("Filter: Chances for each item").fill("3")
    expect(names).to_have_text(["T3", "T13"])

    page.get_by_role("tab", name="Recovery").click()
    expect(page.get_by_role("figure").filter(has_text="Recovery of each flow").get_by_role("listitem")).to_have_text(
        ["T0", "T19"]
    )

    page.get_by_role("tab", name="Chains").click()
    starts = page.get_by_role("table", name="Chains by where they start")
    expect(starts.locator("td:first-child")).to_have_text(["T19", "T5"])
    starts.get_by_role("cell", name="T19").click()
    expect(page.get_by_role("table", name="Bunds taken from T19").locator("td:first-child")).to_have_text(["T5", "T6"])
    expect(page.locator(".map-legend")).to_contain_text("Starts in T19")

    link = page.get_by_role("link", name="Help")
    expect(link).to_have_attribute("href", "/manual/analysts#chains")
    with page.expect_popup() as opened:
        link.click()
    manual = opened.value
    expect(manual.get_by_role("heading", name="Chains")).to_be_in_viewport()
    assert_accessible(manual)
    manual.get_by_label("Search the manual").fill("TVaR")
    manual.keyboard.press("Enter")
    expect(manual.get_by_role("main").get_by_role("listitem").first).to_contain_text("Tail value at risk")
