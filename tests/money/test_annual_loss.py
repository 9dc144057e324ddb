"""The engine's annual figures, against closed forms."""

import math

import numpy as np
import pytest

from knockon.engine.analyses.run import run_whole
from knockon.study.study import Study
from support.insured import POWER_LAW, one_unit

# For a hazard k0 PGA^-k and a lognormal fragility, failures come at k0 median^-k exp(k² beta² / 2) a year.
FAILURE_RATE = 1e-4 * 0.5**-2 * math.exp(2**2 * 0.4**2 / 2)


def annual_of(document):
    return run_whole(Study.model_validate(document)).annual


def test_annual_loss_under_a_power_law_hazard_matches_its_closed_form():
    annual = annual_of(one_unit(POWER_LAW, plant={"margin_per_day": 3000}, samples=200_000))
    for estimate, loss in ((annual.loss.direct, 1e6), (annual.loss.interruption, 3e5), (annual.loss.total, 1.3e6)):
        assert estimate.se < 0.01 * estimate.mean
        assert estimate.mean == pytest.approx(FAILURE_RATE * loss, abs=4 * estimate.se)
    at = {row.years: row for row in annual.exceedance.return_periods}
    assert 1000 < 1 / FAILURE_RATE < 2500
    assert (at[1000].occurrence, at[2500].occurrence) == (0, pytest.approx(1.3e6))
    assert at[1000].aggregate_tail_mean == pytest.approx(1000 * annual.loss.total.mean, rel=1e-4)


def test_the_area_under_each_rate_curve_is_its_annual_loss():
    cost = {"distribution": "lognormal", "mean": 1e6, "sd": 2e6}
    annual = annual_of(one_unit(POWER_LAW, cost=cost, policy={"deductible": 2e5, "limit": 3e6}))
    for curves, loss in ((annual.exceedance, annual.loss.total), (annual.gross_exceedance, annual.loss.gross)):
        assert len(curves.loss) > 20
        assert np.sum(np.diff(curves.loss) * curves.annual_rate[:-1]) == pytest.approx(loss.mean, rel=1e-6)
    assert max(row.occurrence for row in annual.gross_exceedance.return_periods) <= 3e6 * (1 + 1e-9)
