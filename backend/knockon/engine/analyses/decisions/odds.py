"""What a measure gains across the doubts, and so how often it pays."""

from __future__ import annotations

import numpy as np

from knockon.engine.analyses.decisions.baseline import Baseline, Gains
from knockon.engine.analyses.decisions.scope import Scope
from knockon.engine.analyses.paired_samples import Numbers, Sampled, sample
from knockon.engine.analyses.uncertainty.factors import Doubts
from knockon.engine.analyses.uncertainty.figures import reweighted
from knockon.engine.analyses.uncertainty.hazard import Hazards
from knockon.engine.analyses.uncertainty.response import fit_response
from knockon.engine.analyses.uncertainty.trials import shares_of_samples
from knockon.engine.analyses.uncertainty.worlds import MONEY_LEVERS, PLANT_LEVERS, Worlds, normal_points
from knockon.engine.arrays import Floats
from knockon.engine.results.decisions import GainFactors
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.study.catalogue.data import read_data

_WORLDS, _POINTS = 64, 1024


class GainDoubts:
    """Every measure meets the same worlds. It is never changed, so threads may share it."""

    def __init__(self, baseline: Baseline) -> None:
        prepared, self._baseline = baseline.prepared, baseline
        self._doubts = doubts = Doubts(prepared)
        self._hazards, strata = Hazards(prepared, doubts), len(prepared.conditions.strata)
        # Without bands of shaking to reweight, the worlds themselves must be shaken harder or less.
        self._shaken_by = "strength" if prepared.shaking.curve else "shaking"
        self._simulated = np.flatnonzero(doubts.moving(*PLANT_LEVERS, self._shaken_by)).tolist()
        worlds = min(_WORLDS, len(baseline.numbers) // strata)
        self._numbers = shares_of_samples(prepared, len(baseline.numbers), worlds)
        self._z = np.zeros((worlds, len(doubts.factors)))
        self._z[:, self._simulated] = normal_points(_WORLDS, len(self._simulated))[:worlds]
        plant = Worlds(prepared, doubts)
        self._bases = [self._in_world(plant, *each, "level") for each in zip(self._z, self._numbers, strict=True)]

        points = normal_points(_POINTS, len(doubts.factors) + 1)
        self._points, asked = points[:, :-1], prepared.study.uncertainty
        sigma = read_data("doubts")["rebuild_cost"]["assumed"] if asked and asked.factors is None else 0
        self.estimated_cost = np.exp(sigma * points[:, -1])
        """[point] the factor on the cost of a measure, where Knockon guessed it."""

    def _in_world(self, worlds: Worlds, z: Floats, numbers: Numbers, *fate_fields: str) -> Sampled:
        sampled = sample(worlds.at(z, float(self._doubts.of_plant(self._shaken_by, z))), numbers, fate_fields)
        worlds.add_spread(z, sampled.measures)
        return sampled

    def _gains_in_worlds(self, variant: Prepared, scope: Scope) -> Floats:
        worlds, gains = Worlds(variant, self._doubts), np.zeros(len(self._z))
        for at, (z, numbers, base) in enumerate(zip(self._z, self._numbers, self._bases, strict=True)):
            if len(rows := scope.of_losses(base)):
                avoided = base.measures[rows] - self._in_world(worlds, z, numbers[rows]).measures
                gains[at] = np.sum(self._baseline.period.of_sample[numbers[rows]] * avoided[:, Measure.TOTAL])
        return gains

    def factors(self, variant: Prepared, scope: Scope, gains: Gains) -> GainFactors:
        """Deaths are taken to answer to the plant as the loss does, prices apart."""
        z, weight, strata = self._points, self._baseline.period.of_sample, self._baseline.sampled.samples["stratum"]
        sign = -1 if np.sum(weight * gains.loss) < 0 else 1
        changed, base = self._gains_in_worlds(variant, scope), (weight * gains.loss)[self._numbers].sum(axis=1)
        response = fit_response(self._z, self._simulated, sign * changed, sign * base)
        as_run, weights = (self._hazards.weights(each, annual=True) for each in (0 * z[:1], z))

        def by_hazard(parts: Floats) -> Floats:
            rates = np.bincount(strata, weight)
            means = np.divide(parts, rates, out=np.zeros(len(rates)), where=rates > 0)
            return reweighted(weights, as_run, means * np.sign(np.sum(as_run * means)))

        factors = GainFactors(
            loss=(by_hazard(np.bincount(strata, weight * gains.loss).astype(float)) * response.at(z)).round(4).tolist()
        )
        if gains.deaths is not None:
            lethality = np.exp(self._doubts.of_plant("harm", z))
            by_plant = response.at(z * ~self._doubts.moving(*MONEY_LEVERS, "spread"))
            factors.deaths = (by_hazard(gains.deaths.by_stratum) * by_plant * lethality).round(4).tolist()
        return factors
