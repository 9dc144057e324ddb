"""Each gain is held against the difference of two plain runs, whose variant is written out by hand."""

import math
from dataclasses import fields
from statistics import NormalDist, fmean, stdev

import pytest

from knockon.engine.analyses.decisions.measure_effects import MeasureEffects
from knockon.study.decisions import ITEM_KINDS, PLANT_KINDS, Measure
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import Study
from support.decisions import appraise, plain_run, row_of_tanks, with_items, with_people

BASE = row_of_tanks()
ANCHOR_B = {"kind": "anchor", "item": "B"}


def one_tank(**fields):
    """It fails with Φ(ln(0.4 / 0.5) / 0.6), a hundredth of the years, and then costs a million."""
    state = {"state": "failed", "repair_cost": 1e6, "repair_days": 100} | (fields or {"median_g": 0.5, "beta": 0.6})
    return {
        "plant": {"equipment": [{"id": "T", "x_m": 0, "y_m": 0, "diameter_m": 20, "fragility": "own"}]},
        "fragilities": {"own": [state]},
        "trigger": {"kind": "shaking", "pga_g": 0.4, "annual_rate": 0.01},
    }


@pytest.mark.parametrize(
    ("measure", "by_hand"),
    [
        (ANCHOR_B, with_items(BASE, B={"fragility": "hazus_tank_anchored"})),
        ({"kind": "lower_fill", "item": "B", "fill": 0.3}, with_items(BASE, B={"fill": 0.3})),
        ({"kind": "fireproofing", "item": "C"}, with_items(BASE, C={"fireproofing_min": 60})),
        ({"kind": "water_spray", "item": "C"}, with_items(BASE, C={"water_spray": {}})),
        (
            {"kind": "faster_response", "time_factor": 0.2},
            row_of_tanks(escalation={"response_min": {"distribution": "lognormal", "mean": 3, "sd": 1}}),
        ),
        ({"kind": "spare_storage"}, row_of_tanks(recovery={"spare_m3": 2500})),
    ],
    ids=lambda value: value.get("kind", ""),
)
def test_a_gain_is_the_difference_of_two_plain_runs(measure, by_hand):
    before, after = plain_run(BASE), plain_run(by_hand)
    appraisal = appraise(BASE, measures=[measure])
    gain = appraisal.measures[0].gain
    assert gain.loss.mean > 0
    assert gain.loss.mean == pytest.approx(before.annual.loss.total.mean - after.annual.loss.total.mean)
    assert gain.resilience.mean == pytest.approx(after.resilience.index.mean - before.resilience.index.mean, abs=1e-12)
    assert dict(appraisal.base.loss) == pytest.approx(dict(before.annual.loss.total))
    assert dict(appraisal.base.resilience) == pytest.approx(dict(before.resilience.index))


def test_a_crew_is_judged_over_the_same_horizon_and_to_full_recovery():
    before = plain_run(BASE)
    free = plain_run(row_of_tanks(recovery={"crews": 2}))
    pinned = plain_run(row_of_tanks(recovery={"crews": 2, "horizon_days": before.resilience.horizon_days}))
    assert free.resilience.horizon_days < 0.7 * before.resilience.horizon_days
    gain = appraise(BASE, measures=[{"kind": "repair_crew"}]).measures[0].gain
    assert gain.resilience.mean == pytest.approx(pinned.resilience.index.mean - before.resilience.index.mean)
    assert gain.loss.mean == pytest.approx(before.annual.loss.total.mean - free.annual.loss.total.mean)


@pytest.mark.parametrize(
    "curve", [{"median_g": 0.5, "beta": 0.6}, {"k1": 5 - math.log(50) / 0.6, "k2": 1 / 0.6}], ids=["median", "probit"]
)
def test_benefit_over_cost_in_closed_form(curve):
    measure = {"kind": "anchor", "item": "T", "strength_factor": 2, "cost": 20_000, "annual_cost": 100}
    ranked = appraise(one_tank(**curve), measures=[measure], discount_rate=0.05, life_years=20).measures[0]
    saved = NormalDist().cdf(math.log(0.4 / 0.5) / 0.6) - NormalDist().cdf(math.log(0.4 / 1.0) / 0.6)
    years = sum(1.05**-year for year in range(1, 21))
    assert ranked.gain.loss.se == pytest.approx(1e4 * math.sqrt(saved * (1 - saved) / 20_000), rel=0.02)
    assert ranked.present_cost == pytest.approx(20_000 + 100 * years)
    ratio = ranked.benefit_cost_ratio
    assert ratio.mean == pytest.approx(1e4 * saved * years / (20_000 + 100 * years), abs=4 * ratio.se)
    assert ranked.cost_basis is None


