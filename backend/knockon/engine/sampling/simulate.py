"""The second of the engine's three steps."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.blocks import in_a_quick_order, run_blocks
from knockon.engine.sampling.kernels import counting
from knockon.engine.sampling.kernels.counting import Counter, Counters, Keyed, Sums, count_block
from knockon.engine.sampling.kernels.curves import BEFORE_THE_ACCIDENT
from knockon.engine.sampling.kernels.flow_curves import count_flows
from knockon.engine.sampling.kernels.harm import Candidate, list_harmful
from knockon.engine.sampling.kernels.records import MEASURES
from knockon.engine.sampling.kernels.spread import Example, Reach, Spreads, count_spreads
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.tally import Tally


def _empty_sums(strata: int, items: int, states: int, flows: int, spreads: Spreads, *, has_curve: bool) -> Sums:
    moments, days, binned = len(counting.Moment), counting.CURVE_STEPS + 2, len(counting.BINNED)
    wide_bins = counting.BINS // counting.STRATUM_BIN_WIDTH + 1
    return Sums(
        strata=np.zeros((strata, moments)),
        measures=np.zeros((strata, MEASURES, moments)),
        items=np.zeros((strata, items, len(counting.ItemMeasure), moments)),
        curve=np.zeros((strata, days, moments)),
        bands=np.zeros((days, counting.BAND_STEPS + 1)),
        flows=np.zeros((flows if flows > 1 else 0, days)),
        histograms=np.zeros((binned, counting.BINS + 1, 3)),
        annual_histograms=np.zeros((binned, counting.BINS + 1, 3)),
        stratum_histograms=np.zeros((strata if has_curve else 0, binned, wide_bins, 3)),
        fire_minutes=np.zeros((items, len(counting.MINUTES) + 1)),
        spreads=np.zeros((*spreads.counted_in.shape, 4)),
        states=np.zeros((states, 2)),
    )


def _empty_counter(most_keys: int) -> Counter:
    slots = np.zeros(2 ** (most_keys * 3 // 2).bit_length(), np.int32)
    return Counter(slots, Keyed.zeros(most_keys), np.zeros(1, np.int64))


def _empty_spreads(prepared: Prepared) -> Spreads:
    _, bund_of, nearest = prepared.bund_groups
    counted_in = np.zeros((len(nearest), Reach.NEAR + nearest.shape[1]), np.int64)
    examples = Example.zeros(len(nearest))
    examples["rank"] = -1
    return Spreads(bund_of, nearest, bund_of.copy(), counted_in, examples)


def simulate(prepared: Prepared, first: int, count: int) -> Tally:
    """Run the samples numbered `first` to `first + count - 1`. Memory goes with `count`: keep to `prepared.chunks`."""
    tables, strata, items = prepared.tables, prepared.conditions.strata, len(prepared.site)
    network, has_curve = prepared.network, prepared.shaking.curve is not None
    spreads, back_day = _empty_spreads(prepared), np.full(items, BEFORE_THE_ACCIDENT)
    sums = _empty_sums(len(strata), items, len(tables.states), len(network.flows), spreads, has_curve=has_curve)
    sets = min(count, 2**items)
    counters = Counters(*map(_empty_counter, (sets, count, sets, items * min(items, count))))
    harmful, harmful_count = Candidate.zeros(count * (prepared.counts_people and not prepared.seeks_accidents)), 0
    for block in run_blocks(prepared, in_a_quick_order(prepared, np.arange(first, first + count))):
        count_block(tables, strata, block, sums, counters)
        if len(sums.spreads):
            count_spreads(strata, block, spreads, sums.spreads)
        if len(sums.flows):
            count_flows(network, strata, prepared.horizon_days, block, back_day, sums.flows)
        if len(harmful):
            harmful_count += list_harmful(tables, strata, prepared.shaking.has_rates, block, harmful[harmful_count:])
    direct, domino, starts, links = (counter.entries[: counter.used[0]] for counter in counters)
    return Tally(sums, direct, domino, starts, links, spreads.examples, harmful[:harmful_count]).bounded()
