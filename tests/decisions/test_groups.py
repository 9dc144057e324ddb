"""Measures on a bund's tanks, on the fire water and on a bund itself, against plain runs of plants written by hand."""

import numpy as np
import pytest
import shapely

from knockon.engine.analyses.decisions.appraisal import Appraiser
from knockon.engine.analyses.decisions.measure_effects import MeasureEffects
from knockon.engine.analyses.decisions.scope import ANYWHERE
from knockon.engine.analyses.paired_samples import deaths_in, sample
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.sampling.risk.seeking import seek_accidents
from knockon.engine.sampling.risk.stakes import catalogue_of, stakes_of
from knockon.engine.sampling.run import prepare
from knockon.study.decisions import AppraisalRequest, Measure
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import Study
from support.decisions import appraise, plain_run, two_bunds, with_items, with_people

BASE = with_people(two_bunds())
WEST = list("ABCD")


def without_people(study):
    return {key: part for key, part in study.items() if key != "risk"} | {"plant": study["plant"] | {"population": []}}


def divided_by_hand():
    """The spill stands 0.565 m deep in the whole and 1.070 m in a half, whose wall must hold 110 % of that."""
    study = with_items(BASE, A={"bund": "1"}, B={"bund": "1"}, C={"bund": "2"}, D={"bund": "2"})
    study["plant"]["bunds"][:1] = [
        {"id": name, "outline_m": [[x_m, 0], [x_m + 65, 0], [x_m + 65, 50], [x_m, 50]], "height_m": 1.18}
        for name, x_m in (("1", 0), ("2", 65))
    ]
    return study


@pytest.fixture(scope="module")
def usual():
    return appraise(BASE)


@pytest.fixture(scope="module")
def before():
    return plain_run(BASE)


@pytest.fixture(scope="module")
def deaths_of():
    """In the accidents that a run of the plant as it is seeks out, each worked out from nothing."""
    base = prepare(Study.model_validate(BASE))
    sought = seek_accidents(base, stakes_of(base, catalogue_of(base, Consequences(base.study, base.site, Notes()))))

    def deaths(study):
        prepared = prepare(Study.model_validate(study))
        played = sample(prepared, sought.kept.number, ["event"])
        return sought.happenings.weight @ deaths_in(prepared, played.samples, played.fates["event"])

    return deaths


@pytest.mark.xdist_group("two bunds")
def test_the_usual_measures_come_by_bund(usual, before):
    assert usual.base.deaths.mean == pytest.approx(before.annual.deaths.mean, abs=before.annual.deaths.se)
    labels = {ranked.id: ranked.label for ranked in usual.measures}
    assert {name for name in labels if name.startswith("fireproofing")} == {
        "fireproofing:A+B+C+D",
        "fireproofing:E+F",
        "fireproofing:S",
    }
    assert labels["anchor:A+B+C+D"] == "Anchor the 4 tanks in bund West"
    assert (labels["divide_bund:West"], labels["harden_fire_water"]) == ("Divide bund West", "Harden the fire water")


