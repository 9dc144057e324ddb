import gzip
import json
import math
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select, update

from knockon.engine.sampling.replay import replay
from knockon.engine.sampling.run import prepare
from knockon.store.jobs.records import pack
from knockon.store.jobs.run_kind import RunWork
from knockon.store.tables import Chunk, Job
from knockon.study.study import Study
from support.api import answer, api_client, finished_run, wait_for_end
from support.api_studies import small_study
from support.server import knockon
from support.studies import example_study

TANK = {"id": "T1", "x_m": 0, "y_m": 0, "diameter_m": 20}
SHAKING = {"kind": "shaking", "pga_g": 0.4}


@pytest.fixture
def idle_api(tmp_path):
    """Its runs stay queued."""
    with api_client(tmp_path, most_queued_jobs=3, most_samples=5000) as client:
        client.app.state.runner.stop()
        yield client


def stored(api):
    """The small study as a stored plant and hazard."""
    study = small_study()
    hazard = answer(api.post("/hazards", json={"name": study.pop("name"), "trigger": study.pop("trigger")}), 201)
    study.pop("format", None)
    study["defaults"] = "screening"
    return answer(api.post("/plants", json={"study": study, "hazard_id": hazard["id"]}), 201), hazard


def test_results_equal_the_command_lines_to_the_last_digit(api, tmp_path):
    study = example_study("coastal_terminal") | {"sampling": {"samples": 20_000}}
    (tmp_path / "study.json").write_text(json.dumps(study))
    expected = json.loads(knockon("run", tmp_path / "study.json", "--json").stdout)
    run = finished_run(api, study)
    for asked, sent in (("gzip", "gzip"), ("identity", None)):
        response = api.get(f"/runs/{run['id']}/results", headers={"Accept-Encoding": asked})
        assert (answer(response), response.headers.get("Content-Encoding")) == (expected, sent)
    assert run["resilience"] == expected["resilience"]["index"]
    assert run["annual_loss"] == {part: expected["annual"]["loss"][part] for part in run["annual_loss"]}
    assert answer(api.get(f"/runs/{run['id']}/study")).items() >= study.items()
    with api.app.state.database.session() as db:
        assert db.scalar(select(func.count()).select_from(Chunk)) == 0


def test_a_stored_plant_gives_the_results_of_the_whole_study(api):
    plant, _ = stored(api)
    runs = [
        finished_run(api, body)
        for body in (small_study() | {"defaults": "screening"}, {"plant_id": plant["id"], "name": "Small"})
    ]
    whole, from_store = (answer(api.get(f"/runs/{run['id']}/results")) for run in runs)
    assert from_store == whole
    assert [run["id"] for run in answer(api.get(f"/runs?plant_id={plant['id']}"))["items"]] == [runs[1]["id"]]


def test_a_run_knows_whether_its_plant_or_hazard_has_changed(api):
    plant, hazard = stored(api)
    path = f"/runs/{finished_run(api, {'plant_id': plant['id']})['id']}"

    def changed():
        run = answer(api.get(path))
        return run["plant_changed"], run["hazard_changed"]

    api.patch(f"/plants/{plant['id']}", json={"name": "Only renamed"})
    assert changed() == (False, False)
    plant["study"]["plant"]["equipment"][0]["x_m"] += 1
    answer(api.put(f"/plants/{plant['id']}", json={"revision": 2, "study": plant["study"]}))
    assert changed() == (True, False)
    trigger = hazard["trigger"] | {"exposure_years": 7}
    answer(api.put(f"/hazards/{hazard['id']}", json={"revision": 1, "name": "Edited", "trigger": trigger}))
    assert changed() == (True, True)
    assert answer(api.get(f"{path}/study"))["plant"]["equipment"] == small_study()["plant"]["equipment"]