def test_the_paired_error_is_true_and_several_times_smaller_than_that_of_independent_runs():
    fireproofed, seeds = {"C": {"fireproofing_min": 60}}, range(1, 41)
    measures = [{"kind": "fireproofing", "item": "C"}]
    paired = [appraise(row_of_tanks(4000, seed), measures=measures) for seed in seeds]
    gains = [each.measures[0].gain.loss for each in paired]
    unrelated = [plain_run(with_items(row_of_tanks(4000, 100 + seed), **fireproofed)) for seed in seeds]
    independent = [
        one.base.loss.mean - other.annual.loss.total.mean for one, other in zip(paired, unrelated, strict=True)
    ]
    scatter = stdev(gain.mean for gain in gains)
    # The scatter of 40 values is itself uncertain by 11 %.
    assert fmean(gain.se for gain in gains) == pytest.approx(scatter, rel=0.33)
    assert stdev(independent) > 4 * scatter


def test_lives_saved_agree_with_two_plain_runs_and_can_be_given_a_value():
    study = with_people(row_of_tanks())
    before, after = plain_run(study), plain_run(with_items(study, B={"fragility": "hazus_tank_anchored"}))
    appraisal = appraise(study, measures=[ANCHOR_B, {"kind": "repair_crew"}], value_per_life=5e6, discount_rate=0)
    anchor, crew = sorted(appraisal.measures, key=lambda ranked: ranked.id)
    assert anchor.gain.deaths.mean > 3 * anchor.gain.deaths.se
    assert anchor.gain.deaths.mean == pytest.approx(before.annual.deaths.mean - after.annual.deaths.mean, rel=0.05)
    assert anchor.present_benefit.mean == pytest.approx(30 * (anchor.gain.loss.mean + 5e6 * anchor.gain.deaths.mean))
    assert dict(crew.gain.deaths) == {"mean": 0, "se": 0}


@pytest.mark.parametrize("kind", [*ITEM_KINDS, *PLANT_KINDS])
def test_no_measure_moves_an_estimated_value(kind):
    study = Study.model_validate(BASE | {"defaults": "best_estimate"})
    site = resolve(study, Notes())
    measure = Measure(kind=kind, item="B" if kind in ITEM_KINDS else None)
    changed = resolve(MeasureEffects(study, site, 500).study_with([measure]), Notes())
    moved = {
        (old.id, field.name)
        for old, new in zip(site, changed, strict=True)
        for field in fields(old)
        if getattr(old, field.name) != getattr(new, field.name)
    }
    meant = {
        "anchor": ["anchored"],
        "lower_fill": ["fill", "fills"],
        "strengthen_roof": ["sloshing"],
        "fireproofing": ["fireproofing_min"],
        "water_spray": ["water_spray"],
    }
    assert moved == {("B", field) for field in meant.get(kind, [])}


def test_the_usual_measures_are_those_that_can_act_and_their_costs_are_called_judgements():
    study = with_items(row_of_tanks(200), A={"fragility": "hazus_tank_anchored", "fill": 0.4, "water_spray": {}})
    appraisal = appraise(study, measures=[ANCHOR_B | {"cost": 1}], with_usual=True)
    by_id = {ranked.id: ranked for ranked in appraisal.measures}
    assert {name for name in by_id if name.endswith(":A")} == {"fireproofing:A"}
    assert {ranked.measure.kind for ranked in appraisal.measures} == {*ITEM_KINDS, *PLANT_KINDS} - {
        "strengthen_roof",
        "harden_fire_water",
    }
    assert appraisal.measures[0].id == "anchor:B" and appraisal.measures[0].cost_basis is None
    assert all(ranked.cost_basis.startswith("Our judgement") for ranked in appraisal.measures[1:])
    assert {"measures.cost", "discount_rate", "life_years"} <= {each.field for each in appraisal.assumptions}


def test_a_process_unit_can_be_anchored_unless_it_is_already():
    study = one_tank() | {"escalation": {"rule": "none"}}
    study["plant"]["equipment"][0]["kind"] = "process_unit"
    [ranked] = appraise(study).measures
    saved = NormalDist().cdf(math.log(0.4 / 0.5) / 0.6) - NormalDist().cdf(math.log(0.4 / 0.625) / 0.6)
    assert ranked.gain.loss.mean == pytest.approx(1e4 * saved, abs=4 * ranked.gain.loss.se)
    with pytest.raises(InputError, match="none of the usual measures"):
        appraise(with_items(study, T={"fragility": "hazus_refinery_anchored"}))


