import zipfile

import pytest
from playwright.sync_api import expect

from support.api import answer, finished_run
from support.browser import assert_accessible, count_clicks, wait_for_map
from support.browser_plants import follow, press
from support.insured import one_unit
from support.schedules import schedule

ONCE_IN_100_YEARS = {"kind": "shaking", "pga_g": 20, "annual_rate": 0.01}


def plant_with_a_run(server, name, **options):
    study = one_unit(None, name=name, samples=10, **options)
    del study["trigger"]
    plant_id = answer(server.api.post("/plants", json={"study": study}), 201)["id"]
    finished_run(server.api, {"plant_id": plant_id, "trigger": ONCE_IN_100_YEARS})


@pytest.mark.parametrize("refusals", [[422]])
def test_plants_are_combined_downloaded_and_refused_in_two_currencies(page, server):
    plant_with_a_run(server, "Held north", cost=1e6, policy={"limit": 4e5})
    plant_with_a_run(server, "Held south", cost=3e6)
    plant_with_a_run(server, "Held abroad", plant={"currency": "USD"})

    page.goto("/portfolio")
    press(page, "New from stored plants")
    for name in ("Held north", "Held south"):
        page.get_by_role("checkbox", name=name).check()
    press(page, "Save with 2 plants")
    expect(page.get_by_test_id("portfolio-annual-loss")).to_have_text(["€40,000", "€34,000"])
    expect(page.get_by_text("their losses are treated as independent")).to_be_visible()

    page.reload()
    press(page, "Download")
    with page.expect_download() as saved:
        page.get_by_role("menuitem", name="Oasis ORD").click()
    assert {"gul_S1_palt.csv", "il_S2_ept.csv"} <= set(zipfile.ZipFile(saved.value.path()).namelist())

    press(page, "Actions for the portfolio")
    page.get_by_role("menuitem", name="Rename").click()
    page.get_by_role("checkbox", name="Held abroad").check()
    press(page, "Save with 3 plants")
    expect(page.get_by_role("alert")).to_contain_text("the currencies differ")


def test_thirty_sites_reach_a_1_in_200_loss_within_six_clicks(page):
    clicks = count_clicks(page)
    page.goto("/")
    follow(page, "Portfolios")
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Drop a schedule of sites").click()
    chooser.value.set_files({"name": "Coast.csv", "mimeType": "text/csv", "buffer": schedule(30)})
    expect(page.get_by_text("30 sites read from CSV")).to_be_visible()
    press(page, "Save and run")
    expect(page.get_by_role("progressbar")).to_have_count(1)
    headline = page.get_by_test_id("portfolio-rare-loss").first
    headline.wait_for(timeout=600_000)
    assert 3 <= len(clicks) <= 6

    in_table = page.get_by_role("table", name="Loss at return periods").get_by_role("row", name="200 years")
    for basis in ("OEP", "AEP"):
        page.get_by_role("radio", name=basis).check()
        expect(page.get_by_text(f"Ground-up, 200-year return period ({basis})")).to_be_visible()
        expect(in_table.get_by_role("cell").nth(1)).to_have_text(headline.inner_text())

    sites = page.get_by_role("table", name="Sites of the portfolio")
    shares = [float(text.split()[0]) for text in sites.locator("td:last-child").all_inner_texts()]
    assert shares == sorted(shares, reverse=True) and sum(shares) == pytest.approx(100, abs=2)
    wait_for_map(page)
    assert_accessible(page)
    press(sites, "Site")
    expect(sites.locator("td").first).to_have_text("Depot 1")
