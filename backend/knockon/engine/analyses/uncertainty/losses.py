"""The event loss that is exceeded at each rate, in each world."""

from __future__ import annotations

import numpy as np

from knockon.engine.analyses.uncertainty.figures import Figure
from knockon.engine.analyses.uncertainty.worlds import most_paid
from knockon.engine.arrays import Floats
from knockon.engine.models.loss.exceedance import events_behind, losses_at_rates, rates_of_at_least
from knockon.engine.results.exceedance import Exceedance
from knockon.engine.sampling.kernels.counting import BINNED, STRATUM_BIN_WIDTH, Moment, Sums
from knockon.engine.sampling.kernels.records import Measure
from knockon.study.settings import Policy

_LN_ODDS = np.linspace(-8, 8, 65)


def _with_odds(chance: Floats, factor: Floats) -> Floats:
    return chance * factor / (1 + chance * (factor - 1))


def _chances_by_stratum(loss: Floats, sums: Sums) -> Floats:
    """[stratum, loss] in proportion to the chance of each of the run's losses."""
    if not len(sums.stratum_histograms):
        return np.ones((1, len(loss)))
    total = BINNED.index(Measure.TOTAL.value)
    bins = sums.annual_histograms[total]
    occupied = np.flatnonzero(bins[:, 1] > 0)
    nearest = np.interp(loss, bins[occupied, 1] / bins[occupied, 0], occupied).round().astype(int)
    return sums.stratum_histograms[:, total, -(-nearest // STRATUM_BIN_WIDTH), 0] / sums.strata[:, Moment.X, None]


def ground_up_losses(annual_loss: Figure, curves: Exceedance, sums: Sums, z: Floats, asked: Floats) -> Floats:
    """[row, asked rate]. The load changes how often each of the run's losses comes, and prices how large it is.

    All else changes the odds that an event's loss is a larger one, by as much as gives the world its annual loss.
    """
    loss, rates = events_behind(curves)
    if len(loss) == 0:
        return np.zeros((len(z), len(asked)))
    (load, scale), prices = annual_loss.moved(z), annual_loss.prices(z)
    weights, chances = annual_loss.weights(z, load), _chances_by_stratum(loss, sums)
    chances = np.where((annual_loss.as_run @ chances) > 0, chances, 1)
    at_least = weights @ rates_of_at_least(chances * rates / (annual_loss.as_run @ chances))
    # Under a curve only the load tells whether there is a loss at all. Without one, every event could bring one.
    has_curve = annual_loss.trials.prepared.shaking.curve is not None
    events, as_run = (at_least[:, :1], rates.sum()) if has_curve else (weights, annual_loss.as_run.sum())

    exceeded = np.minimum(rates_of_at_least(rates) / as_run, 1)
    areas = _with_odds(exceeded, np.exp(_LN_ODDS)[:, None]) @ np.diff(loss, prepend=0)
    effect = np.log(areas / areas[len(areas) // 2])
    worse = np.maximum(annual_loss.on_ladder(load) / annual_loss.value * scale / prices, 1e-300)
    ln_odds = np.interp(np.log(worse), effect + 1e-3 * _LN_ODDS, _LN_ODDS)
    events = np.maximum(events, 1e-100)
    share = _with_odds(np.minimum(asked / events, 1), np.exp(-ln_odds)[:, None])
    found = losses_at_rates(loss, at_least, np.where(asked < events, share * events, np.inf))
    left_over = worse / np.exp(np.interp(ln_odds, _LN_ODDS, effect))
    return np.minimum(found * left_over[:, None], loss[-1]) * prices[:, None]


def gross_losses(ground_up: Floats, curves: Exceedance, gross: Exceedance, policy: Policy) -> Floats:
    """What the policy pays of each: as it does of the run's loss of that size, and by its terms beyond the largest."""
    asked = np.geomspace(max(curves.annual_rate[0], 1e-8), 1e-9, 500)
    before, after = (
        losses_at_rates(loss, rates_of_at_least(rates)[None], asked[None])[0]
        for loss, rates in map(events_behind, (curves, gross))
    )
    sizes, first = np.unique(before, return_index=True)
    unpaid = np.maximum(sizes - after[first] / max(policy.share, 1e-300) - policy.deductible, 0)
    is_telling = (sizes > 0) & (after[first] > 0) & (after[first] < 0.999 * most_paid(policy))
    # That is the interruption outside the covered days, and what the terms of each cover take off.
    share = np.interp(ground_up, sizes[is_telling], unpaid[is_telling] / sizes[is_telling]) if is_telling.any() else 0
    paid = np.clip(policy.share * (ground_up * (1 - share) - policy.deductible), 0, most_paid(policy))
    return np.where(ground_up > sizes[after[first] == 0].max(initial=0), paid, 0)
