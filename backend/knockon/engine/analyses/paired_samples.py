"""Keeps what happened in each sample, so that two variants can be set against each other sample by sample."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.results.estimate import Estimate
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.kernels.records import MEASURES, Fate, Sample
from knockon.engine.sampling.kernels.typed import Table
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.risk.assess import deaths_by_scenario
from knockon.engine.sampling.risk.scenarios import Scenarios
from knockon.study.notes import Notes

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class Sampled:
    samples: Table[Sample]
    measures: Floats  # [sample, Measure]
    fates: dict[str, NDArray[Any]]  # the fields that were asked for, each [sample, item]


def sample(
    prepared: Prepared, numbers: Numbers, fate_fields: Sequence[str] = (), *, with_recovery: bool = True
) -> Sampled:
    """Without recovery, the `measures` mean nothing."""
    count, items = len(numbers), len(prepared.site)
    fates = {field: np.empty((count, items), Fate.dtype[field]) for field in fate_fields}
    kept, done = Sampled(Sample.zeros(count), np.empty((count, MEASURES)), fates), 0
    for block in run_blocks(prepared, numbers, with_recovery=with_recovery):
        rows = slice(done, done + len(block.samples))
        kept.samples[rows], kept.measures[rows] = block.samples, block.measures
        for field in fate_fields:
            fates[field][rows] = block.fates[field]
        done = rows.stop
    return kept


def event_flags(prepared: Prepared, *fields: str) -> NDArray[np.bool_]:
    """For each event, whether any of these fields is set; a last entry serves for no event."""
    records = prepared.tables.events
    return np.append(np.any([records[field] for field in fields], axis=0), False)


def deaths_in(
    prepared: Prepared, samples: Table[Sample], events: NDArray[np.int32], notes: Notes | None = None
) -> Floats:
    """Expected deaths in each of these samples, whose items end with these events."""
    if len(samples) == 0:
        return np.zeros(0)
    consequences = prepared.consequences
    modelled = consequences.modelled_number[events]
    scenarios = Scenarios(np.ones(len(samples)), samples["weather"].copy(), modelled, len(samples))
    # A cloud's turn within its wind sector goes by the sample, so that it is the same in every variant.
    turns = samples["number"] // len(prepared.conditions.strata)
    study, site, tables = prepared.study, prepared.site, consequences.effect_tables
    return deaths_by_scenario(study, site, consequences.modelled_events, tables, scenarios, turns, notes)


class Weights:
    """The stratified ratio estimate of a run (Cochran, Sampling Techniques), kept open sample by sample.

    An estimate's error is a sum of one independent part from each sample. Two runs with one seed share those samples,
    whatever their hazards and strata, so the parts of a difference are the differences of the parts.
    """

    def __init__(self, by_stratum: Floats, stratum: NDArray[np.int32], tilt: Floats) -> None:
        self._stratum = np.ascontiguousarray(stratum, np.int64)
        totals, counts = self._summed(tilt), self._summed(np.ones(len(tilt)))
        # A tilt underflows only in a stratum of no weight to speak of.
        self._within = np.divide(tilt, totals, out=1 / counts, where=totals > 1e-100)
        self.of_sample = by_stratum[self._stratum] * self._within
        self._unbiased = np.sqrt(counts / np.maximum(counts - 1, 1))

    @classmethod
    def of_exposure(cls, prepared: Prepared, samples: Table[Sample]) -> Weights:
        """Given the trigger, or the strongest shaking in the exposure time."""
        return cls(prepared.shaking.strata.probability, samples["stratum"], samples["tilt"])

    @classmethod
    def of_year(cls, prepared: Prepared, samples: Table[Sample]) -> Weights:
        return cls(prepared.shaking.strata.annual_rate, samples["stratum"], np.ones(len(samples)))

    def mean(self, values: NDArray[Any]) -> float:
        return float(np.sum(self.of_sample * values))

    def error_parts(self, values: NDArray[Any]) -> Floats:
        scatter = values - self._summed(self._within * values)
        scatter[np.abs(scatter) <= 1e-12 * np.abs(values)] = 0
        return self.of_sample * self._unbiased * scatter

    def estimate(self, values: NDArray[Any]) -> Estimate:
        return Estimate(mean=self.mean(values), se=total_error(self.error_parts(values)))

    def _summed(self, values: Floats) -> Floats:
        """For each sample, the sum over its stratum."""
        return np.asarray(np.bincount(self._stratum, values), float)[self._stratum]


def total_error(parts: Floats) -> float:
    return float(np.sqrt(np.sum(parts**2)))
