"""How much of a fire shines, where pools lie on the same ground; and how long the fuel in a bund lasts."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.accident import FireState
from knockon.engine.sampling.kernels.compiling import inline, subroutine
from knockon.engine.sampling.kernels.records import NEVER, POOL_POINTS, FireRecord, OverlapRecord
from knockon.engine.sampling.kernels.typed import Table


@subroutine
def visible_share(fires: Table[FireRecord], overlaps: Table[OverlapRecord], states: Table[FireState], at: int) -> float:
    if not states[at].burning:
        return 0.0
    hidden, count = 0, 0
    for entry in range(np.uint32(fires[at].first_overlap), np.uint32(fires[at].end_overlap)):
        hidden |= overlaps[entry].mask & -int(states[np.uint32(overlaps[entry].other)].burning)
    while hidden:
        hidden, count = hidden & (hidden - 1), count + 1
    return 1 - count / POOL_POINTS


@inline
def weight(share: float, flux_kw_m2: float, engulfed_kw_m2: float) -> float:
    """An item inside a fire takes all of it, however much of the rest is hidden."""
    return 1.0 if share > 0 and flux_kw_m2 >= engulfed_kw_m2 else share


@inline
def fed_until_s(fires: Table[FireRecord], states: Table[FireState], at: int, now_s: float, burn_s: float) -> float:
    """When a fire ends that is given more fuel. Those that fill one bund share its surface, and burn in turn."""
    spent_s = states[at].end_s if states[at].burning else now_s
    if fires[at].fills_bund:
        for other in range(fires[at].first_in_bund, fires[at].end_in_bund):
            if states[other].burning and fires[other].fills_bund:
                spent_s = max(spent_s, states[other].end_s)
    return min(spent_s + burn_s, NEVER)
