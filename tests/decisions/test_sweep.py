import json
import math
from typing import get_args

import pytest
from typer.testing import CliRunner

from knockon.cli.main import app
from knockon.engine.analyses.decisions.ready_sweeps import ready_sweeps
from knockon.engine.analyses.decisions.sweep import Sweep
from knockon.engine.analyses.decisions.sweep_points import sweep_points
from knockon.study.decisions import Axis, ReadySweepName, SweepRequest
from knockon.study.errors import InputError
from knockon.study.study import Study
from support.decisions import plain_run, row_of_tanks, with_items
from support.server import knockon

BASE = row_of_tanks(500)


def near_faults():
    """Three faults that run north, 0.1, 0.3 and 0.2 degrees east of a plant on the equator."""
    faults = [
        {"id": name, "trace": [[lon, -0.15], [lon, 0.15]], "dip_deg": 90, "slip_mm_per_year": 4}
        for name, lon in [("near", 0.1), ("far", 0.3), ("middle", 0.2)]
    ]
    study = row_of_tanks(2000, trigger={"kind": "faults", "faults": faults})
    study["plant"]["origin"] = {"lon": 0, "lat": 0}
    return study


def study_at(study, field, value):
    return next(sweep_points(Study.model_validate(study), [Axis(field=field, values=[value])])).study.document()


def swept(study, **asked):
    sweep = Sweep(Study.model_validate(study), SweepRequest.model_validate(asked))
    results = sweep.run_all()
    return results, sweep.table(results)


@pytest.fixture
def study_file(tmp_path):
    (tmp_path / "study.json").write_text(json.dumps(BASE))
    return tmp_path / "study.json"


def test_the_command_prints_a_plain_run_for_each_pair_of_values(study_file):
    done = knockon(
        "sweep", study_file, "--set", "recovery.crews=1,null", "--set", "escalation.rule=none,timed", "--json"
    )
    assert done.returncode == 0, done.stderr
    points = json.loads(done.stdout)
    pairs = [(1, "none"), (1, "timed"), (None, "none"), (None, "timed")]
    assert points == [
        {
            "values": {"recovery.crews": crews, "escalation.rule": rule},
            "results": plain_run(row_of_tanks(500, recovery={"crews": crews}, escalation={"rule": rule})).document(),
        }
        for crews, rule in pairs
    ]
    assert "resilience indices cannot be compared" in done.stderr


def test_without_json_it_prints_a_table(study_file):
    done = CliRunner().invoke(app, ["sweep", str(study_file), "--ready", "turnover", "--threads", "1"])
    assert done.exit_code == 0, done.output
    assert "Resilience index" in done.stdout and "Average annual loss, AAL (EUR)" in done.stdout
    assert done.stdout.count("±") == 6 * 3 + 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--set FIELD=VALUES"),
        (["--set", "recovery.crews"], "FIELD=VALUE,VALUE"),
        (["--set", "recovery.crews=1,,2"], "no value left empty"),
        (["--set", "recovery.crews=1,0"], r"recovery.crews: is 0.*\(with recovery.crews=0\)"),
        (["--set", "recovery.crews=NaN"], "whole number"),
        (["--set", "recovery.crew=1"], "did you mean 'crews'"),
        (["--set", "crews=1"], "did you mean 'recovery.crews'"),
        (["--set", "plant.equipment[b].fill=0.5"], "did you mean 'B'"),
        (["--set", "plant.equipment[9].fill=0.5"], "position from 0 to 3"),
        (["--set", "plant.flows[*].price=1"], "no entries"),
        (["--set", "recovery.preparation_days.mean=1"], "plain value"),
        (["--set", "plant..name=1"], "not a path"),
        (["--set", "effects.fire_model=aloha,alohaa"], "alohaa"),
        (["--set", "sampling.samples=500,0"], "at least 1"),
        (["--set", "slip_rate_factor=high"], "give a number"),
        (["--set", "recovery.crews=1", "--set", "recovery.crews=2"], "already"),
        (["--ready", "fault_count"], "needs faults"),
        (["--ready", "slip"], "slip_rate"),
    ],
)
def test_a_bad_point_is_refused_before_anything_runs(study_file, monkeypatch, arguments, words):
    monkeypatch.delattr(Sweep, "run")
    with pytest.raises(InputError, match=words):
        CliRunner().invoke(app, ["sweep", str(study_file), *arguments], catch_exceptions=False)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("plant.equipment[B].fill", with_items(BASE, B={"fill": 0.5})),
        ("plant.equipment[1].fill", with_items(BASE, B={"fill": 0.5})),
        ("plant.equipment.B.fill", with_items(BASE, B={"fill": 0.5})),
        ("plant.equipment[*].fill", with_items(BASE, **{name: {"fill": 0.5} for name in "ABCD"})),
        ("plant.equipment[A].water_spray.flux_reduction", with_items(BASE, A={"water_spray": {"flux_reduction": 0.5}})),
        ("policy.share", BASE | {"policy": {"share": 0.5}}),
        (
            "escalation.response_min.sd",
            BASE | {"escalation": {"response_min": {"distribution": "lognormal", "mean": 15, "sd": 0.5}}},
        ),
    ],
)
def test_paths_reach_into_lists_and_through_defaults(field, expected):
    assert study_at(BASE, field, 0.5) == expected


