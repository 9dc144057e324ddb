import csv
import io
import zipfile

import openpyxl
import pytest

from support.api import answer, finished_run
from support.insured import POWER_LAW, one_unit
from support.paths import REFERENCE

POLICY = {"deductible": 1e5, "limit": 5e5}


def stored(api, **options):
    study = one_unit(None, samples=5000, **options)
    del study["trigger"]
    return answer(api.post("/plants", json={"study": study}), 201)


def with_annual_run(api, **options):
    plant = stored(api, **options)
    return plant, finished_run(api, {"plant_id": plant["id"], "trigger": POWER_LAW})


def ord_tables(response):
    assert response.status_code == 200, response.text
    archive = zipfile.ZipFile(io.BytesIO(response.content))
    return {name: list(csv.reader(archive.read(name).decode().splitlines())) for name in archive.namelist()}


def test_without_an_annual_run_the_answer_says_how_to_start_one(api):
    plant = stored(api)
    run = finished_run(api, {"plant_id": plant["id"], "trigger": {"kind": "shaking", "pga_g": 0.5}})
    for path in ("expected-annual-loss", "exceedance"):
        error = answer(api.get(f"/plants/{plant['id']}/{path}"), 404)["error"]
        assert error["code"] == "no_annual_run"
        assert "/api/v1/runs" in error["message"] and plant["id"] in error["message"]
    assert (
        "no annual figures"
        in answer(api.get(f"/runs/{run['id']}/exceedance/export?format=ord"), 422)["error"]["message"]
    )


def test_annual_loss_is_that_of_the_latest_annual_run_and_says_when_the_plant_has_changed(api):
    plant, _ = with_annual_run(api, plant={"margin_per_day": 2000, "currency": "USD"})
    run = finished_run(api, {"plant_id": plant["id"], "trigger": POWER_LAW | {"annual_rate": [2.0, 2e-6]}})
    finished_run(api, {"plant_id": plant["id"], "trigger": {"kind": "shaking", "pga_g": 0.5}})
    results = answer(api.get(f"/runs/{run['id']}/results"))
    path = f"/plants/{plant['id']}/expected-annual-loss"
    loss = answer(api.get(path))
    assert (loss["run_id"], loss["currency"], loss["plant_changed"], loss["gross"]) == (run["id"], "USD", False, None)
    for part in ("direct", "interruption", "total"):
        assert loss[part] == results["annual"]["loss"][part] and loss[part]["mean"] > 0
    assert loss["warnings"] == results["warnings"]

    plant["study"]["plant"]["margin_per_day"] = 9000
    answer(api.put(f"/plants/{plant['id']}", json={"revision": plant["revision"], "study": plant["study"]}))
    assert answer(api.get(path)) == loss | {"plant_changed": True}


def test_exceedance_comes_at_chosen_return_periods_with_the_terms_named(api):
    plant, _ = with_annual_run(api, policy=POLICY)
    path = f"/plants/{plant['id']}/exceedance"
    found = answer(api.get(path, params={"return_period": [7500, 300]}))
    for perspective, worst in (("ground_up", 1e6), ("gross", 5e5)):
        rows = found[perspective]["exceedance"]["return_periods"]
        assert [(row["years"], row["occurrence"]) for row in rows] == [(300, 0), (7500, pytest.approx(worst))]
        assert rows[0]["aggregate_tail_mean_se"] > 0
    assert found["policy"]["waiting_method"] == "calendar"
    for years in ("1", "nan", "1e9", "soon"):
        assert "return_period" in answer(api.get(path, params={"return_period": years}), 422)["error"]["message"]


def test_a_portfolio_adds_annual_losses_and_refuses_what_cannot_be_added(api):
    (first, one), (second, other) = with_annual_run(api, name="A"), with_annual_run(api, name="B", cost=2e6)
    whole = answer(api.get("/portfolio", params={"plant_id": [first["id"], second["id"]]}))
    expected = one["annual_loss"]["total"]["mean"] + other["annual_loss"]["total"]["mean"]
    assert whole["ground_up"]["annual_loss"]["mean"] == pytest.approx(expected)
    assert ([plant["name"] for plant in whole["plants"]], whole["dependence"]) == (["A", "B"], "independent")

    in_dollars, _ = with_annual_run(api, plant={"currency": "USD"})
    for partner, status, words in [
        (in_dollars["id"], 422, "currencies differ"),
        (first["id"], 422, "twice"),
        (stored(api, name="New")["id"], 404, "'New' has no finished run"),
        ("nothing", 404, "No plant has the id"),
    ]:
        refusal = answer(api.get("/portfolio", params={"plant_id": [first["id"], partner]}), status)
        assert words in refusal["error"]["message"]


def test_ord_tables_hold_the_figures_of_the_portfolio_and_of_each_plant(api):
    ids = [with_annual_run(api, name="A", policy=POLICY)[0]["id"], with_annual_run(api, name="B", cost=2e6)[0]["id"]]
    whole = answer(api.get("/portfolio", params={"plant_id": ids}))
    tables = ord_tables(api.get("/portfolio/export", params={"plant_id": ids, "format": "ord"}))
    for prefix, loss in (("gul", whole["ground_up"]), ("il", whole["gross"])):
        assert [float(cell) for cell in tables[f"{prefix}_S1_palt.csv"][1]] == [
            1,
            2,
            loss["annual_loss"]["mean"],
            loss["exceedance"]["annual_sd"],
        ]
        assert sum(float(row[2]) for row in tables[f"{prefix}_S2_palt.csv"][1:]) == pytest.approx(
            loss["annual_loss"]["mean"]
        )
        rarest = loss["exceedance"]["return_periods"][-1]
        assert {row[2]: float(row[4]) for row in tables[f"{prefix}_S1_ept.csv"][1:] if float(row[3]) == 10_000} == {
            "1": rarest["occurrence"],
            "2": rarest["occurrence_tail_mean"],
            "3": rarest["aggregate"],
            "4": rarest["aggregate_tail_mean"],
        }
    assert tables["gul_S2_summary-info.csv"][1:] == [["1", "A", "EUR"], ["2", "B", "EUR"]]
    assert ["method", whole["method"]] in tables["notes.csv"]


@pytest.mark.shared
def test_ord_files_have_the_names_and_headers_that_oasis_writes(api):
    _, run = with_annual_run(api)
    tables = ord_tables(api.get(f"/runs/{run['id']}/exceedance/export?format=ord"))
    for name in ("gul_S1_palt.csv", "gul_S1_ept.csv"):
        assert ",".join(tables[name][0]) == (REFERENCE / "loss/ord_samples" / name).read_text().splitlines()[0]


def test_a_name_that_looks_like_a_formula_stays_text(api):
    plant, run = with_annual_run(api, name="=1+1")
    path = f"/plants/{plant['id']}/exceedance/export"
    row = next(csv.DictReader(api.get(path, params={"format": "csv"}).content.decode("utf-8-sig").splitlines()))
    assert (row["name"], float(row["annual_loss"])) == ("'=1+1", run["annual_loss"]["total"]["mean"])
    workbook = openpyxl.load_workbook(io.BytesIO(api.get(path, params={"format": "xlsx"}).content))
    assert workbook["Annual loss"]["A2"].value == "=1+1"
    assert {cell.data_type for sheet in workbook for cells in sheet.iter_rows() for cell in cells} == {"s", "n"}
    assert ord_tables(api.get(path, params={"format": "ord"}))["gul_S1_summary-info.csv"][1][1] == "'=1+1"
