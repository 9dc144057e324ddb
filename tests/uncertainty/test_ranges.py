"""Ranges against closed forms, and against plain runs of the study as it would be at the range's ends."""

import json
import math
from dataclasses import replace

import pytest
from scipy.stats import poisson

import knockon
from knockon.engine.models.damage import fill_levels
from knockon.study import resolve
from support.insured import POWER_LAW, one_unit
from support.studies import PHI, study_of, tank, tanks

Z = 1.6448536
ENDS = {"p5": -Z, "p50": 0, "p95": Z}
# Under 1e-4 / PGA², a curve with median m and dispersion β fails at the rate 1e-4 / m² × exp(2β²).
ANNUAL_LOSS = 1e6 * 1e-4 / 0.5**2 * math.exp(2 * 0.4**2)


def doubting(study, **factors):
    return knockon.run(study | {"uncertainty": {"factors": factors}}, threads=1)


def shares(results):
    return {driver["factor"]: driver["share"] for driver in results["uncertainty"]["drivers"]}


def assert_lognormal(found, median, sigma, rel=0.02):
    exact = {end: median * math.exp(z * sigma) for end, z in ENDS.items()} | {"mean": median * math.exp(sigma**2 / 2)}
    assert found == pytest.approx(exact, rel=rel)


@pytest.mark.parametrize(
    ("factor", "power"), [("hazard_rate", 1), ("rebuild_cost", 1), ("ground_motion", 2), ("fragility", 2)]
)
def test_one_factor_gives_a_lognormal(factor, power):
    results = doubting(one_unit(POWER_LAW), **{factor: 0.3})
    assert_lognormal(results["uncertainty"]["annual_loss"], ANNUAL_LOSS, 0.3 * power)
    assert shares(results) == {factor: 1}


def test_two_factors_share_by_their_variances():
    results = doubting(one_unit(POWER_LAW), hazard_rate=0.6, rebuild_cost=0.3)
    assert_lognormal(results["uncertainty"]["annual_loss"], ANNUAL_LOSS, math.hypot(0.6, 0.3))
    assert shares(results) == pytest.approx({"hazard_rate": 0.8, "rebuild_cost": 0.2}, abs=0.005)
    assert_lognormal(results["uncertainty"]["drivers"][0]["narrowed"], ANNUAL_LOSS, 0.3)


def test_a_small_doubt_narrows_the_range_by_just_its_part():
    sigmas = {"hazard_rate": 0.8, "rebuild_cost": 0.3, "ground_motion": 0.1, "fragility": 0.2, "repair_time": 0.3}
    found = doubting(one_unit(POWER_LAW), **sigmas)["uncertainty"]
    variances = {"hazard_rate": 0.64, "rebuild_cost": 0.09, "ground_motion": 0.04, "fragility": 0.16}

    def width(ends):
        return math.log(ends["p95"] / ends["p5"])

    left = {each["factor"]: width(each["narrowed"]) / width(found["annual_loss"]) for each in found["drivers"][:4]}
    assert left == pytest.approx({name: math.sqrt(1 - own / 0.93) for name, own in variances.items()}, abs=0.01)


def test_without_a_rate_the_shares_are_those_of_the_loss():
    results = doubting(one_unit({"kind": "shaking", "pga_g": 0.5}), hazard_rate=0.6, rebuild_cost=0.3)
    assert "annual_loss" not in results["uncertainty"]
    assert_lognormal(results["uncertainty"]["loss"], 5e5, 0.3)
    assert shares(results) == {"rebuild_cost": 1, "hazard_rate": 0}


def test_one_level_of_shaking_follows_the_fragility_curve():
    found = doubting(one_unit({"kind": "shaking", "pga_g": 0.5}), fragility=0.2, ground_motion=0.15)["uncertainty"]
    assert [found["loss"][end] for end in ENDS] == pytest.approx(
        [1e6 * PHI(z * 0.25 / 0.4) for z in ENDS.values()], rel=0.07
    )


def test_a_factor_that_does_nothing_gives_no_range_however_few_the_samples():
    results = doubting(one_unit(POWER_LAW, samples=300), repair_time=0.8)
    assert results["annual"]["loss"]["total"]["se"] > 0.01 * ANNUAL_LOSS
    found = results["uncertainty"]["annual_loss"]
    assert found["p5"] == found["p95"] == pytest.approx(results["annual"]["loss"]["total"]["mean"], rel=1e-5)
    assert results["uncertainty"]["resilience"]["p5"] < results["uncertainty"]["resilience"]["p95"]


