import math

import numpy as np
import pytest
from scipy.stats import binom, multivariate_normal, norm

from knockon.engine.analyses.portfolios.holding import Holding
from knockon.engine.analyses.portfolios.portfolio import portfolio
from knockon.engine.analyses.run import run_whole
from knockon.engine.models.hazard.ruptures import ruptures_by_source
from knockon.engine.models.hazard.sphere import km_between
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.study import Study
from support.insured import POWER_LAW, one_unit

# Short enough for every rupture to fill it, so there is just one kind of earthquake.
FAULT = {
    "id": "F",
    "trace": [[15.0, 37.0], [15.0, 37.1]],
    "dip_deg": 90,
    "rake_deg": 0,
    "top_km": 0,
    "bottom_km": 10,
    "magnitudes": [6.8],
    "annual_rates": [0.01],
}
FAULTS = {"kind": "faults", "faults": [FAULT], "truncation_sigma": None}


def holding(name, trigger, *, lon=15.1, currency="EUR", **options):
    plant = {"origin": lon and {"lon": lon, "lat": 37.05}, "currency": currency}
    study = Study.model_validate(one_unit(trigger, name=name, plant=plant, **options))
    return Holding(name, study, run_whole(study))


def rate_above(curves, loss):
    return curves.annual_rate[np.searchsorted(curves.loss, loss, side="right") - 1]


def area(curves):
    return np.sum(np.diff(curves.loss) * curves.annual_rate[:-1])


def test_independent_plants_add_their_annual_losses_and_pool_their_events():
    holdings = [holding("A", POWER_LAW), holding("B", POWER_LAW, cost=3e6, median_g=0.4, lon=None)]
    whole = portfolio(holdings)
    first, second = (each.annual for each in holdings)
    assert whole.ground_up.annual_loss.mean == pytest.approx(first.loss.total.mean + second.loss.total.mean)
    curves = whole.ground_up.exceedance
    assert rate_above(curves, 0) == pytest.approx(first.damage_rate.mean + second.damage_rate.mean)
    assert rate_above(curves, 2e6) == pytest.approx(second.damage_rate.mean)
    # Each plant alone is destroyed once in 10,000 years, but not both at once.
    assert curves.return_periods[-1].occurrence == pytest.approx(3e6)
    assert (whole.dependence, whole.groups, whole.gross) == ("independent", [[0], [1]], None)
    assert "independent" in whole.method and "may be hit by one earthquake" in whole.warnings[0]


def test_plants_far_apart_are_independent_without_a_warning():
    assert (
        portfolio([holding("A", POWER_LAW, samples=1000), holding("B", POWER_LAW, lon=29, samples=1000)]).warnings == []
    )


@pytest.mark.parametrize(("lon", "vs30_m_s"), [(15.1, 760), (15.14, 760), (14.75, 300)])
def test_two_plants_on_one_fault_fail_together_as_a_bivariate_normal_says(lon, vs30_m_s):
    holdings = [
        holding("A", FAULTS, samples=200_000),
        holding("B", FAULTS | {"vs30_m_s": vs30_m_s}, lon=lon, samples=200_000),
    ]
    places = [each.study.plant.origin for each in holdings]
    shaking = [
        next(ruptures_by_source(each.study.trigger, [place], Notes()))
        for each, place in zip(holdings, places, strict=True)
    ]
    margin = np.array([each.ln_median_g[0, 0] - math.log(0.5) for each in shaking])
    tau = np.array([each.between_event_sigma[0, 0] for each in shaking])
    phi = np.array([each.within_event_sigma[0, 0] for each in shaking])
    rho = math.exp(-3 * km_between(*places) / 40.7)
    covariance = np.outer(tau, tau) + np.outer(phi, phi) * [[1, rho], [rho, 1]] + 0.4**2 * np.eye(2)
    both_fail = 0.01 * multivariate_normal(cov=covariance).cdf(margin)

    whole = portfolio(holdings)
    assert (whole.dependence, whole.groups, whole.warnings) == ("common_earthquakes", [[0, 1]], [])
    assert rate_above(whole.ground_up.exceedance, 1.5e6) == pytest.approx(both_fail, rel=0.04)
    assert area(whole.ground_up.exceedance) == pytest.approx(sum(each.annual.loss.total.mean for each in holdings))


def test_gross_loss_takes_each_plants_own_terms():
    insured = holding("A", FAULTS, policy={"limit": 2e5})
    others = [holding("B", FAULTS), holding("C", FAULTS | {"faults": [FAULT | {"annual_rates": [0.001]}]}, cost=5e5)]
    whole = portfolio([insured, *others], [10_000])
    expected = insured.annual.loss.gross.mean + sum(each.annual.loss.total.mean for each in others)
    assert whole.gross.annual_loss.mean == pytest.approx(expected)
    assert area(whole.gross.exceedance) == pytest.approx(expected)
    assert whole.gross.exceedance.return_periods[0].occurrence == pytest.approx(1.2e6, rel=0.01)
    assert (whole.dependence, whole.groups) == ("partly_common", [[0, 1], [2]])
    assert "No policy terms for B, C" in whole.warnings[-1]


