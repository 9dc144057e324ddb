"""From a schedule of sites to a portfolio's loss, through the API."""

import json

import pytest

from knockon.store.jobs.claims import job_in_need
from support.api import answer, api_client, finished_run, wait_for_end
from support.api_studies import small_study
from support.insured import POWER_LAW, one_unit
from support.schedules import schedule


def imported(api, content, status=201):
    form = {"files": {"file": ("Coast.csv", content)}, "data": {"options": json.dumps({"samples": 500})}}
    return answer(api.post("/schedules", **form), status)


def test_thirty_sites_take_three_calls_and_only_what_changed_runs_again(tmp_path):
    with api_client(tmp_path, most_queued_jobs=5) as api:
        path = f"/portfolios/{imported(api, schedule(30))['id']}"
        assert answer(api.post(f"{path}/runs"), 202)["status"] == "running"
        done = wait_for_end(api, path)
        loss = answer(api.get(f"{path}/loss", params={"return_period": 200}))

        assert (done["name"], done["status"], done["progress"], len(loss["plants"])) == ("Coast", "done", 1, 30)
        assert loss["dependence"] == "common_earthquakes"
        for side, own in (("ground_up", "total"), ("gross", "gross")):
            (rare,), parts = loss[side]["exceedance"]["return_periods"], loss[f"{side}_parts"]
            assert parts["annual_loss"] == [plant[own]["mean"] for plant in loss["plants"]]
            assert sum(parts["tail"]) == pytest.approx(rare["aggregate_tail_mean"], rel=0.01)
            assert rare["aggregate"] > 5 * sum(parts["annual_loss"]) > 0
            doubt = loss[side]["uncertainty"]
            assert doubt["annual_loss"]["p5"] < sum(parts["annual_loss"]) < doubt["annual_loss"]["p95"]
            for basis in ("occurrence", "aggregate"):
                assert doubt["return_periods"][0][basis]["p5"] < rare[basis] < doubt["return_periods"][0][basis]["p95"]

        first, second = (f"/plants/{site['plant_id']}" for site in done["sites"][:2])
        plant = answer(api.get(first))
        plant["study"]["policy"]["limit"] = 1e6
        answer(api.put(first, json={key: plant[key] for key in ("study", "trigger", "revision")}))
        api.delete(second)
        stale = answer(api.get(path))
        assert (stale["status"], stale["sites"][0]["state"]) == ("out_of_date", "out_of_date")
        assert "Depot 2" in stale["warnings"][0]
        api.post(f"{path}/runs")
        assert wait_for_end(api, path)["status"] == "done"
        assert answer(api.get("/runs"))["total"] == 31


def test_a_site_that_was_run_without_a_range_gets_one_unless_it_declines(tmp_path):
    with api_client(tmp_path) as api:
        ids, study = [], one_unit(None, samples=100)
        del study["trigger"]
        for choice in ({}, {"uncertainty": None}):
            ids.append(answer(api.post("/plants", json={"study": study | choice}), 201)["id"])
            finished_run(api, {"plant_id": ids[-1], "trigger": POWER_LAW})
        made = answer(api.post("/portfolios", json={"name": "Two", "plant_ids": ids}), 201)
        assert (made["status"], [site["lacks_range"] for site in made["sites"]]) == ("done", [True, False])
        api.post(f"/portfolios/{made['id']}/runs")
        done = wait_for_end(api, f"/portfolios/{made['id']}")
        assert not any(site["lacks_range"] for site in done["sites"])
        assert answer(api.get("/runs"))["total"] == 3


def test_a_loss_never_leaves_a_site_out_and_a_bad_file_stores_nothing(tmp_path):
    with api_client(tmp_path) as api:
        assert "row 3" in json.dumps(imported(api, b"Site,Site value,PGA\nA,1e7,0.2\nB,lots,0.2\n", 422))
        assert answer(api.get("/plants"))["total"] == 0
        path = f"/portfolios/{imported(api, b'Site,Site value,PGA' + bytes([10]) + b'A,1e7,')['id']}"
        assert answer(api.post(f"{path}/runs"), 202)["sites"][0]["state"] == "no_hazard"
        assert answer(api.get(f"{path}/loss"), 409)["error"]["code"] == "no_annual_run"


def test_a_portfolio_is_one_place_in_the_queue_and_a_new_run_goes_before_it(tmp_path):
    with api_client(tmp_path, most_queued_jobs=2) as api:
        api.app.state.runner.stop()
        path = f"/portfolios/{imported(api, schedule(4))['id']}"
        api.post(f"{path}/runs")
        api.post(f"{path}/runs")
        run = answer(api.post("/runs", json=small_study(samples=1_000_000)), 202)
        with api.app.state.database.session() as db:
            assert job_in_need(db).job_id == run["id"]
        assert {site["state"] for site in answer(api.post(f"{path}/cancel"))["sites"]} == {"not_run"}
        assert answer(api.get("/runs", params={"status": "cancelled"}))["total"] == 4
