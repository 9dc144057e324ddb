"""Seeks out the accidents that matter to people, each with a weight that leaves every sum over them unbiased.

1. A pilot finds how much is at stake in each stratum, and the samples are shared out by that.
2. Each sample is damaged once, and has SEQUELS: draws of its releases and weather. These are cheap.
3. A sequel is kept with a chance that goes by its stakes. Only those are played out.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.results.estimate import Estimate
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.kernels.draws import NEXT_SEQUEL, SEQUELS
from knockon.engine.sampling.kernels.sequels import STAKES, Stake, Stakes, sum_stakes
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.risk.dangers import Happenings
from knockon.engine.sampling.risk.kernel import Indices, Singles
from knockon.engine.sampling.risk.tiles import Dangers
from knockon.engine.threads import on_granted_threads
from knockon.study.trigger import BlastTrigger

# The effort in a run of 100,000 samples. A longer run has more, by the square root.
_USUAL_SAMPLES, _MOST_EFFORT = 100_000, 6
_ITEMS_SHAKEN, _FEWEST_SHAKEN = 2_000_000, 2000  # in the samples that have a sequel which matters
_EVENTS_PLAYED, _EVENTS_PLAYED_AN_ITEM = 110_000, 120
_ALWAYS_ALLOWED = 1000  # beyond that, no more sequels are played than the run has samples
_IN_A_PILOT, _FEWEST_IN_A_STRATUM = 1 / 12, 8

_SHARE_OF_STAKE = np.array([0.27, 0.08, 0.65])  # by Stake, of the sequels that are kept
_WEIGHT_IN_SHARING = np.array([0.05, 1, 1])  # the error of what is common comes from keeping, not from the samples
# A pilot may miss what is rare, and a small one will. A stratum starved by that gives a low figure with a small error.
_SHARE_FOR_ALL_STRATA, _BLIND_PILOT = (0.1, 0.8), 20  # the least and the most; samples in each stratum
_FIRST_OF_PILOT, _MOST_SAMPLES = NEXT_SEQUEL // 2, NEXT_SEQUEL // 128  # so that 64 strata stay below the pilot
_LANES = 16  # and one for the sequels that are sure to be kept
_FULL_LANE = 100
_LEAST_ON_MAP = 0.2


class _Part(NamedTuple):
    stratum: int
    first: int  # counted within the stratum
    samples: int


class _Sequels(NamedTuple):
    """Those of some samples that have anything at stake."""

    sample: Indices  # its place among those samples
    sequel: Indices
    stakes: Singles  # [Stake, sequel] with the square root of the events, as harm grows slower than their number
    cost: Singles  # of playing it out, counted in events


class _Kept(NamedTuple):
    number: Indices  # of each sequel that is kept, like the next four
    weight: Floats
    for_deaths: Floats  # the share of its chance of being kept that its deaths gave it
    lane: Indices
    sample: Indices  # a row of the next two
    expected: Singles  # [sample with anything at stake, lane] how many of its sequels are kept on average
    stratum: Indices


def _at_even_steps(chance: Floats, *seed: int) -> np.ndarray:
    """Which to keep: one whenever the chances add up to one more, from a random start."""
    return np.diff(np.floor(np.random.default_rng(seed).random() + np.cumsum(chance)), prepend=0) > 0


@dataclass(frozen=True)
class Sought:
    happenings: Happenings
    kept: _Kept
    samples: Indices  # [stratum]
    is_full: np.ndarray  # [lane] so that its number is all but fixed

    def fewer_for_map(self, dangers: Dangers, seed: int) -> Dangers:
        """A map has no use for most of those that were kept for their deaths. They are dropped at even steps."""
        accidents, chance = dangers.accidents, np.maximum(1 - self.kept.for_deaths, _LEAST_ON_MAP)
        order = accidents.order[_at_even_steps(chance[accidents.order], seed)]
        return replace(dangers, accidents=accidents._replace(order=order, weight=accidents.weight / chance))

    def estimate(self, values: Floats) -> Estimate:
        """Of the weighted sum of [S] values. Samples are independent, so its error is the scatter of their parts.

        A full lane holds just as many sequels as were expected, so there only the departures from its mean are luck.
        """
        kept, weighted = self.kept, self.happenings.weight * values
        in_lane = np.bincount(kept.lane, minlength=_LANES + 1)
        usual = self.is_full * np.bincount(kept.lane, weighted, _LANES + 1) / np.maximum(in_lane, 1)
        parts = np.einsum("sl,l->s", kept.expected, usual)
        parts += np.bincount(kept.sample, weighted - usual[kept.lane], len(parts))
        count = np.maximum(self.samples, 2)
        sums, squares = (np.bincount(kept.stratum, each, len(count)) for each in (parts, parts**2))
        variance = np.sum((squares - sums**2 / count) * count / (count - 1))
        return Estimate(mean=float(weighted.sum()), se=math.sqrt(variance) if variance > 1e-10 * squares.sum() else 0.0)


class _Seeker:
    def __init__(self, prepared: Prepared, stakes: Stakes) -> None:
        self._prepared, self._stakes, strata = prepared, stakes, prepared.shaking.strata
        self._rates = strata.annual_rate if prepared.shaking.has_rates else strata.probability
        self._run_samples, items = prepared.study.sampling.samples, len(prepared.site)
        effort = min(math.sqrt(max(self._run_samples / _USUAL_SAMPLES, 1)), _MOST_EFFORT)
        self._wanted = effort * max(_ITEMS_SHAKEN / items, _FEWEST_SHAKEN)
        self._budget = effort * max(_EVENTS_PLAYED, _EVENTS_PLAYED_AN_ITEM * items)
        self._least_cost = 4 + items / 25
        self.samples, self._per_stake = self._plan()

    def _sequels(self, stratum: Indices | int, counted: Indices) -> _Sequels:
        prepared, sums = self._prepared, np.zeros((len(counted), STAKES, SEQUELS), np.float32)
        kinds, done = np.zeros(SEQUELS, np.uint32), 0
        numbers = stratum + len(self._rates) * counted
        for block in run_blocks(prepared, numbers, with_escalation=False, with_recovery=False):
            sum_stakes(prepared.tables, self._stakes, block, kinds, sums[done:])
            done += len(block.samples)
        sums[:, Stake.EVENTS] += isinstance(prepared.study.trigger, BlastTrigger)  # a charge harms by itself
        has_any = sums[:, Stake.EVENTS] > 0
        stakes = np.array([sums[:, stake][has_any] for stake in Stake])
        cost = stakes[Stake.EVENTS] + self._least_cost
        stakes[Stake.EVENTS] **= 0.5
        return _Sequels(*np.divmod(np.flatnonzero(has_any), SEQUELS), stakes, cost)

    def _plan(self) -> tuple[Indices, Floats]:
        """How many samples each stratum gets; and what a unit of each stake adds to a sequel's chance of being kept.

        The pilot's samples are used for nothing else, or their luck would bias the answer.
        """
        live, count = np.flatnonzero(self._rates > 0), len(self._rates)
        if len(live) == 0:
            return np.zeros(count, np.int64), np.zeros(STAKES)
        each = max(round(_IN_A_PILOT * min(self._wanted, self._run_samples) / len(live)), _FEWEST_IN_A_STRATUM)
        stratum = np.repeat(live, each)
        pilot = self._sequels(stratum, _FIRST_OF_PILOT // count + np.tile(np.arange(each), len(live)))
        rate = self._rates[stratum[pilot.sample]] / (each * SEQUELS)
        totals = np.sum(pilot.stakes * rate, axis=1)
        # Where the pilot met none of a stake, it is taken to be just too rare for that.
        totals += 1e-4 * self._stakes.of_branch.max(axis=(0, 1), initial=0) * totals[Stake.EVENTS]
        if totals[Stake.EVENTS] == 0:
            return self._shared(np.ones(len(live)), self._run_samples), np.full(STAKES, 1e100)
        per_stake = np.divide(_SHARE_OF_STAKE, totals, out=np.zeros(STAKES), where=totals > 0)
        size = np.einsum("k,ks->s", per_stake, pilot.stakes)

        by_sample = [np.bincount(pilot.sample, rate * own, len(stratum)) for own in pilot.stakes]
        variances = np.reshape(by_sample, (STAKES, len(live), each)).var(axis=2)
        variance = np.einsum("k,kh->h", _WEIGHT_IN_SHARING * per_stake**2, variances) + 1e-300
        # Few samples are behind each variance, so neighbours are mixed.
        scatter = np.convolve(np.pad(variance, 2, "edge"), [1, 2, 3, 2, 1], "valid") ** 0.5
        evenly = np.clip(_BLIND_PILOT / each, *_SHARE_FOR_ALL_STRATA)
        shares = (1 - evenly) * scatter / scatter.sum() + evenly / len(live)
        matters = np.bincount(pilot.sample, pilot.stakes[Stake.EVENTS] >= 1, len(stratum)).reshape(len(live), each) > 0
        samples = self._shared(shares, self._wanted / max(np.sum(shares * matters.mean(axis=1)), 1e-9))

        stands_for = samples[stratum[pilot.sample]] / each
        chance = rate / stands_for * size / np.sqrt(pilot.cost)
        scale = self._budget / np.sum(stands_for * chance * pilot.cost)
        for _ in range(6):  # chances stop at 1, which leaves more for the others
            kept = stands_for * np.minimum(scale * chance, 1)
            scale /= max(np.sum(kept * pilot.cost) / self._budget, kept.sum() / max(self._run_samples, _ALWAYS_ALLOWED))
        return samples, scale * per_stake

    def _shared(self, shares: Floats, total: float) -> Indices:
        total = min(total, self._run_samples, _MOST_SAMPLES)
        samples = np.zeros(len(self._rates), np.int64)
        samples[self._rates > 0] = np.maximum(np.floor(total * shares / shares.sum()), _FEWEST_IN_A_STRATUM)
        return samples

    def parts(self) -> list[_Part]:
        size = min(max(int(self.samples.sum()) // 16, 128), 4096)
        return [
            _Part(stratum, first, min(size, samples - first))
            for stratum, samples in enumerate(self.samples.tolist())
            for first in range(0, samples, size)
        ]

    def keep(self, part: _Part) -> _Kept:
        """Sequels that are alike share a lane, so that each lane gets its due."""
        found = self._sequels(part.stratum, part.first + np.arange(part.samples))
        weight = self._rates[part.stratum] / (max(self.samples[part.stratum], 1) * SEQUELS)
        sizes = self._per_stake[:, None] * found.stakes
        size = sizes.sum(axis=0)
        chance = np.minimum(weight * size / np.sqrt(found.cost), 1)
        deadly = sum((sizes[Stake.DEATHS] > share * size).view(np.uint8) for share in (0.05, 0.6, 0.85))
        far, large = sizes[Stake.REACH_M] > sizes[Stake.EVENTS], found.cost > 1.5 * (self._least_cost + 1)
        lane = np.where(chance < 1, 4 * deadly + 2 * far.view(np.uint8) + large, _LANES).astype(np.uint8)

        order = np.argsort(lane, kind="stable")
        kept = np.sort(order[_at_even_steps(chance[order], self._prepared.study.sampling.seed, 1, *part)])

        row = np.cumsum(np.diff(found.sample, prepend=-1) > 0) - 1
        rows = row[-1] + 1 if len(row) else 0
        expected = np.bincount(row * (_LANES + 1) + lane, chance, rows * (_LANES + 1)).reshape(rows, _LANES + 1)
        number = part.stratum + len(self._rates) * (part.first + found.sample[kept]) + NEXT_SEQUEL * found.sequel[kept]
        return _Kept(
            number,
            weight / chance[kept],
            sizes[Stake.DEATHS, kept] / size[kept] * (chance[kept] < 1),
            lane[kept].astype(np.int64),
            row[kept],
            expected.astype("f4"),
            np.full(rows, part.stratum),
        )


def _play_out(prepared: Prepared, numbers: Indices) -> tuple[Indices, Indices, Indices]:
    """The weather and the number of harmful events of each, and all those events as the effect models number them."""
    modelled = np.where(np.append(prepared.tables.events["harms"], False), prepared.consequences.modelled_number, -1)
    weather, counts, events = [], [], []
    for block in run_blocks(prepared, numbers, with_recovery=False):
        final = modelled[block.fates["event"]]
        weather.append(block.samples["weather"].copy())
        counts.append(np.count_nonzero(final >= 0, axis=1))
        events.append(final[final >= 0])
    return _joined(weather), _joined(counts), _joined(events)


def _joined(arrays: list[np.ndarray]) -> Indices:
    return np.concatenate([np.zeros(0, np.int64), *arrays])


def seek_accidents(prepared: Prepared, stakes: Stakes) -> Sought:
    seeker = _Seeker(prepared, stakes)
    parts = list(on_granted_threads(seeker.keep, seeker.parts() or [_Part(0, 0, 0)]))
    rows_before = np.cumsum([0, *(len(part.stratum) for part in parts)])
    parts = [part._replace(sample=part.sample + before) for part, before in zip(parts, rows_before, strict=False)]
    kept = _Kept(*map(np.concatenate, zip(*parts, strict=True)))

    # Each part leaves a lane with up to one too many or too few. Evened out, a certain event has the chance 1 exactly.
    expected, met = kept.expected.sum(axis=0, dtype=float), np.bincount(kept.lane, minlength=_LANES + 1)
    is_full = (expected >= _FULL_LANE) & (np.arange(_LANES + 1) < _LANES)
    weight = kept.weight * np.where(is_full, expected / np.maximum(met, 1), 1)[kept.lane]

    played = list(on_granted_threads(lambda numbers: _play_out(prepared, numbers), np.array_split(kept.number, 16)))
    weather, counts, event = map(np.concatenate, zip(*played, strict=True))
    happenings = Happenings(weight, weather, np.repeat(np.arange(len(counts)), counts), event)
    return Sought(happenings, kept, seeker.samples, is_full)
