"""The standard errors of return-period losses, against a closed form and the scatter over seeds."""

import math

import numpy as np
import pytest
from scipy.stats import norm

from knockon.engine.models.loss.exceedance import exceedance
from knockon.engine.models.loss.sampling_errors import SampledLosses, with_errors_between
from knockon.engine.sampling.run import prepare, simulate
from knockon.engine.sampling.summary.losses import summarise_annual
from knockon.engine.sampling.summary.weighting import Weighting
from knockon.study.study import Study
from support.studies import example_study

FIGURES = ("occurrence", "occurrence_tail_mean", "aggregate", "aggregate_tail_mean")


def normal_losses(years):
    """10,000 samples of events that come once in ten years and cost 100 ± 10."""
    loss, rates = 100 + 10 * norm.ppf((np.arange(10_000) + 0.5) / 10_000), np.full(10_000, 1e-5)
    return exceedance(loss, rates, years, SampledLosses(loss, 0 * loss, rates[None], rates[:1], np.array([1e4])))


def test_a_quantile_s_error_is_the_textbook_one():
    (row,) = normal_losses([100]).return_periods
    share = -math.log(1 - 1 / 100) / 0.1
    assert row.occurrence_se == pytest.approx(
        math.sqrt(share * (1 - share) / 1e4) * 10 / norm.pdf(norm.isf(share)), 0.02
    )


def test_with_few_samples_beyond_it_the_error_of_aep_is_still_that_of_oep():
    """Events come once in a hundred years, so a year's sum is all but always its one event."""
    loss, rates = np.exp(norm.ppf((np.arange(300) + 0.5) / 300)), np.full(300, 0.01 / 300)
    sampled = SampledLosses(loss, 0 * loss, rates[None], rates[:1], np.array([300.0]))
    (row,) = exceedance(loss, rates, [10_000], sampled).return_periods
    assert row.aggregate_se == pytest.approx(row.occurrence_se, rel=0.3)


def test_other_periods_take_their_errors_from_their_neighbours():
    low, middle, high = normal_losses([100, 150, 200]).return_periods
    bare = middle.model_copy(update={"occurrence_se": None})
    assert with_errors_between(bare, [low, high]).occurrence_se == pytest.approx(middle.occurrence_se, rel=0.03)
    assert with_errors_between(bare, [high]).occurrence_se is None


def rows_of(study, seed):
    prepared = prepare(Study.model_validate(study | {"sampling": {"samples": 1500, "seed": seed}}))
    sums = simulate(prepared, 0, 1500).sums
    annual = summarise_annual(prepared, sums, Weighting(prepared.shaking.strata.annual_rate, sums.strata, tilted=False))
    return annual.exceedance.return_periods, annual.gross_exceedance.return_periods


@pytest.mark.parametrize(
    "trigger", [None, {"kind": "shaking", "pga_g": 0.5, "annual_rate": 0.5}], ids=["curve", "often"]
)
def test_the_errors_are_the_scatter_over_seeds(trigger):
    coastal = example_study("coastal_terminal")
    study = {
        "plant": {"equipment": [each | {"bund": None} for each in coastal["plant"]["equipment"][3:9]]},
        "trigger": trigger or coastal["trigger"],
        "escalation": {"rule": "none"},
        "policy": {"limit": 1e6},
    }
    ground_up, gross = zip(*(rows_of(study, seed) for seed in range(40)), strict=True)
    ratios = [
        np.std([getattr(row, figure) for row in rows], ddof=1)
        / math.sqrt(np.mean([getattr(row, f"{figure}_se") ** 2 for row in rows]))
        for rows in zip(*ground_up, strict=True)
        for figure in FIGURES
        if rows[0].years in ((10, 50) if trigger else (250, 1000))  # with 60 samples or more beyond
    ]
    assert ratios == pytest.approx([1] * 8, rel=0.3)
    assert (gross[0][-1].occurrence, gross[0][-1].occurrence_se) == (pytest.approx(1e6), 0)  # surely the limit