def farm(cost=1.0, days=1.0, odds=1.0, flux=1.0, response=1.0, strength=1.0, rate=1.0, samples=60_000):
    ignition = odds * 0.25 / (1 + odds * 0.25)
    release = {"probability": 1, "mode": "instantaneous", "outcomes": {"pool_fire": ignition}}
    state = {"state": "burst", "median_g": 0.6 * strength, "beta": 0.5, "repair_cost_share": 0.2, "releases": [release]}
    table = {one: {other: 18 * flux for other in "ABCD" if other != one} for one in "ABCD"}
    return study_of(
        tanks("ABCD", fragility="own", rebuild_cost=1e6 * cost, rebuild_days=100 * days),
        POWER_LAW | {"annual_rate": [rate, 1e-6 * rate]},
        plant={"heat_flux_kw_m2": table, "margin_per_day": 8000},
        fragilities={"own": [state]},
        escalation={
            "rule": "timed",
            "response_min": {"distribution": "lognormal", "mean": 9 * response, "sd": 4 * response},
        },
        recovery={"horizon_days": 500, "interruption_until": "full_recovery"},
        policy={"deductible": 5e5, "limit": 3e6},
        samples=samples,
    )


@pytest.mark.parametrize(
    ("factor", "argument"),
    [
        ("rebuild_cost", "cost"),
        ("repair_time", "days"),
        ("ignition", "odds"),
        ("flame_power", "flux"),
        ("response", "response"),
        ("fragility", "strength"),
        ("hazard_rate", "rate"),
    ],
)
def test_the_ends_of_a_range_are_what_a_run_with_those_values_gives(factor, argument):
    # These act in few samples: with 60,000 the ends scatter by 3 % from seed to seed, and with 250,000 by 1 %.
    samples = 250_000 if factor in ("ignition", "flame_power", "response") else 60_000
    found = doubting(farm(samples=samples), **{factor: 0.4})["uncertainty"]
    ends = [knockon.run(farm(samples=samples, **{argument: math.exp(z * 0.4)}), threads=1) for z in (-Z, Z)]

    def assert_ends(figure, read, rel):
        assert [figure["p5"], figure["p95"]] == pytest.approx(sorted(map(read, ends)), rel=rel)

    for figure, part in ((found["annual_loss"], "total"), (found["gross"]["annual_loss"], "gross")):
        assert_ends(figure, lambda run, part=part: run["annual"]["loss"][part]["mean"], 0.04)
    lost = {"p5": 1 - found["resilience"]["p95"], "p95": 1 - found["resilience"]["p5"]}
    assert_ends(lost, lambda run: 1 - run["resilience"]["index"]["mean"], 0.04)
    # One return period rests on a band or two of each run, so here the sampling error counts.
    rare = sorted((run["by_return_period"][-1]["loss"] for run in ends), key=lambda loss: loss["mean"])
    for end, plain in zip(("p5", "p95"), rare, strict=True):
        error = 0.05 * plain["mean"] + 3 * plain["se"]
        assert found["by_return_period"][-1]["loss"][end] == pytest.approx(plain["mean"], abs=error)
    for kind in ("occurrence", "aggregate") if factor in ("fragility", "hazard_rate") else ():
        rarest = found["return_periods"][-1][kind]
        assert_ends(rarest, lambda run, kind=kind: run["annual"]["exceedance"]["return_periods"][-1][kind], 0.05)


@pytest.mark.parametrize("rate", [0.05, 3, 40])
def test_the_range_of_aep_is_that_of_a_poisson_count(rate):
    study = one_unit({"kind": "shaking", "pga_g": 20, "annual_rate": rate}, samples=100, policy={"limit": 4e5})
    found = doubting(study, hazard_rate=0.5)["uncertainty"]
    for periods, loss in ((found["return_periods"], 1e6), (found["gross"]["return_periods"], 4e5)):
        for each in periods[5::7]:
            events = [poisson.ppf(1 - 1 / each["years"], rate * math.exp(0.5 * z)) for z in ENDS.values()]
            assert [each["aggregate"][end] / loss for end in ENDS] == pytest.approx(events, rel=0.04, abs=0.6)