def test_a_number_that_is_one_items_id_and_anothers_position_is_not_guessed():
    study = row_of_tanks()
    study["plant"] = {"equipment": [{"id": name, "x_m": 50 * int(name), "y_m": 0, "diameter_m": 9} for name in "12"]}
    with pytest.raises(InputError, match="position"):
        study_at(study, "plant.equipment[1].fill", 0.5)
    assert study_at(study, 'plant.equipment["1"].fill', 0.5)["plant"]["equipment"][0]["fill"] == 0.5


def test_the_same_horizon_can_be_asked_for_without_changing_the_loss():
    vary = [{"field": "recovery.crews", "values": [1, 4]}]
    (free, _), (pinned, table) = swept(BASE, vary=vary), swept(BASE, vary=vary, same_horizon=True)
    assert [each.resilience.horizon_days for each in pinned] == [free[0].resilience.horizon_days] * 2
    assert [each.annual.loss for each in pinned] == [each.annual.loss for each in free]
    assert not any("horizon" in warning for warning in table.warnings)


def test_derived_fields_do_what_they_say():
    study = near_faults()
    assert [fault["id"] for fault in study_at(study, "fault_count", 2)["trigger"]["faults"]] == ["near", "middle"]
    km_per_degree = 6378.137 * math.pi / 180
    moved = study_at(study, "source_distance_km", 0.5 * km_per_degree)["trigger"]["faults"]
    assert [fault["trace"][0][0] for fault in moved] == pytest.approx([0.5, 0.7, 0.6], abs=1e-4)
    once, twice = swept(study, vary=[{"field": "slip_rate_factor", "values": [1, 2]}])[0]
    assert twice.hazard.annual_rate[:8] == pytest.approx([2 * rate for rate in once.hazard.annual_rate[:8]])
    response = study_at(BASE, "mean_response_min", 30)["escalation"]["response_min"]
    assert (response["mean"], response["sd"]) == (30, 10)
    all_lost = row_of_tanks(10, trigger={"kind": "damage", "probability": dict.fromkeys("ABCD", 1)})
    whole, half = swept(all_lost, vary=[{"field": "restoration_time_factor", "values": [1, 0.5]}])[0]
    assert half.resilience.recovery_days.mean - 30 == pytest.approx((whole.resilience.recovery_days.mean - 30) / 2)


RISES_WITH = {"source_distance", "turnover"}


@pytest.mark.parametrize("name", get_args(ReadySweepName))
def test_each_ready_sweep_shows_the_trend_that_its_paper_reports(name):
    study = near_faults() if name in ("source_distance", "fault_count") else row_of_tanks(4000)
    ready = next(each for each in ready_sweeps(Study.model_validate(study)) if each.name == name)
    field, values = ready.vary[0].field, ready.vary[0].values
    assert ready.unavailable is None
    _, table = swept(study, vary=[{"field": field, "values": [values[0], values[-1]]}], same_horizon=True)
    first, last = (estimate.mean for estimate in table.headlines[0].estimates)
    assert last > first if name in RISES_WITH else last < first
