"""Occurrence and aggregate exceedance of losses that come as a Poisson process."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.loss.compound_poisson import YearlyLoss, largest_loss, rate_above, summed_loss
from knockon.engine.models.loss.sampling_errors import SampledLosses, with_errors
from knockon.engine.results.exceedance import Exceedance, ReturnPeriodLoss

RETURN_PERIODS_YEARS = (10, 20, 25, 50, 100, 200, 250, 475, 500, 1000, 2500, 5000, 10_000)

# A year's sum can lie between and beyond the event losses, so the curves also have a point at each of these chances.
_AGGREGATE_CHANCES = np.concatenate([[0.999, 0.99, 0.95], np.linspace(0.9, 0.2, 8), np.geomspace(0.1, 1e-5, 33)])


def exceedance(
    loss: NDArray[np.float64],
    annual_rate: NDArray[np.float64],
    return_periods_years: Sequence[float] = RETURN_PERIODS_YEARS,
    sampled: SampledLosses | None = None,
) -> Exceedance:
    """The curves for events of each `loss`, each with its own rate of occurrence.

    As in the Oasis results standard, a return period is 1 / annual probability, and the tail mean is the mean over
    that share of the worst years, years without loss included. With `sampled`, each has its standard error.
    """
    loss, annual_rate = np.asarray(loss, float), np.asarray(annual_rate, float)
    counts = (loss > 0) & (annual_rate > 0)
    values, value_of_event = np.unique(loss[counts], return_inverse=True)
    rates = np.bincount(value_of_event, annual_rate[counts], values.size).astype(float)
    largest, summed = largest_loss(values, rates), summed_loss(values, rates)
    points = np.union1d(largest.loss, summed.loss[summed.first_at_most(_AGGREGATE_CHANCES)])
    occurrence = largest.chance_above(points)
    rows = [_at_return_period(years, largest, summed) for years in return_periods_years]
    if sampled and values.size:
        rows = [with_errors(row, largest, summed, sampled) for row in rows]
    return Exceedance(
        loss=points.tolist(),
        annual_rate=rate_above(values, rates, points).tolist(),
        occurrence_probability=occurrence.tolist(),
        aggregate_probability=np.maximum(summed.chance_above(points), occurrence).tolist(),
        annual_sd=float(np.sqrt(np.sum(rates * values**2))),
        return_periods=rows,
    )


def events_behind(curves: Exceedance) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The event losses and their rates of occurrence: the steps of the rate curve."""
    rates = -np.diff(curves.annual_rate)
    return np.asarray(curves.loss[1:], float)[rates > 0], rates[rates > 0]


def rates_of_at_least(rates: Floats) -> Floats:
    """From the rates of rising losses, along the last axis."""
    return np.cumsum(rates[..., ::-1], axis=-1)[..., ::-1]


def losses_at_rates(loss: Floats, at_least: Floats, asked: Floats) -> Floats:
    """[row, asked] the largest of the rising losses that comes more often than asked; `at_least` is [row, loss]."""
    return np.append(0, loss)[np.array([row.searchsorted(own) for row, own in zip(-at_least, -asked, strict=True)])]


def _at_return_period(years: float, largest: YearlyLoss, summed: YearlyLoss) -> ReturnPeriodLoss:
    occurrence, occurrence_tail_mean = largest.quantile_and_tail_mean(1 / years)
    aggregate, aggregate_tail_mean = summed.quantile_and_tail_mean(1 / years)
    # A year's sum is never below its largest loss; rounding on the grid must not say otherwise.
    return ReturnPeriodLoss(
        years=years,
        occurrence=occurrence,
        occurrence_tail_mean=occurrence_tail_mean,
        aggregate=max(aggregate, occurrence),
        aggregate_tail_mean=max(aggregate_tail_mean, occurrence_tail_mean),
    )
