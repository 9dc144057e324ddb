import re

import pytest

from support.api import answer, api_client, finished_run, wait_for_end
from support.decisions import CURVE, appraise, plain_run, row_of_tanks

STUDY = row_of_tanks(500)
DELAYS = [{"field": "escalation.response_delay_min", "values": [0, 30]}]
MEASURES = [{"kind": "anchor", "item": "B", "cost": 1000}, {"kind": "repair_crew", "annual_cost": 10}]


@pytest.fixture
def plant(api):
    hazard = answer(api.post("/hazards", json={"name": "Curve", "trigger": CURVE}), 201)
    study = {key: STUDY[key] for key in ("defaults", "plant", "sampling")}
    return answer(api.post("/plants", json={"study": study, "hazard_id": hazard["id"]}), 201)


def finished(api, collection, **body):
    """The job's path."""
    response = api.post(f"/{collection}", json=body)
    path = f"/{collection}/{answer(response, 202)['id']}"
    assert response.headers["Location"].endswith(path)
    job = wait_for_end(api, path)
    assert job["status"] == "done", job["error"]
    return path


def test_a_sweep_is_one_job_whose_points_are_plain_runs(api, plant):
    path = finished(api, "sweeps", plant_id=plant["id"], vary=DELAYS)
    runs = [plain_run(row_of_tanks(500, escalation={"response_delay_min": delay})) for delay in (0, 30)]
    assert answer(api.get(f"{path}/results")) == [
        {"values": {"escalation.response_delay_min": delay}, "results": results.document()}
        for delay, results in zip((0, 30), runs, strict=True)
    ]
    rows = {row["key"]: row["estimates"] for row in answer(api.get(f"{path}/table"))["headlines"]}
    assert rows["annual_loss"] == [dict(results.annual.loss.total) for results in runs]
    assert answer(api.get("/sweeps", params={"plant_id": plant["id"]}))["total"] == 1
    assert answer(api.get("/runs"))["total"] == 0
    answer(api.post(f"{path}/cancel"), 409)


def test_ready_sweeps_say_why_a_plant_cannot_have_them(api, plant):
    ready = answer(api.get(f"/plants/{plant['id']}/ready-sweeps"))["items"]
    assert [each["name"] for each in ready if each["unavailable"]] == ["source_distance", "fault_count"]
    table = answer(api.get(finished(api, "sweeps", study=STUDY, ready="restoration_time") + "/table"))
    assert not any("horizon" in warning for warning in table["warnings"])


@pytest.mark.parametrize(
    ("collection", "body", "field"),
    [
        ("sweeps", {"vary": [{"field": "recovery.crews", "values": [1, 0]}]}, "recovery.crews"),
        ("sweeps", {"vary": [{"field": "sampling.samples", "values": [6e7, 7e7]}]}, "vary"),
        ("sweeps", {"vary": DELAYS, "plant_id": "both"}, "plant_id"),
        ("sweeps", {}, "vary"),
        ("criticalities", {"samples": 5}, "samples"),
        ("appraisals", {"measures": [{"kind": "anchor", "item": "Z"}]}, "measures[0].item"),
    ],
)
def test_a_bad_request_queues_nothing(api, collection, body, field):
    refusal = answer(api.post(f"/{collection}", json={"study": STUDY} | body), 422)
    assert refusal["error"]["problems"][0]["field"] == field
    assert answer(api.get(f"/{collection}"))["total"] == 0


def test_the_servers_limit_on_samples_holds_for_variants(tmp_path):
    with api_client(tmp_path, most_samples=1000) as api:
        for collection in ("criticalities", "appraisals"):
            answer(api.post(f"/{collection}", json={"study": STUDY, "samples": 1001}), 422)


def test_critical_equipment(api, plant):
    ranking = answer(api.get(finished(api, "criticalities", plant_id=plant["id"]) + "/results"))
    assert [item["id"] for item in ranking["equipment"]] == ["B", "C", "A", "D"]


