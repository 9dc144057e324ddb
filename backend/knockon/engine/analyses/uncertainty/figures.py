"""A figure of the results as a function of the doubts: the run's own value, under another load and on another scale.

The worlds tell how far a figure moves, and not at which shaking. So what a weaker plant adds is taken as more load,
which does little where all is lost anyway, and what prices, ignition and the brigade add as a scale.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from knockon.engine.analyses.uncertainty.hazard import Hazards, ln_load
from knockon.engine.analyses.uncertainty.response import Response, fit_response
from knockon.engine.analyses.uncertainty.trials import Trials
from knockon.engine.analyses.uncertainty.worlds import DAMAGE_LEVERS, MONEY_LEVERS
from knockon.engine.arrays import Floats

_LN_LOADS = np.linspace(-2, 2, 41)
_ROWS_AT_ONCE = 1024  # so that their weights stay in the processor's cache
_LEAST_SLOPE = 0.05  # so that no load is made up for a figure that does not answer to it


def reweighted(weights: Floats, as_run: Floats, by_stratum: Floats) -> Floats:
    """[row] or [row, figure]: what other weights do to a figure whose mean in each stratum is known."""
    before = as_run @ by_stratum
    return np.where(before > 0, weights @ by_stratum / np.where(before > 0, before, 1), 1)


class Moved(NamedTuple):
    """For each row of z."""

    ln_load: Floats
    scale: Floats


@dataclass(frozen=True)
class Figure:
    trials: Trials
    hazards: Hazards
    value: float
    annual: bool
    by_stratum: Floats
    response: Response
    ladder: Floats  # its value at each rung and, in the middle, at none
    powers: Mapping[str, float]  # of the money levers to which it is in proportion

    @classmethod
    def fitted(
        cls,
        trials: Trials,
        value: float,
        by_stratum: Floats,
        by_run: Floats,
        *,
        annual: bool,
        powers: Mapping[str, float] | None = None,
    ) -> Figure:
        (base, changed), worlds = by_run.reshape(-1, 2).T, len(trials.z)
        response = fit_response(trials.z, trials.simulated, changed[:worlds], base[:worlds])
        base, changed = base[worlds:], changed[worlds:]
        anchored = np.where((base > 0) & (value > 0), value * changed / np.where(base > 0, base, 1), changed)
        ladder = np.insert(anchored, len(anchored) // 2, value)
        hazards = Hazards(trials.prepared, trials.doubts)
        return cls(trials, hazards, value, annual, by_stratum, response, ladder, powers or {})

    def at(self, z: Floats) -> Floats:
        load, scale = self.moved(z)
        parts = (slice(first, first + _ROWS_AT_ONCE) for first in range(0, len(z), _ROWS_AT_ONCE))
        often = [reweighted(self.weights(z[part], load[part]), self.as_run, self.by_stratum) for part in parts]
        return self.on_ladder(load) * np.concatenate(often) * scale

    def moved(self, z: Floats) -> Moved:
        doubts, effect = self.trials.doubts, self._ln_effect_of_load
        weaker = z * doubts.moving(*DAMAGE_LEVERS)
        asked = np.log(self.response.at(weaker)) - self._ln_prices(weaker)
        more = np.interp(asked, effect + _LEAST_SLOPE * _LN_LOADS, _LN_LOADS)
        return Moved(ln_load(doubts, z) + more, self.response.at(z) / np.exp(np.interp(more, _LN_LOADS, effect)))

    def prices(self, z: Floats) -> Floats:
        """[row] the part of the scale that comes of costs, repair times and contents."""
        is_money, is_damage = (self.trials.doubts.moving(*levers) for levers in (MONEY_LEVERS, DAMAGE_LEVERS))
        return self.response.at(z * (is_money & ~is_damage)) * np.exp(self._ln_prices(z * is_damage))

    def weights(self, z: Floats, load: Floats) -> Floats:
        """[row, stratum]"""
        return self.hazards.weights(z, annual=self.annual, load=load)

    @cached_property
    def as_run(self) -> Floats:
        return self.weights(np.zeros((1, len(self.trials.doubts.factors))), np.zeros(1))

    def on_ladder(self, load: Floats) -> Floats:
        """[row] its value where the ladder tells what the load does; else as it was run."""
        if len(self.ladder) == 1 or not self.ladder.any():
            return np.full(len(load), self.value)
        rungs = np.insert(self.trials.rungs, len(self.ladder) // 2, 0)
        floor = 1e-3 * self.ladder[self.ladder > 0].min()
        between = PchipInterpolator(rungs, np.log(np.maximum(self.ladder, floor)))
        values = np.exp(between(np.clip(load, rungs[0], rungs[-1])))
        return np.where(values > 1.001 * floor, values, 0)

    @cached_property
    def _ln_effect_of_load(self) -> Floats:
        """At each of _LN_LOADS; it never falls."""
        if self.value <= 0:
            return 0 * _LN_LOADS
        weights = self.weights(np.zeros((len(_LN_LOADS), len(self.trials.doubts.factors))), _LN_LOADS)
        ratio = self.on_ladder(_LN_LOADS) / self.value * reweighted(weights, self.as_run, self.by_stratum)
        effect, middle = np.log(np.maximum(ratio, 1e-9)), len(_LN_LOADS) // 2
        return np.append(np.minimum.accumulate(effect[middle::-1])[:0:-1], np.maximum.accumulate(effect[middle:]))

    def _ln_prices(self, z: Floats) -> Floats:
        levers = (power * self.trials.doubts.of_plant(lever, z) for lever, power in self.powers.items())
        return sum(levers, np.zeros(len(z)))