def test_a_run_knows_when_its_plant_is_given_another_hazard(api):
    plant, hazard = stored(api)
    other = hazard["trigger"] | {"exposure_years": 7}
    path = f"/runs/{finished_run(api, {'plant_id': plant['id'], 'trigger': other})['id']}"
    assert answer(api.get(path))["hazard_changed"] is False
    choices = [(SHAKING, False), (other | {"exposure_years": 9}, True), (other, False)]
    for revision, (trigger, changed) in enumerate(choices, start=1):
        answer(
            api.put(f"/plants/{plant['id']}", json={"revision": revision, "study": plant["study"], "trigger": trigger})
        )
        assert answer(api.get(path))["hazard_changed"] is changed


def test_a_what_if_run_is_not_passed_off_as_the_plants_own(api):
    plant, _ = stored(api)
    fewer = finished_run(api, {"plant_id": plant["id"], "settings": {"sampling": {"samples": 500}}})
    what_if = finished_run(api, {"plant_id": plant["id"], "settings": {"escalation": {"rule": "none"}}})
    assert (fewer["samples"], fewer["plant_changed"], what_if["plant_changed"]) == (500, False, True)
    assert answer(api.get("/plants"))["items"][0]["latest_annual_run"]["id"] == fewer["id"]


def test_the_list_of_plants_carries_the_latest_figures(api):
    plant, _ = stored(api)
    annual = finished_run(api, {"plant_id": plant["id"]})
    single = finished_run(api, {"plant_id": plant["id"], "trigger": SHAKING})
    listed = answer(api.get("/plants"))["items"][0]
    assert (listed["latest_run"], listed["latest_annual_run"]) == (single, annual)
    assert single["annual_loss"] is None


def test_a_sample_replays_as_in_the_library(api):
    run = finished_run(api, small_study())
    expected = replay(prepare(Study.model_validate(small_study())), 1999)
    assert answer(api.get(f"/runs/{run['id']}/samples/1999")) == expected.model_dump(mode="json")
    assert "0 to 1999" in answer(api.get(f"/runs/{run['id']}/samples/2000"), 404)["error"]["message"]
    with api.app.state.database.session() as db:
        db.execute(update(Job).values(version="0.0.1"))
        db.commit()
    assert answer(api.get(f"/runs/{run['id']}/samples/0"), 409)["error"]["code"] == "other_version"


def test_input_that_only_the_engine_can_fault_fails_the_run_with_its_problems(api):
    own = {"density_kg_m3": 750, "heat_of_combustion_mj_kg": 43}
    plant = {"equipment": [TANK | {"substance": "own"}, TANK | {"id": "T2", "x_m": 40}]}
    queued = api.post("/runs", json={"plant": plant, "substances": {"own": own}, "trigger": SHAKING})
    assert queued.headers["location"] == f"/api/v1/runs/{answer(queued, 202)['id']}"
    run = wait_for_end(api, f"/runs/{queued.json()['id']}")
    assert (run["status"], run["error"]["code"]) == ("failed", "invalid")
    assert run["error"]["problems"][0]["field"].startswith("substances.own.")


@pytest.mark.parametrize(
    ("more", "field"),
    [
        ({"effects": {"fire_model": "alhoa"}}, "effects.fire_model"),
        (
            {"trigger": {"kind": "rupture", "magnitude": 6, "lon": 15, "lat": 37, "ground_motion_model": "bore"}},
            "trigger.ground_motion_model",
        ),
        ({"plant": {"currency": "JPY", "equipment": [TANK]}}, "plant.currency_per_eur"),
    ],
)
def test_what_needs_no_physics_is_refused_at_once(idle_api, more, field):
    study = {"plant": {"origin": {"lon": 15, "lat": 37}, "equipment": [TANK]}, "trigger": SHAKING}
    study |= {"sampling": {"samples": 100}} | more
    problems = answer(idle_api.post("/runs", json=study), 422)["error"]["problems"]
    assert [problem["field"] for problem in problems] == [field]
    assert answer(idle_api.post("/studies/check", json=study))["problems"] == problems
    assert answer(idle_api.post("/criticalities", json={"study": study}), 422)["error"]["problems"] == problems