def sloshing_farm(trigger, fill=0.7, **sections):
    sizes = {"height_m": 14, "fill": fill, "substance": "gasoline", "anchored": False}
    roofs = enumerate(("fixed", "floating", "floating"))
    equipment = [
        {"id": f"T{at}", "x_m": 60 * at, "y_m": 0, "diameter_m": 28, "roof": roof} | sizes for at, roof in roofs
    ]
    return {"plant": {"equipment": equipment}, "trigger": trigger, "sampling": {"samples": 40_000}} | sections


def test_fragility_moves_shells_and_roofs_alike(monkeypatch):
    study, ends = sloshing_farm(POWER_LAW), []
    found = doubting(study, fragility=0.3)["uncertainty"]["annual_loss"]
    strength, wave_m, states = fill_levels.strength, fill_levels.FillLevel.median_wave_m, resolve.sloshing_states
    for by in (math.exp(0.3 * Z), math.exp(-0.3 * Z)):

        def roof_states(*given, by=by):
            return tuple(replace(one, median_m=one.median_m * (one.above_freeboard or by)) for one in states(*given))

        monkeypatch.setattr(resolve, "sloshing_states", roof_states)
        monkeypatch.setattr(fill_levels, "strength", lambda *given, by=by: by * strength(*given))
        monkeypatch.setattr(fill_levels.FillLevel, "median_wave_m", lambda *given, by=by: by * wave_m(*given))
        ends.append(knockon.run(study, threads=1)["annual"]["loss"]["total"]["mean"])
    assert [found["p5"], found["p95"]] == pytest.approx(ends, rel=0.05)


def test_a_strong_earthquake_is_not_made_worse_by_what_counts_in_weak_ones():
    def farm_at(fill):
        return sloshing_farm(POWER_LAW | {"annual_rate": [2, 2e-6]}, fill)

    found = doubting(farm_at(0.6), fill=0.15)["uncertainty"]["by_return_period"][-1]["damaged_items"]
    ends = [knockon.run(farm_at(0.6 * math.exp(0.15 * z)), threads=1)["by_return_period"][-1] for z in (-Z, Z)]
    assert [found["p5"], found["p95"]] == pytest.approx([end["damaged_items"]["mean"] for end in ends], rel=0.12)


def test_without_doubt_every_range_is_the_figure_as_run():
    study = sloshing_farm(POWER_LAW, policy={"deductible": 2e5})
    results = doubting(study, hazard_rate=0, fragility=0, ignition=0, fill=0)
    found, annual = results["uncertainty"], results["annual"]
    assert_lognormal(found["annual_loss"], annual["loss"]["total"]["mean"], 0, rel=1e-5)
    for ranges, curves in ((found, annual["exceedance"]), (found["gross"], annual["gross_exceedance"])):
        for doubt, plain in zip(ranges["return_periods"], curves["return_periods"], strict=True):
            assert_lognormal(doubt["aggregate"], plain["aggregate"], 0)


def test_doubtful_bunds_cannot_burn_more_than_the_plant():
    leak = {"kind": "leak", "equipment": ["A"], "ignition_probability": 1}
    study = study_of(tanks("ABC", 13), leak, escalation={"rule": "timed", "response_min": None}, samples=200)
    results = doubting(study, bunds=0.6)
    found = results["uncertainty"]["loss"]
    assert results["loss"]["total"]["mean"] == 3e6
    assert found["p5"] == pytest.approx(1e6 + 2e6 * math.exp(-0.6 * Z), rel=0.05)
    assert found["p95"] == pytest.approx(3e6, rel=0.05)


def test_the_widest_doubt_in_a_slope_leaves_the_rates_finite():
    found = doubting(one_unit({"kind": "hazard_curve", "design": {"pga_g": [0.25]}}, samples=2000), hazard_slope=2)
    assert found["uncertainty"]["annual_loss"]["mean"] < 10 * 1e6


def test_fractile_curves_replace_the_judged_doubt_in_the_hazard():
    fractiles = [
        {"fractile": PHI(z), "pga_g": [0.01, 10], "annual_rate": [math.exp(0.7 * z), 1e-6 * math.exp(0.7 * z)]}
        for z in (-1, 0, 1)
    ]
    results = knockon.run(one_unit(POWER_LAW | {"fractiles": fractiles}, uncertainty={}), threads=1)
    # The user's own fragility and cost each keep a sigma of 0.15, and the first counts twice under this curve.
    sigma = math.hypot(0.7, 0.3, 0.15)
    assert_lognormal(results["uncertainty"]["annual_loss"], ANNUAL_LOSS, sigma, rel=0.03)
    assert shares(results)["hazard_fractiles"] == pytest.approx(0.49 / sigma**2, abs=0.01)
    assert not {"hazard_rate", "ground_motion"} & set(shares(results))


