"""Runs the worlds, each beside the plant as it is on the same random numbers."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.analyses.paired_samples import Numbers, Sampled, Weights, event_flags, sample
from knockon.engine.analyses.uncertainty.factors import Doubts
from knockon.engine.analyses.uncertainty.hazard import ln_load
from knockon.engine.analyses.uncertainty.worlds import PLANT_LEVERS, Worlds, normal_points
from knockon.engine.arrays import Floats
from knockon.engine.sampling.kernels.records import NONE, Measure
from knockon.engine.sampling.preparing.prepare import Prepared, work_in_a_sample
from knockon.study.trigger import BlastTrigger, Earthquake

_WORLDS, _WORLDS_OF_A_SHORT_RUN, _SHORT_RUN_SAMPLES = 128, 64, 2**15
RUNGS = np.array([-3.2, -2.2, -1.4, -0.7, 0.7, 1.4, 2.2, 3.2])  # in standard deviations of the load
_LEAST_SAMPLES, _MOST_SAMPLES = 2**13, 2**18
_WORK_IN_A_PART = 1e6
_KEPT_FATES, _MOST_KEPT = 200_000, 8000  # of the samples in which people could be harmed

# The figures that are followed: these measures, and then the number of items damaged.
MEASURED = (Measure.TOTAL, Measure.GROSS, Measure.LOST_RESILIENCE, Measure.LOST_AFTER_ESCALATION, Measure.RECOVERY_DAYS)
DAMAGED_ITEMS = len(MEASURED)


class Trial(NamedTuple):
    z: Floats
    ln_shaking: float
    numbers: Numbers


class Outcomes(NamedTuple):
    """Of some trials. A run's number is twice its trial's for the plant as it is, and one more for the world."""

    figures: Floats  # [run, exposure or year, figure]
    run: NDArray[np.int64]  # this and the rest: of each sample that is kept for the harm to people
    number: NDArray[np.int64]
    weight: Floats
    weather: NDArray[np.int32]
    event: NDArray[np.int32]  # [sample, item]

    @classmethod
    def joined(cls, parts: Sequence[Outcomes]) -> Outcomes:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez_compressed(file, **self._asdict())
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Outcomes:
        with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
            return cls(*(arrays[name] for name in cls._fields))


def shares_of_samples(prepared: Prepared, samples: int, worlds: int) -> Numbers:
    """[world, sample] numbers, with as many of every stratum in each world."""
    strata = len(prepared.conditions.strata)
    return np.arange(worlds * strata * max(samples // worlds // strata, 1)).reshape(worlds, -1)


def _rows_of(sampled: Sampled, rows: Numbers) -> Sampled:
    some = slice(rows[0], rows[-1] + 1)
    return Sampled(sampled.samples[some], sampled.measures[some], {key: of[some] for key, of in sampled.fates.items()})


class Trials:
    """First the worlds, with the load held as it is. Where no hazard curve gives bands of shaking to reweight, a
    ladder of loads follows, all on the same samples."""

    def __init__(self, prepared: Prepared) -> None:
        self.prepared, self.doubts = prepared, Doubts(prepared)
        self._worlds, count = Worlds(prepared, self.doubts), len(self.doubts.factors)
        self._fields = ["state", "event"] if prepared.counts_people else ["state"]
        self.simulated = np.flatnonzero(self.doubts.moving(*PLANT_LEVERS)).tolist()
        samples = min(max(prepared.study.sampling.samples, _LEAST_SAMPLES), _MOST_SAMPLES)
        worlds = _WORLDS if samples > _SHORT_RUN_SAMPLES else _WORLDS_OF_A_SHORT_RUN
        self.z = np.zeros((worlds, count))
        self.z[:, self.simulated] = normal_points(worlds, len(self.simulated))
        load_sigma = float(np.linalg.norm(ln_load(self.doubts, np.eye(count))))
        climbs = isinstance(prepared.study.trigger, Earthquake) and prepared.shaking.curve is None and load_sigma > 0
        self.rungs = load_sigma * RUNGS if climbs else np.zeros(0)

        numbers = shares_of_samples(prepared, samples // 2 if climbs else samples, worlds)
        self._trials = [
            Trial(z, float(self.doubts.of_plant("strength", z)), own) for z, own in zip(self.z, numbers, strict=True)
        ]
        self._trials += [Trial(np.zeros(count), rung, np.arange(samples // 16)) for rung in self.rungs]
        reached = np.cumsum([len(trial.numbers) for trial in self._trials])
        self._kept_share = min(_KEPT_FATES / len(prepared.site), _MOST_KEPT) / reached[-1]
        part = np.floor((reached - 1) * 2 * work_in_a_sample(len(prepared.site)) / _WORK_IN_A_PART)
        part[worlds:] += 1  # the trials of one part are of one size
        self.parts = np.split(np.arange(len(reached)), np.flatnonzero(np.diff(part)) + 1)

    def run(self, part: int) -> bytes:
        prepared, trials = self.prepared, self.parts[part]
        z, ln_shaking, numbers = map(np.array, zip(*(self._trials[at] for at in trials), strict=True))
        base = sample(prepared, numbers.ravel(), self._fields)
        periods = (Weights.of_exposure(prepared, base.samples), Weights.of_year(prepared, base.samples))
        weights = len(trials) * np.array([period.of_sample for period in periods])
        weights = weights.reshape(2, *numbers.shape)
        worlds, rows = self._worlds.each(z, ln_shaking), np.arange(numbers.size).reshape(numbers.shape)
        pairs = [(_rows_of(base, own), sample(next(worlds), numbers.ravel()[own], self._fields)) for own in rows]
        for own_z, (_, changed) in zip(z, pairs, strict=True):
            self._worlds.add_spread(own_z, changed.measures)
        runs = [run for pair in pairs for run in pair]
        damaged = np.count_nonzero(np.array([run.fates["state"] for run in runs]) != NONE, axis=2)
        measured = np.dstack([np.array([run.measures for run in runs])[..., MEASURED], damaged])
        figures = np.einsum("prs,rsf->rpf", np.repeat(weights, 2, axis=1), measured)
        if not prepared.counts_people:
            nothing = np.zeros(0, np.int64)
            return Outcomes(
                figures, nothing, nothing, np.zeros(0), np.zeros(0, np.int32), np.zeros((0, 0), np.int32)
            ).to_bytes()
        kept = []
        for at, pair, of_samples in zip(trials, pairs, weights[int(prepared.shaking.has_rates)], strict=True):
            some, weight = self._harmful(at, pair, of_samples)
            for run, sampled in enumerate(pair, start=2 * at):
                weather, events = sampled.samples["weather"][some], sampled.fates["event"][some]
                kept.append((np.full(len(some), run), self._trials[at].numbers[some], weight, weather, events))
        return Outcomes(figures, *map(np.concatenate, zip(*kept, strict=True))).to_bytes()

    def _harmful(self, at: int, pair: Sequence[Sampled], weight: Floats) -> tuple[Numbers, Floats]:
        """The rows that stand for all in which either run could harm anyone, by priority sampling; with weights."""
        harms = event_flags(self.prepared, "harms")
        harmful = np.max([harms[each.fates["event"]].sum(axis=1) for each in pair], axis=0)
        size = weight * np.sqrt(harmful + isinstance(self.prepared.study.trigger, BlastTrigger))
        priority = size / (1 - np.random.default_rng(min(at, len(self.z))).random(len(size)))
        most = math.ceil(self._kept_share * len(size))
        order = np.argsort(-priority, kind="stable")[: np.count_nonzero(size)]
        kept, threshold = order[:most], priority[order[most]] if len(order) > most else 0
        return kept, weight[kept] * np.maximum(1, threshold / size[kept])