def test_without_a_rate_gains_are_for_one_event_and_have_no_ratio():
    appraisal = appraise(row_of_tanks(trigger={"kind": "shaking", "pga_g": 0.5}), measures=[ANCHOR_B], budget=1e9)
    assert (appraisal.per, appraisal.proposal.goal, appraisal.proposal.measure_ids) == ("event", "loss", ["anchor:B"])
    assert appraisal.measures[0].benefit_cost_ratio is None


def test_costs_in_euros_are_never_passed_off_as_another_currency():
    study = with_items(row_of_tanks(200), **{name: {"rebuild_cost": 1e8} for name in "ABCD"})
    study["plant"]["currency"] = "JPY"
    with pytest.raises(InputError, match="currency_per_eur"):
        appraise(study, measures=[{"kind": "repair_crew"}])
    study["plant"]["currency_per_eur"] = 160
    assert appraise(study, measures=[{"kind": "repair_crew"}]).measures[0].annual_cost == 3_200_000


@pytest.mark.parametrize(
    ("sections", "asked", "words"),
    [
        ({}, {"measures": [{"kind": "anchor", "item": "b"}]}, r"measures\[0\].item.*did you mean 'B'"),
        ({}, {"measures": [{"kind": "anchor"}]}, "name the item"),
        ({}, {"measures": [ANCHOR_B | {"added_min": 5}]}, "does not belong to anchor"),
        ({}, {"measures": [ANCHOR_B, ANCHOR_B]}, "repeats an earlier"),
        ({}, {"measures": [{"kind": "lower_fill", "item": "A", "fill": 0.9}]}, "fill is 0.8 already"),
        ({"escalation": {"rule": "levels"}}, {"measures": [{"kind": "faster_response"}]}, "has no clock"),
        ({"recovery": {"crews": None}}, {"measures": [{"kind": "repair_crew"}]}, "at once already"),
        ({}, {"goal": "lives"}, "no population"),
        ({"trigger": {"kind": "shaking", "pga_g": 0.3}}, {"goal": "net_benefit"}, "annual_rate"),
    ],
)
def test_what_cannot_be_appraised_is_refused(sections, asked, words):
    with pytest.raises(InputError, match=words):
        appraise(row_of_tanks(**sections), **asked)


@pytest.mark.parametrize("defaults", ["best_estimate", "screening"])
@pytest.mark.parametrize("name", ["self-anchored", "Self anchored", "un-anchored", "not_anchored"])
def test_a_self_anchored_tank_is_offered_anchors(name, defaults):
    study = {
        "defaults": defaults,
        "plant": {"equipment": [{"id": "T", "x_m": 0, "y_m": 0, "volume_m3": 5000, "fragility": name}]},
        "fragilities": {name: [{"state": "failed", "median_g": 0.4, "beta": 0.6}]},
        "trigger": {"kind": "shaking", "pga_g": 0.4, "annual_rate": 0.01},
        "escalation": {"rule": "none"},
        "sampling": {"samples": 4000},
    }
    anchor = next(ranked for ranked in appraise(study).measures if ranked.id == "anchor:T")
    # 19.6 years of 1 % times the chance saved, over a cost of 5 %.
    exact = 19.6 * 0.01 * (0.5 - NormalDist().cdf(-math.log(1.7) / 0.6)) / 0.05
    assert anchor.benefit_cost_ratio.mean == pytest.approx(exact, abs=4 * anchor.benefit_cost_ratio.se)


def test_anchors_that_only_a_name_speaks_of_are_reported_and_the_item_has_the_last_word():
    study = with_items(row_of_tanks(100, escalation={"rule": "none"}), A={"fragility": "anchored"})
    study = with_items(study, B={"fragility": "anchored", "anchored": False})
    appraisal = appraise(study | {"fragilities": {"anchored": [{"state": "failed", "median_g": 0.4, "beta": 0.6}]}})
    assert {"anchor:A", "anchor:B"} & {ranked.id for ranked in appraisal.measures} == {"anchor:B"}
    assert any("No anchors were weighed for A:" in warning for warning in appraisal.warnings)


@pytest.mark.parametrize(
    ("kind", "by_hand"),
    [("anchor", {"anchored": True}), ("lower_fill", {"fill": 0.5}), ("strengthen_roof", {"roof_strengthened": True})],
)
def test_measures_on_a_tank_act_through_its_own_model(kind, by_hand):
    study = row_of_tanks(defaults="best_estimate", escalation={"rule": "none"})
    study["trigger"] |= {"basin_factor": 3}
    (ranked,) = appraise(study, measures=[{"kind": kind, "item": "B"}]).measures
    before, after = (plain_run(each).annual.loss.total.mean for each in (study, with_items(study, B=by_hand)))
    assert ranked.gain.loss.mean == pytest.approx(before - after) and before - after > 0.01 * before