def test_real_values_narrow_the_range():
    def width(equipment):
        study = {"plant": {"equipment": equipment}, "trigger": POWER_LAW, "sampling": {"samples": 10_000}}
        results = knockon.run(study | {"uncertainty": {}}, threads=1)
        found = results["uncertainty"]["annual_loss"]
        return found["p95"] / found["p5"], set(shares(results))

    bare = [{"id": name, "x_m": 50 * at, "y_m": 0, "diameter_m": 20} for at, name in enumerate("ABC")]
    real = {"height_m": 14, "fill": 0.65, "substance": "gasoline", "anchored": False, "shell_mm": 10, "roof": "fixed"}
    wide, doubted = width(bare)
    narrow, left = width([item | real | {"rebuild_cost": 1.5e6, "rebuild_days": 140} for item in bare])
    assert narrow < 0.8 * wide
    assert doubted - left == {"size", "fill", "substance", "anchorage", "shell", "roof"}


def test_people_get_ranges_and_the_digits_repeat():
    crowd = {"population": [{"name": "Office", "x_m": 8, "y_m": 0, "people_day": 20, "indoors_day": 0}]}
    trigger = {"kind": "leak", "equipment": ["A"], "ignition_probability": 0.2, "annual_rate": 1e-3}
    study = study_of([tank("A")], trigger, plant=crowd, samples=20_000)
    study |= {"risk": {"cells": 10, "points": [{"name": "Gate", "x_m": 8, "y_m": 0}]}}
    study |= {"uncertainty": {"factors": {"ignition": 0.5}}}
    results = knockon.run(study, threads=1)
    found, annual = results["uncertainty"], results["annual"]
    gains = [math.exp(0.5 * z) / (0.8 + 0.2 * math.exp(0.5 * z)) for z in ENDS.values()]
    for figure, plain in [
        (found["deaths"], annual["deaths"]["mean"]),
        (found["points"][0]["risk"], annual["individual_risk"]["points"][0]["risk"]["mean"]),
        ({end: found["fn_curve"]["frequency"][end][0] for end in ENDS}, annual["fn_curve"]["frequency"][0]),
    ]:
        assert [figure[end] / plain for end in ENDS] == pytest.approx(gains, rel=0.08)
    assert json.dumps(knockon.run(study, threads=3)) == json.dumps(results)
    del study["uncertainty"], results["uncertainty"]
    assert knockon.run(study, threads=1) == results


def test_an_unknown_factor_is_refused_with_the_known_ones():
    with pytest.raises(knockon.InputError, match=r"(?s)uncertainty\.factors.*hazard_rate"):
        doubting(one_unit(POWER_LAW), hazzard_rate=0.5)


@pytest.mark.parametrize(
    "trigger",
    [
        {"kind": "shaking", "pga_g": 0, "annual_rate": 0.01},
        {"kind": "shaking", "pga_g": 0.4, "annual_rate": 0},
        {"kind": "blast", "x_m": 20, "y_m": 0, "tnt_kg": 500},
        {"kind": "hazard_curve", "pga_g": [0.1, 0.5], "annual_rate": [0, 0]},
        {"kind": "hazard_curve", "pga_g": [0.1, 0.5], "annual_rate": [0.01, 0]},
        {"kind": "hazard_curve", "design": {"pga_g": [0.25]}, "shocks": 2},
    ],
)
def test_every_kind_of_start_has_finite_ranges(trigger):
    plant = {"equipment": [{"id": name, "x_m": 40 * at, "y_m": 0, "diameter_m": 20} for at, name in enumerate("AB")]}
    study = {"plant": plant, "trigger": trigger, "sampling": {"samples": 500}, "policy": {}, "uncertainty": {}}
    found = knockon.run(study, threads=1)["uncertainty"]
    assert "NaN" not in json.dumps(found) and "Infinity" not in json.dumps(found)
    assert 0 <= found["loss"]["p5"] <= found["loss"]["p95"] and 0 <= found["resilience"]["p5"] <= 1
