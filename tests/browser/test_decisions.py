"""From "what should this plant do first?" to a saved variant, its comparison and its report."""

from playwright.sync_api import expect

from support.api import answer
from support.browser import assert_accessible, wait_for_map
from support.browser_plants import OpenPlant, enter, press
from support.decisions import CURVE, row_of_tanks

MARKUP = "<b>D</b>"


def open_row(page, server, view):
    study = row_of_tanks(1000)
    del study["plant"]["heat_flux_kw_m2"]
    study["plant"]["equipment"][3]["id"] = MARKUP
    return OpenPlant(page, server, {key: study[key] for key in ("plant", "sampling")}, view, trigger=CURVE)


def test_a_budget_becomes_a_variant_that_is_compared_and_reported(page, server):
    plant = open_row(page, server, "decisions")
    press(page, "Rank the measures")
    ranking = page.get_by_role("table", name="Measures, most for their cost first")
    expect(ranking).to_contain_text(f"Anchor A and {MARKUP}")
    [job] = answer(server.api.get("/appraisals", params={"plant_id": plant.id}))["items"]
    verdict = answer(server.api.get(f"/appraisals/{job['id']}/results"))["verdict"]
    for sentences in (verdict["text"], *verdict["details"]):
        expect(page.get_by_role("region", name="Verdict")).to_contain_text(sentences)

    page.get_by_label("Weigh measures for").select_option(label="Each item")
    press(page, "Rank the measures")
    expect(ranking).to_contain_text(f"Anchor {MARKUP}")

    enter(page, "Cost: Anchor C", 100)
    enter(page, "Budget", 150)
    press(page, "Rank and propose a set")
    expect(page.get_by_role("list", name="Proposed measures")).to_have_text("Anchor C")
    expect(ranking.get_by_role("row").nth(1)).to_contain_text("Anchor C")
    wait_for_map(page)
    assert_accessible(page)

    enter(page, "Budget", 50)
    expect(page.get_by_role("button", name="Save as a variant")).to_be_disabled()
    page.reload()
    expect(page.get_by_label("Cost: Anchor C", exact=True)).to_have_value("100")
    press(page, "Save as a variant")
    press(page, "Run both and compare")
    expect(page.get_by_role("table", name="Inputs that differ")).to_contain_text("Equipment C: anchored")
    loss = page.get_by_role("table", name="Changes in the results").get_by_role("row", name="Average annual loss")
    expect(loss).to_contain_text("−€")
    wait_for_map(page)
    assert_accessible(page)
    assert answer(server.api.get("/plants", params={"variant_of": plant.id}))["total"] == 1

    press(page, "Report")
    with page.expect_download() as saving:
        press(page, "Save the report")
    report = saving.value.path().read_text(encoding="utf-8")
    page.set_content(report)
    expect(page.get_by_role("heading", level=1)).to_have_text("Row")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 672, "height": 900})  # the printed width of A4
    assert page.evaluate("document.documentElement.scrollWidth") <= 672


def test_critical_equipment_and_a_ready_sweep(page, server):
    open_row(page, server, "decisions/critical")
    press(page, "Rank the equipment")
    expect(page.get_by_role("table", name="Items, most critical first").get_by_role("row")).to_have_count(5)
    assert_accessible(page)

    page.get_by_role("tab", name="Sweep").click()
    expect(page.get_by_role("button", name="Number of faults")).to_be_disabled()
    page.get_by_role("button", name="Restoration time").click()
    page.get_by_label("Values, with commas between").fill("0.5, 1")
    press(page, "Run 2 points")
    page.get_by_label("Result", exact=True).select_option(label="Average annual loss, AAL")
    figures = page.get_by_role("table", name="The sweep's figures")
    expect(figures.get_by_role("row")).to_have_count(3)
    expect(figures).to_contain_text("€")
    assert_accessible(page)
