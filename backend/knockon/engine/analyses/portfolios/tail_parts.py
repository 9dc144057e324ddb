"""Each plant's part of the mean loss of a portfolio's worst years."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.loss.compound_poisson import summed_loss
from knockon.engine.models.loss.exceedance import events_behind
from knockon.engine.results.exceedance import Exceedance

TAIL_YEARS = 200
_TIE = 0.02  # years this close to the quantile count in part, as those at a policy's limit must


Weight = Callable[[Floats], Floats]
"""[level, event] from the whole portfolio's loss in each event."""


def tail_parts(whole: Exceedance, groups: Sequence[Callable[[Weight], Iterable[Floats]]]) -> tuple[float, Floats]:
    """The aggregate tail mean, and the parts that add up to it.

    Each group gives its plants' annual losses with their events weighted. For a Poisson process, an event falls in a
    bad year as often as its loss and an independent year's sum pass the quantile.
    """
    year = summed_loss(*events_behind(whole))
    quantile, tail_mean = year.quantile_and_tail_mean(1 / TAIL_YEARS)

    def in_bad_years(whole_loss: Floats) -> Floats:
        missing = quantile * np.array([[1 + _TIE], [1 - _TIE]]) - whole_loss
        return TAIL_YEARS * np.where(missing < 0, 1, year.chance_above(np.maximum(missing, 0)))

    surely, at_most = np.array([plant for weighted in groups for plant in weighted(in_bad_years)]).T
    tied = at_most.sum() - surely.sum()
    parts = surely + (at_most - surely) * (np.clip((tail_mean - surely.sum()) / tied, 0, 1) if tied > 0 else 0)
    return tail_mean, parts * (tail_mean / parts.sum() if parts.any() else 0)
