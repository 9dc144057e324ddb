"""A plant as it is, sample by sample, and what a variant of it gains on the same random numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from knockon.engine.analyses.decisions.paired_deaths import Deaths, PairedDeaths
from knockon.engine.analyses.decisions.scope import Scope
from knockon.engine.analyses.paired_samples import Weights, sample
from knockon.engine.arrays import Floats
from knockon.engine.results.decisions import Outcomes
from knockon.engine.results.estimate import Estimate
from knockon.engine.sampling.kernels.records import Measure
from knockon.engine.sampling.preparing.prepare import Prepared, work_in_a_sample
from knockon.engine.sampling.summary.summarise import warn_if_seldom_whole
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.study import Study
from knockon.version import VERSION

_USUAL_SAMPLES, _USUAL_WORK, _LEAST_SAMPLES = 20_000, 1_500_000, 2000
_THERMAL_WORK = 2  # times that of a sample under the other rules, roughly
_MOST_CELLS = 50_000_000
_FEW_DAMAGED = 200


def with_paired_samples(study: Study, asked: int | None) -> Study:
    """The study with as many samples as each of its variants gets. All are kept in memory."""
    items = len(study.plant.equipment)
    work = work_in_a_sample(items) * (_THERMAL_WORK if study.escalation.rule == "thermal" else 1)
    affordable = round(_USUAL_WORK / work)
    samples = asked or min(study.sampling.samples, _USUAL_SAMPLES, max(affordable, _LEAST_SAMPLES))
    if samples * items > _MOST_CELLS:
        raise InputError.at("samples", f"is {samples:,}: for {items:,} items give at most {_MOST_CELLS // items:,}")
    return study.model_copy(update={"sampling": study.sampling.model_copy(update={"samples": samples})})


class Gains(NamedTuple):
    """In each sample: the loss avoided and the resilience gained. And the deaths avoided in all."""

    loss: Floats
    resilience: Floats
    deaths: Deaths | None


class Baseline:
    """It is never changed, so threads may share it."""

    def __init__(self, prepared: Prepared, cell_fields: Sequence[str] = ()) -> None:
        self.prepared = prepared
        self.numbers = np.arange(prepared.study.sampling.samples)
        self.sampled = sample(prepared, self.numbers, list({"level", *cell_fields}))
        samples = self.sampled.samples
        self.exposure = Weights.of_exposure(prepared, samples)
        self.has_rates = prepared.shaking.has_rates
        self.period = Weights.of_year(prepared, samples) if self.has_rates else self.exposure
        self._notes = Notes(warnings=list(prepared.notes.warnings))
        self._deaths = PairedDeaths(prepared, self.period, self._notes) if prepared.study.plant.population else None
        if self.has_rates:
            warn_if_seldom_whole(self.period.mean(self.sampled.measures[:, Measure.RECOVERY_DAYS]), self._notes)

    def gains(self, variant: Prepared, scope: Scope, *, with_deaths: bool = True) -> Gains:
        if variant.horizon_days != self.prepared.horizon_days:
            raise ValueError("a variant must keep the horizon of its base")
        rows = scope.of_losses(self.sampled)
        changed = sample(variant, rows)

        def avoided(measure: Measure) -> Floats:
            values = np.zeros(len(self.numbers))
            values[rows] = self.sampled.measures[rows, measure] - changed.measures[:, measure]
            return values

        deaths = self._deaths.avoided(variant, scope) if self._deaths and with_deaths else None
        return Gains(avoided(Measure.TOTAL), avoided(Measure.LOST_RESILIENCE), deaths)

    def estimate(self, gains: Gains) -> Outcomes:
        return Outcomes(
            loss=self.period.estimate(gains.loss),
            resilience=self.exposure.estimate(gains.resilience),
            deaths=gains.deaths.estimate if gains.deaths else None,
        )

    def answer_fields(self) -> dict[str, Any]:
        """What every paired answer says of its base."""
        study, measures = self.prepared.study, self.sampled.measures
        deaths = self._deaths.base if self._deaths else None
        base = self.estimate(Gains(measures[:, Measure.TOTAL], measures[:, Measure.LOST_RESILIENCE], deaths))
        base.resilience = Estimate(mean=1 - base.resilience.mean, se=base.resilience.se)
        return {
            "name": study.name,
            "currency": study.plant.currency,
            "per": "year" if self.has_rates else "event",
            "horizon_days": self.prepared.horizon_days,
            "base": base,
            "samples": study.sampling.samples,
            "seed": study.sampling.seed,
            "version": VERSION,
        }

    def warnings(self) -> list[str]:
        """Those of the study hold for every figure that rests on it."""
        damaged = int(self.sampled.measures[:, Measure.DAMAGED].sum())
        few = [f"Only {damaged} samples had any damage, too few to rank by. Draw more samples."]
        return few * (damaged < _FEW_DAMAGED) + self._notes.warnings
