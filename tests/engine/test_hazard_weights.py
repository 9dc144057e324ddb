"""Curves and sums at the ends of their range, where a sampled figure can be wrong and yet look precise."""

import math
from statistics import NormalDist

import numpy as np
import pytest

import knockon
from support.studies import assert_agrees, study_of, tank, tanks

FRAGILITY = {"own": [{"state": "torn", "median_g": 0.6, "beta": 0.4}]}


def under_curve(pga_g, annual_rate, equipment=None, samples=60_000, **trigger):
    curve = {"kind": "hazard_curve", "pga_g": pga_g, "annual_rate": annual_rate} | trigger
    return study_of(equipment or [tank("A", fragility="own")], curve, samples=samples, fragilities=FRAGILITY)


def chance_in_one_shock(pga_g, annual_rate, years):
    """By the midpoint rule over the distribution of the strongest shaking."""
    levels = np.geomspace(pga_g[0], pga_g[-1], 4001)
    below = np.exp(-years * np.exp(np.interp(np.log(levels), np.log(pga_g), np.log(annual_rate))))
    fails = [NormalDist(math.log(0.6), 0.4).cdf(math.log(level)) for level in levels]
    return float(np.diff(below) @ (np.add(fails[1:], fails[:-1]) / 2) + (1 - below[-1]) * fails[-1])


@pytest.mark.parametrize("first_rate", [1e-4, 0.01, 1])
@pytest.mark.parametrize("years", [1, 50])
def test_three_shocks_under_a_low_or_high_hazard(first_rate, years):
    curve = [0.1, 1.5], [first_rate, first_rate / 2000]
    results = knockon.run(under_curve(*curve, shocks=3, exposure_years=years))
    assert_agrees(results["equipment"]["A"]["damaged"], 1 - (1 - chance_in_one_shock(*curve, years)) ** 3)


def test_a_large_plant_has_one_band_for_ruinous_shaking_and_no_bias_from_it():
    curve, names = ([0.02, 4], [0.1, 1e-6]), [f"T{at}" for at in range(100)]
    study = under_curve(*curve, [*tanks(names), tank("Own", -60, fragility="own")], samples=20_000)
    results = knockon.run(study | {"defaults": "best_estimate"})
    assert (results["by_pga"][-1]["from_g"], results["by_pga"][-1]["to_g"]) == pytest.approx((1, 4))
    assert results["by_pga"][-1]["pga_g"] == pytest.approx(2 ** (math.log(200) / math.log(1e5)))  # half as often as 1 g
    assert_agrees(results["equipment"]["Own"]["damaged"], chance_in_one_shock(*curve, 50))
    of_unknown_strength = under_curve(*curve, tanks(names, fragility="own"), samples=256)
    assert knockon.run(of_unknown_strength | {"defaults": "best_estimate"})["by_pga"][-1]["from_g"] == pytest.approx(4)


def test_a_curve_whose_end_is_reached_many_times_over():
    results = knockon.run(under_curve([0.1, 0.6], [1, 0.5], exposure_years=10_000))
    assert_agrees(results["equipment"]["A"]["damaged"], 0.5)
    assert results["scenarios"][0]["probability"]["mean"] == pytest.approx(results["equipment"]["A"]["damaged"]["mean"])


def test_chains_that_only_mild_earthquakes_cause_keep_their_annual_rates():
    results = knockon.run(under_curve([0.1, 3], [5, 0.5], tanks("ABC", fragility="own"), shocks=2))
    assert len(results["scenarios"]) == 7
    listed = sum(chain["annual_rate"]["mean"] for chain in results["scenarios"])
    assert listed == pytest.approx(results["annual"]["damage_rate"]["mean"])


def test_a_chain_that_no_annual_sample_met_is_not_said_to_be_impossible():
    results = knockon.run(under_curve([0.1, 1.5], [1, 0.05], tanks("ABCDEFGH", fragility="own"), 600, shocks=2))
    unmet = [chain["annual_rate"] for chain in results["scenarios"] if chain["annual_rate"]["mean"] == 0]
    assert unmet
    assert all(rate["se"] > 0 for rate in unmet)


@pytest.mark.parametrize("unit", [2.0**-30, 2.0**25])
def test_the_unit_of_money_changes_no_distribution(unit):
    def losses(scale):
        equipment = [tank(name, 60 * at, fragility="own", rebuild_cost=scale * 10**at) for at, name in enumerate("ABC")]
        results = knockon.run(under_curve([0.1, 1.5], [0.1, 1e-3], equipment, samples=4000))
        return [loss / scale for loss in results["annual"]["exceedance"]["loss"]]

    assert len(losses(1)) >= 8
    assert losses(unit) == pytest.approx(losses(1))
