"""The distributions of a year's largest loss and of its summed loss.

The sum is compound Poisson. Years with one event are exact; years with more go through a Fourier transform, tilted
exponentially against wrap-around. Losses span many decades, so each factor of four in loss has a grid of its own:
whether a sum exceeds x does not depend on how far above x a loss lies.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats

_FEWEST_STEPS, _MOST_STEPS = 2**12, 2**16
_SPAN_RATIO = 4
_MOST_GRIDS = 30
_TILT = 20.0  # wrap-around is damped by e^-20, and rounding is amplified by e^10 at most
_RAREST_CHANCE = 1e-7
_MOST_BLUR = 2.048  # the scatter that rounding to the grid may add to a year's sum, in steps of the coarsest grid


@dataclass(frozen=True)
class YearlyLoss:
    """A step function from a loss of 0: the chance of more than each `loss`, and the mean excess over it."""

    loss: Floats
    chance: Floats
    mean_excess: Floats

    def chance_above(self, loss: Floats) -> Floats:
        return self.chance[np.searchsorted(self.loss, loss, side="right") - 1]

    def first_at_most(self, chance: Floats) -> NDArray[np.intp]:
        return np.minimum(np.searchsorted(-self.chance, -chance), self.loss.size - 1)

    def quantile_and_tail_mean(self, chance: float) -> tuple[float, float]:
        at = self.first_at_most(np.array([chance]))[0]
        return float(self.loss[at]), float(self.loss[at] + self.mean_excess[at] / chance)


@dataclass(frozen=True)
class _Events:
    """What every grid starts from."""

    values: Floats
    rates: Floats
    rate_from: Floats  # of each value and all above it; then 0
    total_rate: float
    mean: float
    chance_of_several: float


def rate_above(values: Floats, rates: Floats, loss: Floats) -> Floats:
    """Events a year with more than each `loss`. `values` rise."""
    return np.append(np.cumsum(rates[::-1])[::-1], 0.0)[np.searchsorted(values, loss, side="right")]


def largest_loss(values: Floats, rates: Floats) -> YearlyLoss:
    loss = np.append(0.0, values)
    chance = -np.expm1(-rate_above(values, rates, loss))
    areas = chance[:-1] * np.diff(loss)
    return YearlyLoss(loss, chance, np.append(np.cumsum(areas[::-1])[::-1], 0.0))


def summed_loss(
    values: Floats, rates: Floats, fewest_steps: int = _FEWEST_STEPS, commonest: float = 1 - 1e-8
) -> YearlyLoss:
    """Losses that are exceeded with a greater chance than `commonest` get no finer grid."""
    if values.size == 0:
        return largest_loss(values, rates)
    mean = float(np.sum(values * rates))
    # Bernstein's inequality bounds the sum. The largest loss, often a policy's limit, is a point of the top grids.
    exponent = -math.log(_RAREST_CHANCE)
    bound = mean + math.sqrt(2 * exponent * np.sum(rates * values**2)) + 2 / 3 * exponent * values[-1]
    span = values[-1] * 2.0 ** math.ceil(math.log2(bound / values[-1]))
    pieces: list[YearlyLoss] = []
    total_rate = float(rates.sum())
    several = float(_two_or_more(np.array([total_rate + 0j]), total_rate)[0].real)
    events = _Events(values, rates, rate_above(values, rates, np.append(-math.inf, values)), total_rate, mean, several)
    for grids_left in reversed(range(_MOST_GRIDS)):
        whole = _on_grid(events, span, fewest_steps)
        span /= _SPAN_RATIO
        is_last = grids_left == 0 or span < values[0] or whole.chance_above(np.array([span]))[0] > commonest
        kept = whole.loss > (-1 if is_last else span)
        pieces.insert(0, YearlyLoss(whole.loss[kept], whole.chance[kept], whole.mean_excess[kept]))
        if is_last:
            break
    chance = np.concatenate([piece.chance for piece in pieces])
    return YearlyLoss(
        np.concatenate([piece.loss for piece in pieces]),
        np.minimum.accumulate(np.clip(chance, 0, -math.expm1(-rates.sum()))),
        np.maximum(np.concatenate([piece.mean_excess for piece in pieces]), 0),
    )


def _steps_for(values: Floats, rates: Floats, span: float, fewest: int) -> int:
    steps = fewest
    while steps < _MOST_STEPS:
        share, _ = np.modf(values / span * steps)
        if math.sqrt(np.sum(rates * share * (1 - share))) / steps <= _MOST_BLUR / fewest:
            break
        steps *= 2
    return steps


def _on_grid(events: _Events, span: float, fewest_steps: int) -> YearlyLoss:
    """The summed loss from 0 to `span`."""
    within = events.values.searchsorted(span, side="right")
    values, rates = events.values[:within], events.rates[:within]
    steps = _steps_for(values, rates, span, fewest_steps)
    grid = np.arange(steps + 1) * (span / steps)
    several = events.chance_of_several - _several_up_to(values / span * steps, rates, events.total_rate, steps)
    # Merging the two, which both rise, also counts how many of each lie at or below every loss.
    both = np.concatenate([grid, values], dtype=float)
    order = both.argsort(kind="stable")
    loss, on_grid = both[order], (order <= steps).cumsum()
    (last,) = np.append(loss[1:] != loss[:-1], True).nonzero()
    loss, on_grid = loss[last], on_grid[last]
    chance = several[on_grid - 1] + math.exp(-events.total_rate) * events.rate_from[last + 1 - on_grid]
    return YearlyLoss(loss, chance, events.mean - np.append(0.0, (chance[:-1] * (loss[1:] - loss[:-1])).cumsum()))


@cache
def _tilt(size: int) -> Floats:
    return np.exp(-_TILT / size * np.arange(size))


def _several_up_to(places: Floats, rates: Floats, total_rate: float, steps: int) -> Floats:
    """For each grid point, the chance of two or more events whose sum is no greater. `places` are losses in steps."""
    size = 2 * steps
    below = places.astype(np.intp)
    share = places - below
    # Splitting each loss between its two neighbours keeps the mean.
    grid_rates = np.bincount(below, rates * (1 - share), size) + np.bincount(below + 1, rates * share, size)
    tilt = _tilt(size)
    transform = _two_or_more(np.fft.rfft(grid_rates * tilt), total_rate)
    chances = np.fft.irfft(transform, size)[: steps + 1] / tilt[: steps + 1]
    return chances.cumsum()


def _two_or_more(transform: NDArray[np.complex128], total_rate: float) -> NDArray[np.complex128]:
    """e^-rate (e^z - 1 - z), by its series for rare events, where the plain form would lose every digit."""
    if total_rate > 0.01:
        return np.exp(transform - total_rate) - math.exp(-total_rate) * (1 + transform)
    series = np.ones_like(transform)
    for order in range(8, 2, -1):
        series = 1 + series * transform * (1 / order)
    return math.exp(-total_rate) * transform**2 / 2 * series