def test_the_saved_variant_gains_what_was_promised(api, plant):
    path = finished(api, "appraisals", plant_id=plant["id"], measures=MEASURES, budget=5000)
    proposal = answer(api.get(f"{path}/results"))["proposal"]
    variant = answer(api.post(f"{path}/variant"), 201)
    assert (variant["name"], variant["variant_of"]) == ("Row with 2 measures", plant["id"])
    assert (variant["hazard_id"], variant["trigger"]) == (plant["hazard_id"], None)
    assert answer(api.get(f"/plants/{plant['id']}")) == plant

    before, after = (finished_run(api, {"plant_id": each["id"]})["id"] for each in (plant, variant))
    comparison = answer(api.get(f"/runs/{after}/comparison", params={"before_run_id": before}))
    changes, promised = {row["key"]: row["change"] for row in comparison["headlines"]}, proposal["gain_when_chosen"]
    assert comparison["warnings"] == []
    assert changes["resilience"] == pytest.approx(promised["resilience"])
    assert -changes["annual_loss"]["mean"] == pytest.approx(promised["loss"]["mean"])


def test_a_variant_keeps_the_hazard_that_was_appraised(api, plant):
    path = finished(api, "appraisals", plant_id=plant["id"], measures=[MEASURES[0] | {"cost": 1e9}])
    answer(api.post(f"{path}/variant"), 422)
    answer(api.post(f"{path}/variant", json={"measure_ids": ["anchor:C"]}), 422)
    assert api.delete(f"/hazards/{plant['hazard_id']}").is_success and api.delete(f"/plants/{plant['id']}").is_success
    variant = answer(api.post(f"{path}/variant", json={"measure_ids": ["anchor:B"], "name": "Anchored"}), 201)
    assert (variant["name"], variant["trigger"], variant["variant_of"]) == ("Anchored", CURVE, None)


def test_a_variant_takes_the_measures_that_pay_or_single_items_of_a_group(api, plant):
    group = {"kind": "anchor", "items": ["A", "B"], "cost": 1000}
    path = finished(api, "appraisals", plant_id=plant["id"], measures=[group])

    def anchored(**body):
        equipment = answer(api.post(f"{path}/variant", json=body), 201)["study"]["plant"]["equipment"]
        return [item["id"] for item in equipment if item.get("anchored")]

    assert anchored() == anchored(measure_ids=["anchor:A+B", "anchor:B"]) == ["A", "B"]
    assert anchored(measure_ids=["anchor:B"]) == ["B"]


def test_a_new_cost_reuses_the_gains_and_a_new_size_does_not(api, plant, monkeypatch):
    from knockon.engine.analyses.decisions.appraisal import Appraiser

    finished(api, "appraisals", plant_id=plant["id"], measures=MEASURES)
    changed = [MEASURES[0] | {"cost": 9e6}, MEASURES[1] | {"added_crews": 2}]
    expected = appraise(STUDY, measures=changed, budget=1e4).document()
    sampled, assess = [], Appraiser.assess
    monkeypatch.setattr(Appraiser, "assess", lambda self, part: sampled.append(part) or assess(self, part))
    for _ in range(2):
        path = finished(api, "appraisals", plant_id=plant["id"], measures=changed, budget=1e4)
        assert answer(api.get(f"{path}/results")) == expected
    assert sampled == [1]


def test_the_report_comes_as_a_file(api):
    run = finished_run(api, STUDY)
    response = api.get(f"/runs/{run['id']}/report")
    assert response.headers["Content-Disposition"].startswith('attachment; filename="Row report.html"')
    shown = re.search(r"Resilience index over [\d,]+ days(?:<[^>]+>)+([\d.]+)", response.text)[1]
    assert shown == f"{run['resilience']['mean']:.2f}"
    answer(api.get(f"/runs/{run['id']}/comparison", params={"before_run_id": "none"}), 404)
