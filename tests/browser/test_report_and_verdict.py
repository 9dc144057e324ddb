"""The verdict and the report from the page, and that page, report and command line say the same."""

import json

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from knockon.cli.main import app
from support.api import answer
from support.browser import assert_accessible
from support.browser_plants import OpenPlant, enter, press
from support.decisions import row_of_tanks, with_people


def plain(text):
    return " ".join(text.split())


@pytest.mark.parametrize("refusals", [[422]])
def test_the_page_the_report_and_the_command_line_state_the_same_figures(page, server, tmp_path):
    study = with_people(row_of_tanks(1000, uncertainty={"factors": {"hazard_rate": 0.5}}))
    study["plant"]["fence_m"] = [[-30, -20], [150, -20], [150, 20], [-30, 20]]
    stored = {key: part for key, part in study.items() if key not in ("name", "trigger")}
    plant = OpenPlant(page, server, stored, "decisions", trigger=study["trigger"])
    press(page, "Rank the measures")
    ranking = page.get_by_role("table", name="Measures, most for their cost first")
    ranking.wait_for()

    press(page, "Report")  # of a plant that has not been run
    page.get_by_label("Revision").fill("C2")
    page.get_by_label("Tolerability criteria").select_option("own")
    enter(page, "Limit for the public", 5)
    press(page, "Save the report")
    expect(page.get_by_role("alert")).to_contain_text("This is 5: give a value of at most 1.")
    assert_accessible(page)
    page.get_by_label("Tolerability criteria").select_option("uk")
    with page.expect_download() as saving:
        press(page, "Save the report")

    (run,) = answer(server.api.get("/runs", params={"plant_id": plant.id}))["items"]
    page.goto(f"/plants/{plant.id}/runs/{run['id']}")
    verdict = page.get_by_test_id("people-verdict")
    expect(verdict).to_contain_text("the UK's ALARP criteria")
    figures = page.get_by_role("group", name="Headlines").locator(".stat-value").all_inner_texts()
    figures += [page.get_by_test_id("annual-loss").inner_text(), *verdict.locator("p").all_inner_texts()[:2]]
    figures += page.locator(".plain-words p").all_inner_texts()
    cells = page.get_by_role("table", name="Earthquakes by return period").locator("td.right").all_inner_texts()
    on_measures = page.locator("section", has=page.get_by_role("heading", name="Measures")).locator("p").inner_text()
    page.get_by_role("tab", name="People").click()
    risks = page.get_by_role("table", name="Risk beside the criteria")
    expect(risks).to_contain_text("Public: Yard")
    expect(page.get_by_text("Broadly acceptable", exact=True)).to_be_visible()
    assert_accessible(page)
    by_place = [line for cell in risks.locator("td.right").all_inner_texts() for line in cell.splitlines()]
    figures += by_place + [f"{cell.strip()})".replace("\n", " (") for cell in cells if "\n" in cell.strip()]
    assert len(figures) > 25

    (tmp_path / "study.json").write_text(json.dumps(study))
    command = ["run", str(tmp_path / "study.json"), "--details", "--criteria", "uk"]
    printed = plain(CliRunner().invoke(app, command, env={"COLUMNS": "400"}, catch_exceptions=False).stdout)
    page.set_content(saving.value.path().read_text(encoding="utf-8"))
    reported = plain(page.locator("body").inner_text())
    assert [each for each in map(plain, figures) if each not in printed] == []
    assert [each for each in map(plain, figures) if each not in reported] == []
    assert plain(on_measures).removesuffix(" Decisions ›") in reported and "Revision C2" in reported

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 672, "height": 900})  # the printed width of A4, which is 994 high
    assert page.locator(".summary").bounding_box()["height"] < 994
