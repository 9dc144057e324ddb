"""The standard errors of return-period losses, where the rates of the event losses come from stratified samples.

More of one loss moves each figure by that loss's influence, so a figure's error is that of a weighted sum.
A quantile's is the error of the chance at it, carried back through the curve (after Woodruff 1952, recalled).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.loss.compound_poisson import YearlyLoss
from knockon.engine.results.exceedance import ReturnPeriodLoss

_NORMALS = np.array([NormalDist().inv_cdf((at + 0.5) / 200) for at in range(200)])


@dataclass(frozen=True)
class SampledLosses:
    """Event losses in narrow bins."""

    loss: Floats  # [bin] the mean, rising
    sd: Floats  # [bin]
    rates: Floats  # [stratum, bin]
    weight: Floats  # [stratum] the rate that one sample stands for
    samples: Floats  # [stratum]

    def error_of_sum(self, influence: Floats) -> float:
        """Of the sum of rate × [bin] influence."""
        sums, squares = (np.einsum("hb,b->h", self.rates, each) for each in (influence, influence**2))
        squares *= self.weight
        variance = (squares - sums**2 / self.samples).sum()
        return math.sqrt(variance) if variance > 1e-10 * squares.sum() else 0.0

    def blur(self, loss: float) -> float:
        """A loss is known only as the mean of its bin."""
        return float(np.interp(loss, self.loss, self.sd, left=0.0))


def _quantile_error(yearly: YearlyLoss, chance: float, chance_error: float, blur: float) -> float:
    chances, at = chance + chance_error * _NORMALS, yearly.first_at_most(np.array([chance]))
    moved = yearly.loss[yearly.first_at_most(chances)]
    # A chance below zero would be read at the curve's end, which for a sum is absurdly far. The tail's slope leads on.
    straight = yearly.loss[at] + (1 - chances / chance) * yearly.mean_excess[at] / chance
    moved = np.minimum(moved, np.maximum(straight, moved[chances > 0].max()))
    return math.hypot(float(np.std(moved - moved[0])), blur)


def _mean_excess(yearly: YearlyLoss, loss: Floats | float) -> Floats:
    return np.interp(loss, yearly.loss, yearly.mean_excess) + np.maximum(-loss, 0)


def with_errors(
    row: ReturnPeriodLoss, largest: YearlyLoss, summed: YearlyLoss, sampled: SampledLosses
) -> ReturnPeriodLoss:
    chance, loss, one, year = 1 / row.years, sampled.loss, row.occurrence, row.aggregate

    def above(yearly: YearlyLoss, level: Floats) -> Floats:
        return np.where(level < 0, 1.0, yearly.chance_above(np.maximum(level, 0)))

    # At a policy's limit nothing lies above the quantile, and what is in doubt is whether the limit is reached.
    shares = np.array([1, 1 - 1e-9])
    one_error = max(sampled.error_of_sum((1 - above(largest, at)) * (loss > at)) for at in one * shares)
    year_error = max(sampled.error_of_sum(above(summed, at - loss) - above(summed, at)) for at in year * shares)
    raised = np.maximum(loss, one)
    one_tail = raised - one + _mean_excess(largest, raised) - _mean_excess(largest, one)
    year_tail = _mean_excess(summed, year - loss) - _mean_excess(summed, year)
    one_se = _quantile_error(largest, chance, one_error, sampled.blur(one))
    errors = {
        "occurrence_se": one_se,
        "occurrence_tail_mean_se": sampled.error_of_sum(one_tail) / chance if one < loss[-1] else one_se,
        "aggregate_se": _quantile_error(summed, chance, year_error, sampled.blur(year)),
        "aggregate_tail_mean_se": sampled.error_of_sum(year_tail) / chance,
    }
    return row.model_copy(update=errors)


def with_errors_between(row: ReturnPeriodLoss, known: list[ReturnPeriodLoss]) -> ReturnPeriodLoss:
    """At another return period than those of a run: the errors are interpolated in the logarithm of the period."""
    if not known or known[0].occurrence_se is None or not known[0].years <= row.years <= known[-1].years:
        return row
    ln_years = np.log([each.years for each in known])
    fields = [field for field in ReturnPeriodLoss.model_fields if field.endswith("_se")]
    errors = (np.interp(math.log(row.years), ln_years, [getattr(each, field) for each in known]) for field in fields)
    return row.model_copy(update=dict(zip(fields, map(float, errors), strict=True)))