def test_a_plant_beyond_the_reach_of_the_faults_adds_nothing():
    near, far, farther = (
        holding(name, FAULTS, lon=lon, samples=5000) for name, lon in (("A", 15.1), ("B", 40), ("C", 50))
    )
    assert area(portfolio([near, far]).ground_up.exceedance) == pytest.approx(near.annual.loss.total.mean)
    assert portfolio([far, farther]).ground_up.exceedance.loss == [0]


def test_mixed_currencies_and_plants_without_annual_figures_are_refused():
    in_euro = holding("A", POWER_LAW, samples=1000)
    with pytest.raises(InputError, match="EUR for A; USD for B"):
        portfolio([in_euro, holding("B", POWER_LAW, currency="USD", samples=1000)])
    with pytest.raises(InputError, match="'B' has no annual figures"):
        portfolio([in_euro, holding("B", {"kind": "shaking", "pga_g": 1}, samples=10)])


def at_years(whole, years):
    return next(row for row in whole.ground_up.exceedance.return_periods if row.years == years)


def test_plants_in_one_place_with_only_a_curve_fail_together_as_the_shaking_says():
    one = holding("A", POWER_LAW)
    whole = portfolio([one] * 5)
    levels = np.geomspace(0.01, 10, 4000)
    fails, rates = norm.cdf(np.log(np.sqrt(levels[1:] * levels[:-1]) / 0.5) / 0.4), -np.diff(1e-4 / levels**2)
    for more_than in (0, 2, 4):
        expected = rates @ binom.sf(more_than, 5, fails)
        assert rate_above(whole.ground_up.exceedance, (more_than + 0.5) * 1e6) == pytest.approx(expected, rel=0.1)
    assert (whole.dependence, whole.warnings) == ("common_earthquakes", [])
    assert area(whole.ground_up.exceedance) == pytest.approx(5 * one.annual.loss.total.mean)


@pytest.mark.parametrize(("lon", "within"), [(15.15, 0.25), (15.4, 0.5)])
def test_curves_alone_give_about_the_joint_failures_of_the_sources_behind_them(lon, within):
    sources = {"kind": "faults", "faults": [], "background": {"annual_rate": 2, "max_magnitude": 7.5}}
    known = [holding(name, sources, lon=at, median_g=0.2) for name, at in (("A", 15.1), ("B", lon))]
    hazard = known[0].results.hazard
    curve = {"kind": "hazard_curve", "pga_g": hazard.pga_g, "annual_rate": hazard.annual_rate}
    curves = [holding(name, curve, lon=at, median_g=0.2) for name, at in (("A", 15.1), ("B", lon))]
    both, expected = (rate_above(portfolio(each).ground_up.exceedance, 1.5e6) for each in (curves, known))
    assert both == pytest.approx(expected, rel=within)


def test_the_tail_belongs_to_the_plants_that_lose_in_the_worst_years():
    def certain(name, cost, rate, lon):
        return holding(name, {"kind": "shaking", "pga_g": 20, "annual_rate": rate}, cost=cost, lon=lon, samples=10)

    whole = portfolio([certain("Often", 1e4, 0.5, 15), certain("Seldom", 1e7, 0.01, 40)])
    parts = whole.ground_up_parts
    assert parts.annual_loss == pytest.approx([5000, 100_000])
    assert sum(parts.tail) == pytest.approx(at_years(whole, 200).aggregate_tail_mean)
    # Every one of the worst years holds the large loss, once in 100 of them twice.
    assert parts.tail[1] == pytest.approx(1.01e7, rel=0.005) and 4000 < parts.tail[0] < 11_000


def test_the_order_of_the_plants_changes_no_loss():
    plants = [
        holding(name, POWER_LAW, lon=lon, cost=cost, samples=2000)
        for name, lon, cost in (("A", 15.3, 1e6), ("B", 15.1, 3e6), ("C", 15.1, 2e6))
    ]
    wholes = [portfolio(listed) for listed in (plants, plants[::-1])]
    one, other = ([row.aggregate for row in each.ground_up.exceedance.return_periods] for each in wholes)
    assert one == pytest.approx(other, rel=1e-9)
    assert wholes[0].ground_up_parts.tail == pytest.approx(wholes[1].ground_up_parts.tail[::-1])
    assert wholes[0].groups == wholes[1].groups == [[0, 1, 2]]