def test_cancelling(idle_api):
    path = f"/runs/{answer(idle_api.post('/runs', json=small_study()), 202)['id']}"
    assert answer(idle_api.get(f"{path}/results"), 409)["error"]["code"] == "not_done"
    assert answer(idle_api.post(f"{path}/cancel"))["status"] == "cancelled"
    assert answer(idle_api.post(f"{path}/cancel"))["status"] == "cancelled"
    assert answer(idle_api.get(f"{path}/results"), 409)["error"]["code"] == "cancelled"


def test_a_finished_run_cannot_be_cancelled(api):
    path = f"/runs/{finished_run(api, small_study())['id']}"
    assert answer(api.post(f"{path}/cancel"), 409)["error"]["code"] == "already_ended"
    answer(api.get(f"{path}/results"))


def test_a_short_run_overtakes_a_long_one_on_a_single_thread(tmp_path):
    with api_client(tmp_path, threads=1) as api:
        long_run = answer(api.post("/runs", json=small_study(samples=100_000_000)), 202)
        finished_run(api, small_study())
        assert answer(api.post(f"/runs/{long_run['id']}/cancel"))["progress"] < 0.5


def test_one_idempotency_key_makes_one_run(idle_api):
    def post(study):
        return idle_api.post("/runs", json=study, headers={"Idempotency-Key": "a key"})

    with ThreadPoolExecutor(6) as pool:
        assert len({answer(response, 202)["id"] for response in pool.map(post, [small_study()] * 6)}) == 1
    assert answer(post(small_study("Another")), 409)["error"]["code"] == "idempotency_key_reused"
    assert answer(idle_api.get("/runs"))["total"] == 1


def test_the_queue_of_a_workspace_is_capped(idle_api):
    with ThreadPoolExecutor(6) as pool:
        responses = list(pool.map(lambda _: idle_api.post("/runs", json=small_study()), range(6)))
    assert sorted(response.status_code for response in responses) == [202] * 3 + [429] * 3
    idle_api.post(f"/runs/{answer(idle_api.get('/runs'))['items'][0]['id']}/cancel")
    answer(idle_api.post("/runs", json=small_study()), 202)


@pytest.mark.parametrize(
    ("more", "field", "cap"),
    [({"sampling": {"samples": 5001}}, "sampling.samples", "5,000"), ({"risk": {"cells": 401}}, "risk.cells", "400")],
)
def test_samples_and_grid_cells_are_capped(idle_api, more, field, cap):
    (problem,) = answer(idle_api.post("/runs", json=small_study() | more), 422)["error"]["problems"]
    assert problem["field"] == field
    assert f"at most {cap}" in problem["message"]


def test_a_chunk_that_hangs_is_given_to_another_thread(tmp_path, monkeypatch):
    compute, hung, released = RunWork.compute, [], threading.Event()

    def hang_once(work, part):
        if not hung:
            hung.append(part)
            released.wait()
        return compute(work, part)

    with api_client(tmp_path, lease_s=1, poll_s=0.1, chunk_timeout_s=0.5, most_attempts=1000) as api:
        undisturbed = finished_run(api, small_study(samples=20_000))
        monkeypatch.setattr(RunWork, "compute", hang_once)
        try:
            assert finished_run(api, small_study(samples=20_000))["annual_loss"] == undisturbed["annual_loss"]
        finally:
            released.set()
    assert hung == [0]


def test_stored_documents_keep_every_digit_and_letter_and_refuse_what_is_no_number():
    for name in ("Depot Süd", "NaN Infinity", "half \ud800 a letter"):
        document = {"name": name, "values": [0.1 + 0.2, 1e-300, 1e22, 3.0, 7, None]}
        assert repr(json.loads(gzip.decompress(pack(document)))) == repr(document)
    for value in (math.nan, -math.inf):
        with pytest.raises(ValueError, match="not JSON compliant"):
            pack({"loss": [value]})
