"""The hazard in each world, as new weights for the run's bands of shaking. No sample is drawn again for it."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from knockon.engine.analyses.uncertainty.factors import Doubts
from knockon.engine.arrays import Floats
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.study.trigger import HazardCurveTrigger

_LEAST_RATIO = 1e-3  # of a fractile's rate to the mean's, for a fractile that falls to zero
_LEAST_LN_RATE, _MOST_LN_RATE = -300, np.log(10)  # a steeper curve must not make earthquakes a daily matter


def ln_load(doubts: Doubts, z: Floats) -> Floats:
    """Shaking over strength. A plant that is weaker throughout is one that is shaken harder."""
    return doubts.of_plant("shaking", z) - doubts.of_plant("strength", z)


class Hazards:
    def __init__(self, prepared: Prepared, doubts: Doubts) -> None:
        self._shaking, self._doubts, self._trigger = prepared.shaking, doubts, prepared.study.trigger

    def weights(self, z: Floats, *, annual: bool, load: Floats | None = None) -> Floats:
        """[row, stratum] its annual rate, or else its chance. `load` takes the place of `ln_load`."""
        shaking, strata = self._shaking, self._shaking.strata
        if shaking.curve is None or shaking.hazard is None:
            rate = np.exp(self._doubts.of_plant("rate", z))[:, None]
            return strata.annual_rate * rate if annual else strata.probability * np.ones_like(rate)
        fresh = strata.records["fresh_shocks"]
        load = ln_load(self._doubts, z) if load is None else load
        high = self.rates(z, shaking.curve.ln_pga_at(strata.records["high_rate"]), load)
        low = np.minimum(np.where(strata.records["low_rate"] > 0, np.roll(high, -1, axis=1), 0), high)
        if annual:
            return (high - low) * ~fresh
        years = shaking.hazard.exposure_years * np.where(fresh, shaking.shocks, 1)
        return np.exp(-low * years) * -np.expm1((low - high) * years) * (fresh == fresh.any())

    def rates(self, z: Floats, ln_pga: Floats, ln_shift: Floats) -> Floats:
        """[row, level] how often each is exceeded, when all shaking is stronger by the row's shift."""
        curve, hazard = self._shaking.curve, self._shaking.hazard
        assert curve is not None and hazard is not None
        ln_levels, ln_rates = np.log(curve.pga_g), np.log(curve.annual_rate)
        at = ln_pga - ln_shift[:, None]
        ln_rate = np.interp(at, ln_levels, ln_rates)
        if hazard.known_g:
            known = np.clip(ln_rate, *np.interp(np.log(hazard.known_g), ln_levels, ln_rates)[::-1])
            ln_rate = known + (ln_rate - known) * np.exp(self._doubts.of_plant("slope", z))[:, None]
            ln_rate = np.clip(ln_rate, _LEAST_LN_RATE, max(ln_rates[0], _MOST_LN_RATE))
        if self._doubts.moving("fractile").any():
            ln_rate += self._ln_fractile_ratio(self._doubts.of_plant("fractile", z), at)
        rates = np.exp(ln_rate + self._doubts.of_plant("rate", z)[:, None])
        return np.where(at <= ln_levels[-1] + 1e-9, rates, 0)

    def _ln_fractile_ratio(self, z: Floats, ln_pga: Floats) -> Floats:
        """To the mean curve: straight in z between the fractiles, and on beyond the outer ones."""
        curve, trigger = self._shaking.curve, self._trigger
        assert curve is not None and isinstance(trigger, HazardCurveTrigger)
        known_z, ratios = ndtri([each.fractile for each in trigger.fractiles]), []
        for each in trigger.fractiles:
            within = np.array(each.pga_g) <= curve.pga_g[-1]
            within[0] = True
            ratio = np.maximum(np.array(each.annual_rate) / curve.rate_at(each.pga_g), _LEAST_RATIO)
            ratios.append(np.interp(ln_pga, np.log(each.pga_g)[within], np.log(ratio)[within]))
        below, rows = np.clip(np.searchsorted(known_z, z) - 1, 0, len(known_z) - 2), np.arange(len(z))
        along = (z - known_z[below]) / np.diff(known_z)[below]
        lower, upper = np.array(ratios)[[below, below + 1], rows]
        return lower + along[:, None] * (upper - lower)

    def ln_pga_at(self, z: Floats, rates: Floats) -> Floats:
        """[row, rate] the shaking that is exceeded at each, held within the curve's ends."""
        assert self._shaking.curve is not None
        levels = np.log(self._shaking.curve.fine_levels(40))
        ln_rates = np.log(np.minimum.accumulate(self.rates(z, levels, np.zeros(len(z))), axis=1))
        asked = -np.log(rates)
        return np.array([np.interp(asked, row, levels) for row in -ln_rates])