@pytest.mark.xdist_group("two bunds")
@pytest.mark.parametrize(
    ("name", "by_hand"),
    [
        ("anchor:A+B+C+D", with_items(BASE, **{name: {"anchored": True} for name in WEST})),
        ("lower_fill:E+F", with_items(BASE, E={"fill": 0.5}, F={"fill": 0.5})),
        ("strengthen_roof:E+F", with_items(BASE, **{name: {"roof_strengthened": True} for name in "EF"})),
        ("fireproofing:A+B+C+D", with_items(BASE, **{name: {"fireproofing_min": 60} for name in WEST})),
        ("water_spray:S", with_items(BASE, S={"water_spray": {}})),
        ("harden_fire_water", BASE | {"escalation": {"fire_water_fails_g": 0.68}}),
        ("divide_bund:West", divided_by_hand()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_gain_is_the_difference_of_two_plain_runs(usual, before, deaths_of, name, by_hand):
    gain, after = (
        next(ranked.gain for ranked in usual.measures if ranked.id == name),
        plain_run(without_people(by_hand)),
    )
    assert gain.loss.mean == pytest.approx(before.annual.loss.total.mean - after.annual.loss.total.mean, rel=1e-4)
    assert gain.loss.mean > 0 or name == "water_spray:S"
    assert gain.deaths.mean == pytest.approx(deaths_of(BASE) - deaths_of(by_hand), rel=1e-3, abs=1e-8)
    assert gain.deaths.mean > 1e-4 or name not in ("anchor:A+B+C+D", "divide_bund:West")


@pytest.mark.parametrize("rule", ["thermal", "timed"])
def test_the_samples_that_a_measure_skips_could_not_have_changed_in_any_world(rule, monkeypatch):
    study = two_bunds(1000, uncertainty={}, escalation={"rule": rule})
    measures = [
        {"kind": "anchor", "items": ["E", "F"]},
        {"kind": "faster_response"},
        {"kind": "divide_bund", "bund": "West"},
    ]

    def figures():
        ranked = appraise(study, measures=measures).measures
        return [(each.gain.loss.mean, each.benefit_cost_range.p95) for each in ranked]

    skipping = figures()
    monkeypatch.setattr(MeasureEffects, "scope_of", lambda *_: ANYWHERE)
    assert np.array(skipping) == pytest.approx(np.array(figures()), rel=1e-4)


def test_the_least_costly_groups_of_a_large_plant_are_weighed_as_one_and_no_item_is_left_out():
    equipment = [{"id": f"T{at}", "x_m": 200 * (at // 2), "y_m": 30 * (at % 2), "diameter_m": 20} for at in range(28)]
    study = two_bunds(100, plant={"equipment": equipment}, escalation={"rule": "none"})
    appraiser = Appraiser(Study.model_validate(study), AppraisalRequest())
    anchors = [measure.items for measure in appraiser.measures if measure.kind == "anchor"]
    assert sorted(map(len, anchors)) == [2] * 10 + [8]
    assert {name for group in anchors for name in group} == {item["id"] for item in equipment}


def test_a_group_costs_what_its_items_do_and_a_listed_item_leaves_it():
    study = two_bunds(100, escalation={"rule": "none"})
    listed = appraise(study, measures=[{"kind": "anchor", "item": "B"}], with_usual=True)
    by_id = {ranked.id: ranked for ranked in listed.measures}
    assert by_id["anchor:A+C+D"].label == "Anchor 3 of the 4 tanks in bund West"
    assert by_id["anchor:A+C+D"].cost == pytest.approx(3 * by_id["anchor:B"].cost, rel=0.01)


@pytest.mark.parametrize(("sections", "asked"), [({"format": 1}, {}), ({}, {"grouped": False})])
def test_single_items_are_still_to_be_had_and_are_what_a_study_of_the_first_release_gets(sections, asked):
    appraisal = appraise(two_bunds(100, escalation={"rule": "none"}, **sections), **asked)
    assert {f"anchor:{name}" for name in "ABCDEF"} <= {ranked.id for ranked in appraisal.measures}
    assert not any(ranked.measure.items for ranked in appraisal.measures)


def test_dividing_an_estimated_bund_keeps_its_ground_and_moves_no_other():
    document = with_items(two_bunds(), **{name: {"bund": None} for name in "ABCDEF"})
    study = Study.model_validate(document | {"plant": document["plant"] | {"bunds": []}})
    site = resolve(study, Notes())
    divide = Measure(kind="divide_bund", bund=site[0].bund.id)
    changed = resolve(MeasureEffects(study, site, 500).study_with([divide]), Notes())
    assert changed[0].bund == changed[1].bund != changed[2].bund == changed[3].bund
    halves = shapely.union_all([shapely.Polygon(changed[at].bund.outline_m) for at in (0, 2)])
    assert halves.symmetric_difference(shapely.Polygon(site[0].bund.outline_m)).area < 1
    assert changed[4:] == site[4:]


@pytest.mark.parametrize(
    ("measures", "words"),
    [
        ([{"kind": "anchor", "items": ["A", "b"]}], r"measures\[0\].items\[1\].*did you mean 'B'"),
        ([{"kind": "anchor", "items": ["A", "B"]}, {"kind": "anchor", "item": "B"}], "repeats.*anchor:B"),
        ([{"kind": "anchor", "items": ["A", "B"], "item": "C"}], "keep one of the two"),
        ([{"kind": "strengthen_roof", "items": ["A", "S"]}], "for S, it has no floating roof"),
        ([{"kind": "divide_bund"}], "name the bund"),
        ([{"kind": "divide_bund", "bund": "west"}], "did you mean 'West'"),
        ([{"kind": "repair_crew", "items": ["A", "B"]}], "does not belong to repair_crew"),
    ],
)
def test_a_group_that_cannot_be_weighed_is_refused(measures, words):
    with pytest.raises(InputError, match=words):
        appraise(two_bunds(), measures=measures)


def test_a_bund_is_not_divided_where_its_walls_would_have_to_tower():
    study = with_items(two_bunds(), E={"height_m": 20}, F={"height_m": 20})
    study["plant"]["bunds"][1]["height_m"] = 2.2
    with pytest.raises(InputError, match="walls of at most 3.2 m"):
        appraise(study, measures=[{"kind": "divide_bund", "bund": "East"}])
