"""Seeking out the deadly accidents must change nothing but the error, and must state that error truly."""

import copy
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

import knockon
from knockon.engine.analyses.paired_samples import Weights, deaths_in, event_flags, sample
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.sampling.risk.assess import deaths_among_people
from knockon.engine.sampling.risk.seeking import seek_accidents
from knockon.engine.sampling.risk.stakes import catalogue_of, stakes_of
from knockon.engine.sampling.run import prepare
from knockon.study.notes import Notes
from knockon.study.study import Study
from support.physics import tank
from support.studies import example_study

CREW = {"name": "Crew", "x_m": 0, "y_m": 0, "people_day": 10}


def lone_tank(trigger, samples=20_000, **more):
    return {
        "plant": {"equipment": [tank("T", **more)], "population": [CREW]},
        "trigger": trigger,
        "risk": {"cells": 10, "points": [{"name": "Inside", "x_m": 0, "y_m": 0}]},
        "sampling": {"samples": samples},
    }


def test_a_rare_fire_kills_as_often_as_its_fragility_and_event_tree_say():
    leak = {"probability": 0.5, "mode": "instantaneous", "outcomes": {"pool_fire": 0.01}}
    state = {"state": "burst", "median_g": 1.0, "beta": 0.5, "repair_days": 9, "repair_cost": 9, "releases": [leak]}
    study = lone_tank({"kind": "shaking", "pga_g": 0.5}, fragility="own") | {"fragilities": {"own": [state]}}
    people = knockon.run(study, threads=1)["people"]
    chance = norm.cdf(math.log(0.5) / 0.5) * 0.5 * 0.01
    assert people["deaths"]["mean"] == pytest.approx(10 * chance, abs=3 * people["deaths"]["se"])
    assert people["deaths"]["se"] < 0.25 * 10 * math.sqrt(chance / 20_000)  # that of plain sampling
    assert people["fn_curve"]["frequency"][-1] == pytest.approx(people["deaths"]["mean"] / 10)


@pytest.mark.parametrize("samples", [1, 3000])
def test_what_is_certain_stays_certain(samples):
    people = knockon.run(lone_tank({"kind": "damage", "probability": {"T": 1}}, samples), threads=1)["people"]
    assert people["deaths"] == pytest.approx({"mean": 10, "se": 0}, abs=1e-4)
    assert people["death_probability"]["points"][0]["risk"] == pytest.approx({"mean": 1, "se": 0}, abs=1e-5)


def test_a_charge_kills_in_samples_that_damage_nothing():
    study = lone_tank({"kind": "blast", "x_m": 5000, "y_m": 0, "tnt_kg": 1000}, 500)
    study["plant"]["population"] = [CREW | {"x_m": 5010}]
    assert knockon.run(study, threads=1)["people"]["deaths"]["mean"] == pytest.approx(10)


@pytest.mark.parametrize(
    "trigger",
    [{"kind": "shaking", "pga_g": 0.001}, {"kind": "hazard_curve", "pga_g": [0.1, 0.2], "annual_rate": [0, 0]}],
)
def test_where_nothing_happens_nobody_dies(trigger):
    results = knockon.run(lone_tank(trigger, 500), threads=1)
    assert (results.get("annual") or results["people"])["deaths"] == {"mean": 0, "se": 0}


def test_a_small_pilot_does_not_starve_the_mild_shaking_in_which_it_met_nothing():
    leak = {"probability": 0.5, "mode": "instantaneous", "outcomes": {"pool_fire": 0.01}}
    state = {"state": "burst", "median_g": 1.0, "beta": 0.5, "repair_days": 9, "repair_cost": 9, "releases": [leak]}
    curve = {"kind": "hazard_curve", "pga_g": [0.01, 10], "annual_rate": [1, 1e-6]}
    study = lone_tank(curve, 2000, fragility="own") | {"fragilities": {"own": [state]}}
    prepared = prepare(Study.model_validate(study | {"escalation": {"rule": "none"}}))
    sought = seek_accidents(
        prepared, stakes_of(prepared, catalogue_of(prepared, Consequences(prepared.study, prepared.site, Notes())))
    )
    assert sought.samples.min() > 0.5 * sought.samples.mean()


@pytest.fixture(scope="module")
def spheres():
    """The terminal's two spheres and two of its gasoline tanks, whose clouds reach its neighbours in some winds."""
    study = example_study("coastal_terminal")
    study["plant"]["equipment"] = [each for each in study["plant"]["equipment"] if each["id"][3:] in "201 202 801 802"]
    study["plant"]["bunds"] = study["plant"]["bunds"][1:2]
    prepared = prepare(Study.model_validate(study | {"sampling": {"samples": 3000}}))
    catalogue = catalogue_of(prepared, Consequences(prepared.study, prepared.site, Notes()))
    return prepared, catalogue, stakes_of(prepared, catalogue)


def sought_with(seed, prepared, catalogue, stakes):
    tables, study = copy.deepcopy(prepared.tables), prepared.study
    tables.settings["seed"] = seed
    study = study.model_copy(update={"sampling": study.sampling.model_copy(update={"seed": seed})})
    sought = seek_accidents(replace(prepared, study=study, tables=tables), stakes)
    return sought, catalogue.dangers(prepared.consequences.effect_tables.weather, sought.happenings)


def test_many_seeds_agree_with_a_long_plain_run_and_scatter_as_stated(spheres):
    prepared, estimates = spheres[0], []
    for seed in range(2, 42):
        sought, dangers = sought_with(seed, *spheres)
        estimates.append(sought.estimate(deaths_among_people(dangers, prepared.study, prepared.site, Notes(), 40)))
    means, stated = np.array([each.mean for each in estimates]), math.sqrt(np.mean([each.se**2 for each in estimates]))
    assert means.std(ddof=1) == pytest.approx(stated, rel=0.3)

    plain = sample(prepared, np.arange(500_000), ["event"])
    harms, deaths = event_flags(prepared, "harms")[plain.fates["event"]].any(axis=1), np.zeros(500_000)
    deaths[harms] = deaths_in(prepared, plain.samples[harms], plain.fates["event"][harms])
    long_run = Weights.of_year(prepared, plain.samples).estimate(deaths)
    assert long_run.se < 0.04 * long_run.mean
    assert means.mean() == pytest.approx(long_run.mean, abs=3 * math.hypot(long_run.se, stated / math.sqrt(40)))
    assert stated < 0.4 * long_run.se * math.sqrt(500_000 / 3000)


def test_far_heat_from_a_tile_s_corners_hardly_moves_the_map():
    tanks = [tank(f"T{at}", 70 * (at % 8), y_m=70 * (at // 8), diameter_m=24) for at in range(48)]
    study = {"plant": {"equipment": tanks}, "trigger": {"kind": "shaking", "pga_g": 1.5}, "risk": {}}
    prepared = prepare(Study.model_validate(study | {"sampling": {"samples": 100}}))
    catalogue = catalogue_of(prepared, Consequences(prepared.study, prepared.site, Notes()))
    _, dangers = sought_with(1, prepared, catalogue, stakes_of(prepared, catalogue))
    places_m = np.random.default_rng(1).uniform(-500, 1000, (6000, 2))
    quick, exact = (each.individual_risk(places_m).risk for each in (dangers, replace(dangers, far_kw_m2=0)))
    assert (quick != exact).any()
    assert quick == pytest.approx(exact, rel=0.02, abs=1e-7)
