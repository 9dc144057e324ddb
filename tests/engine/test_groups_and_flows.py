"""A large plant's chains by bund, and each flow's own curve."""

from collections import Counter

import numpy as np
import pytest

import knockon
from support.studies import assert_agrees, case, study_of, tank, tanks

NAMES = [f"{bund}{number}" for bund in "ABCDE" for number in (1, 2, 3)]
BUNDS = [
    {"id": name, "x_m": 60 + 180 * at, "y_m": 0, "diameter_m": 170, "height_m": 1} for at, name in enumerate("ABCDE")
]


def farm(trigger, heats, samples, **escalation):
    """Five bunds of three tanks, and a lone tank that is called as one of the bunds."""
    equipment = [item | {"bund": item["id"][0]} for item in tanks(NAMES)] + [tank("E", 2000)]
    plant = {"bunds": BUNDS, "heat_flux_kw_m2": heats}
    escalation = {"rule": "timed", "response_min": None} | escalation
    return study_of(equipment, trigger, plant=plant, samples=samples, escalation=escalation)


def test_each_start_has_its_own_chance_whatever_else_burns():
    # A1 and A2 each ignite A3, but only A2 heats B1, which ignites C1. D1 takes the lone tank, and E1 nothing.
    pairs = {"A1": ["A3"], "A2": ["A3", "B1"], "B1": ["C1"], "D1": ["E"]}
    heats = {source: dict.fromkeys(targets, 50) for source, targets in pairs.items()}
    chances = {"A1": 0.5, "A2": 0.4, "B1": 0.25, "D1": 0.2, "E1": 0.9}
    found = knockon.run(farm({"kind": "damage", "probability": chances, "annual_rate": 0.01}, heats, 20_000))
    a, b, d = found["chain_groups"]["groups"]

    assert [a["start"], b["start"], d["start"]] == ["A", "B", "D"]
    assert_agrees(a["probability"], 1 - 0.5 * 0.6)
    assert_agrees(a["annual_rate"], 0.01 * 0.7)
    for beyond in (a["leaves"], a["takes"]["B"], a["takes"]["C"]):
        assert_agrees(beyond, 0.4 * 0.75)  # where B1 burns from the start, the chain is its own
    assert_agrees(b["takes"]["C"], 0.25)
    assert_agrees(d["takes"]["E (item)"], 0.2)
    assert [(len(group["takes"]), group["farther"]["mean"]) for group in (a, b, d)] == [(2, 0), (1, 0), (1, 0)]
    assert found["chain_groups"]["bunds"]["E (item)"] == ["E"]


def test_bunds_beyond_the_sixteen_nearest_are_counted_together():
    heats = {"T0": {"T16": 50, "T17": 50, "T19": 50}}
    trigger, escalation = {"kind": "damage", "probability": {"T0": 0.5}}, {"rule": "timed", "response_min": None}
    row = tanks(f"T{at}" for at in range(20))
    study = study_of(row, trigger, plant={"heat_flux_kw_m2": heats}, samples=2000, escalation=escalation)
    [group] = knockon.run(study)["chain_groups"]["groups"]
    assert list(group["takes"]) == ["T16"]
    assert_agrees(group["farther"], 0.5)
    assert knockon.replay(study, group["sample"])["chain"].startswith("(0):[T0]-(1)")


def test_the_groups_are_those_of_the_replayed_samples():
    heats = {
        one: {other: 14 for other in NAMES[max(at - 2, 0) : at + 3] if other != one} for at, one in enumerate(NAMES)
    }
    response = {"distribution": "lognormal", "mean": 15, "sd": 10}
    study = farm({"kind": "damage", "probability": dict.fromkeys(NAMES, 0.1)}, heats, 40, response_min=response)
    counted = Counter()
    for sample in range(40):
        causes = {
            event["item"]: event["cause"] for event in knockon.replay(study, sample)["events"] if event.get("cause")
        }
        pairs = set()
        for item, first in causes.items():
            while first in causes:
                first = causes[first]
            pairs |= {(first[0], "any"), (first[0], item[0])} - {(first[0], first[0])}
        counted.update(pairs)

    groups = knockon.run(study)["chain_groups"]["groups"]
    found = {
        (group["start"], bund): 40 * chance["mean"]
        for group in groups
        for bund, chance in ({"any": group["probability"]} | group["takes"]).items()
    }
    assert len(counted) > 12 and found == pytest.approx(dict(counted))


def test_each_flow_comes_back_when_its_own_items_do():
    equipment = [tank("A", rebuild_days=20), tank("B", 60, rebuild_days=50), tank("C", 120, rebuild_days=80)]
    stages = {"one": {"kind": "series", "equipment": ["A"]}, "two": {"kind": "parallel", "equipment": ["B", "C"]}}
    flows = [{"name": name, "output_per_day": 1, "stages": [stage]} for name, stage in stages.items()]
    trigger = {"kind": "damage", "probability": {"A": 0.3, "B": 1, "C": 1}}
    recovery = {"crews": None, "preparation_days": 0, "horizon_days": 100}
    found = knockon.run(study_of(equipment, trigger, plant={"flows": flows}, samples=10_000, recovery=recovery))

    days = np.array(found["resilience"]["curve"]["days"])
    one, two = found["resilience"]["flows"]
    assert (one["name"], two["name"]) == ("one", "two")
    assert one["mean"] == pytest.approx(np.where(days < 20, 0.7, 1), abs=0.02)
    assert two["mean"] == pytest.approx(0.5 * (days >= 50) + 0.5 * (days >= 80))


@pytest.mark.parametrize(("name", "slack"), [("carbon_black_05g", 1e-8), ("carbon_black_annual", 1e-3)])
def test_the_flows_by_their_output_make_the_plants_curve(name, slack):
    study = case(name, sampling={"samples": 20_000})
    resilience = knockon.run(study)["resilience"]
    outputs = [flow["output_per_day"] for flow in study["plant"]["flows"]]
    whole = np.average([flow["mean"] for flow in resilience["flows"]], axis=0, weights=outputs)
    assert min(whole) < 0.95 and whole == pytest.approx(resilience["curve"]["mean"], abs=slack)
