import numpy as np
import pytest

from knockon.engine.analyses.decisions.critical import CriticalEquipment, without_circles
from knockon.study.decisions import PairedRequest
from knockon.study.study import Study
from support.decisions import plain_run, row_of_tanks, with_items, with_people


def rank(study):
    ranking = CriticalEquipment(Study.model_validate(study), PairedRequest())
    return ranking.finish([ranking.assess(part) for part in range(ranking.part_count)])


@pytest.mark.parametrize("rule", ["timed", "probit", "levels"])
def test_a_chain_tells_the_tank_that_starts_a_fire_from_those_that_pass_it_on(rule):
    """A burns once in a hundred years and sets B alight, B does the same to C, and D stands apart."""
    burns = [{"probability": 1, "mode": "instantaneous", "outcomes": {"pool_fire": 1}}]
    study = row_of_tanks(
        200,
        trigger={"kind": "damage", "probability": {"A": 1}, "annual_rate": 0.01},
        escalation={"rule": rule, "response_min": None, "ignition_probability": 1, "releases": burns},
    )
    study["plant"] |= {"heat_flux_kw_m2": {"A": {"B": 5000}, "B": {"C": 5000}}, "margin_per_day": 0}
    costs = {"A": 100, "B": 2000, "C": 30_000, "D": 400_000}
    ranking = rank(
        with_items(study, **{name: {"rebuild_cost": cost, "price_per_m3": 0} for name, cost in costs.items()})
    )
    found = [
        (
            item.id,
            item.role,
            *(round(each.mean, 9) for each in (item.gain.loss, item.starts, item.passes_on, item.first_fires)),
        )
        for item in ranking.equipment
    ]
    assert found == [
        ("A", "starts", 321, 0.02, 0, 0.01),
        ("B", "passes_on", 320, 0, 0.01, 0),
        ("C", "neither", 300, 0, 0, 0),
        ("D", "neither", 0, 0, 0, 0),
    ]


def test_the_gain_is_that_of_a_plain_run_in_which_the_item_is_too_strong_to_fail():
    study = with_people(row_of_tanks(escalation={"blast_resistance_kpa": 1e9}))
    study["fragilities"] = {"rock": [{"state": "failed", "median_g": 1e4, "beta": 0.01}]}
    spray = {"flux_reduction": 1, "failure_probability": 0, "earthquake_failure_probability": 0}
    before, after = plain_run(study), plain_run(with_items(study, B={"fragility": "rock", "water_spray": spray}))
    first = rank(study).equipment[0]
    assert (first.id, after.equipment["B"].damaged.mean) == ("B", 0)
    assert first.gain.loss.mean == pytest.approx(before.annual.loss.total.mean - after.annual.loss.total.mean)
    assert first.gain.resilience.mean == pytest.approx(after.resilience.index.mean - before.resilience.index.mean)
    assert first.gain.deaths.mean == pytest.approx(before.annual.deaths.mean - after.annual.deaths.mean, rel=0.05)


def test_an_item_that_cannot_fail_withstands_a_blast_too():
    study = row_of_tanks(500, trigger={"kind": "blast", "x_m": 0, "y_m": 15, "tnt_kg": 500})
    study["plant"] = {"equipment": study["plant"]["equipment"][:1]}
    ranking = rank(study)
    assert ranking.per == "event" and ranking.base.loss.mean > 0
    assert ranking.equipment[0].gain.loss.mean == pytest.approx(ranking.base.loss.mean)


def test_of_a_large_plant_the_costliest_items_are_ranked_and_that_is_said(monkeypatch):
    monkeypatch.setattr("knockon.engine.analyses.decisions.critical.MOST_RANKED", 2)
    ranking = rank(row_of_tanks())
    assert [item.id for item in ranking.equipment] == ["B", "C"]
    assert "2 costliest of the 4" in ranking.warnings[0]


def chlorine_sphere():
    study = with_people(row_of_tanks(200, trigger={"kind": "damage", "probability": {"A": 1}, "annual_rate": 1e-4}))
    sphere = {"id": "A", "kind": "pressurised_tank", "x_m": 0, "y_m": 0, "volume_m3": 3000, "substance": "chlorine"}
    study["plant"] = {"equipment": [sphere], "population": study["plant"]["population"]}
    return study | {"weather": {"wind_speed_m_s": 1.5, "stability": "F"}}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (chlorine_sphere(), "A toxic cloud still kills"),
        (row_of_tanks(trigger={"kind": "damage", "probability": {"A": 1}, "annual_rate": 3}), "Repairs would go on"),
    ],
)
def test_a_ranking_warns_of_what_a_run_of_the_same_study_does(study, words):
    (warning,) = [warning for warning in plain_run(study).warnings if words in warning]
    assert warning in rank(study).warnings


def test_a_vessel_that_is_wrecked_by_what_it_set_off_starts_that_chain():
    cause, level = np.array([[2, 0, 1, 1], [-1, 0, 1, 2]]), np.array([[0, 1, 2, 0], [0, 0, 1, 2]])
    assert without_circles(cause, level).tolist() == [[-1, 0, 1, 1], [-1, 0, 1, 2]]
