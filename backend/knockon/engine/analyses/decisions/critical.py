"""Ranks the items by what would be gained if each could not fail, and tells their parts in the spread of fire."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from knockon.engine.analyses.decisions.baseline import Baseline, with_paired_samples
from knockon.engine.analyses.decisions.scope import Scope
from knockon.engine.analyses.paired_samples import event_flags
from knockon.engine.results.decisions import CriticalItem, Criticality
from knockon.engine.results.estimate import Estimate
from knockon.engine.sampling.kernels.records import NEVER, NONE, AmountRecord, Shape
from knockon.engine.sampling.kernels.typed import Array
from knockon.engine.sampling.preparing.prepare import Prepared, prepare
from knockon.study.decisions import PairedRequest
from knockon.study.study import Study

CHAIN_FIELDS = ("level", "cause", "direct_event", "loss")
MOST_RANKED = 200


def unfailing(prepared: Prepared, at: int) -> Prepared:
    """The same plant, in which no trigger, heat or blast can harm item `at`."""
    tables = prepared.tables
    items, beyond_any_blast = tables.items.copy(), np.array([(Shape.FIXED, NEVER, 0, 0)], AmountRecord.dtype)
    item = items[at]
    item["end_state"], item["trigger_probability"] = item["first_state"], 0
    item["spray_passes"], item["spray_failure"] = 0, 0
    item["blast_resistance_pa"] = len(tables.amounts)
    amounts: Any = np.concatenate([tables.amounts, beyond_any_blast], dtype=AmountRecord.dtype)
    ground = prepared.fireground
    if ground is not None:
        ground = ground._replace(shells=ground.shells.copy())
        ground.shells[["critical_kw_m2", "target_m2", "gives_vapour"]][at] = NEVER, 0, False
    return replace(prepared, tables=tables._replace(items=items, amounts=amounts), fireground=ground)


def without_circles(cause: Array, level: Array) -> Array:
    """[sample, item]. An item that the trigger damaged may be wrecked in turn by what it set off: it is the start."""
    cause = cause.copy()
    row, start = np.nonzero((cause != NONE) & (level == 0))
    at = start
    for _ in range(cause.shape[1]):
        at = cause[row, at]
        is_back = at == start
        cause[row[is_back], start[is_back]] = NONE
        goes_on = (at != NONE) & ~is_back
        row, start, at = row[goes_on], start[goes_on], at[goes_on]
    return cause


class Chains:
    """How many other items are wrecked downstream of each, following every failure back to its strongest cause."""

    def __init__(self, baseline: Baseline) -> None:
        self._baseline = baseline
        cause = without_circles(baseline.sampled.fates["cause"], baseline.sampled.fates["level"])
        self.downstream = np.zeros(cause.shape, np.int16)
        row, at = np.nonzero(cause != NONE)
        for _ in self.downstream[0]:  # no chain is longer than the plant has items
            at = cause[row, at]
            np.add.at(self.downstream, (row, at), np.int16(1))
            goes_on = cause[row, at] != NONE
            row, at = row[goes_on], at[goes_on]

    def costs(self) -> list[float]:
        """Each item's own loss, counted once more for each item that it wrecks."""
        fates, weights = self._baseline.sampled.fates, self._baseline.period
        loss = np.where(fates["level"] != NONE, fates["loss"], 0)
        return [weights.mean(loss[:, at] * (1 + self.downstream[:, at])) for at in range(loss.shape[1])]

    def most_costly(self, most: int) -> list[int]:
        costs = self.costs()
        return sorted(sorted(range(len(costs)), key=lambda at: -costs[at])[:most])


def _role(wrecks: Estimate, starts: float, passes_on: float) -> Literal["starts", "passes_on", "both", "neither"]:
    if wrecks.mean <= 2 * wrecks.se:  # a few chance samples give no role
        return "neither"
    return "starts" if starts >= 2 * passes_on else "passes_on" if passes_on >= 2 * starts else "both"


class CriticalEquipment:
    """The ranking, in one independent part for each item."""

    def __init__(self, study: Study, request: PairedRequest) -> None:
        self._baseline = Baseline(prepare(with_paired_samples(study, request.samples)), CHAIN_FIELDS)
        self._chains = Chains(self._baseline)
        self._ranked = self._chains.most_costly(MOST_RANKED)
        self.part_count = len(self._ranked)

    def assess(self, part: int) -> CriticalItem:
        baseline, at = self._baseline, self._ranked[part]
        prepared, fates, weights = baseline.prepared, baseline.sampled.fates, baseline.period
        gains = baseline.gains(unfailing(prepared, at), Scope(where_hit=frozenset([at])))
        downstream, is_first = self._chains.downstream[:, at], fates["cause"][:, at] == NONE
        starts, passes_on = weights.estimate(downstream * is_first), weights.estimate(downstream * ~is_first)
        return CriticalItem(
            id=prepared.site[at].id,
            gain=baseline.estimate(gains),
            first_fires=weights.estimate(event_flags(prepared, "burns", "explodes")[fates["direct_event"][:, at]]),
            starts=starts,
            passes_on=passes_on,
            role=_role(weights.estimate(downstream), starts.mean, passes_on.mean),
        )

    def finish(self, items: Sequence[CriticalItem]) -> Criticality:
        warnings, total = self._baseline.warnings(), len(self._baseline.prepared.site)
        if len(items) < total:
            warnings.insert(0, f"Only the {len(items)} costliest of the {total:,} items are ranked.")
        ranked = sorted(items, key=lambda item: (-item.gain.loss.mean, -item.gain.resilience.mean))
        return Criticality(**self._baseline.answer_fields(), equipment=ranked, warnings=warnings)
