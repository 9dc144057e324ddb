"""The ranges of the losses of several plants together."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from knockon.engine.analyses.uncertainty.return_periods import ReturnPeriods
from knockon.engine.arrays import Floats
from knockon.engine.models.loss.exceedance import events_behind, losses_at_rates, rates_of_at_least
from knockon.engine.results.exceedance import Exceedance, Perspective
from knockon.engine.results.uncertainty import Band, Driver, LossRanges, Range

_POINTS = 1024
_Z95 = 1.6448536
# Knockon's models err alike for every plant, and a hazard errs alike for the plants that share it.
_OF_THE_MODELS = {"fragility", "ignition", "flame_power", "rebuild_cost", "repair_time"}
_OF_THE_HAZARD = {"hazard_rate", "hazard_slope", "hazard_fractiles", "ground_motion"}
_ACT_ON_FREQUENCY = _OF_THE_HAZARD | {"fragility", "anchorage", "fill", "shell", "roof"}


def _at_score(doubt: Range, z: Floats) -> Floats:
    """A lognormal on each side of the median."""
    low, middle = max(doubt.p5, 1e-3 * doubt.p50, 1e-300), max(doubt.p50, 1e-3 * doubt.p95, 1e-300)
    return middle * np.where(z < 0, middle / low, doubt.p95 / middle) ** (z / _Z95)


def _scores(drivers: Sequence[Sequence[Driver]], groups: Sequence[Sequence[int]]) -> tuple[Floats, Floats]:
    """[point, plant] how far up its own range each plant's loss lies, and the part of that which is frequency."""
    from knockon.engine.analyses.uncertainty.worlds import normal_points  # it needs scipy, which is slow to load

    group_of = {at: number for number, group in enumerate(groups) for at in group}
    columns: dict[tuple[str, int], int] = {}
    entries = []
    for at, own in enumerate(drivers):
        for driver in (each for each in own if each.share > 0):
            sharer = -1 if driver.factor in _OF_THE_MODELS else group_of[at] if driver.factor in _OF_THE_HAZARD else at
            column = columns.setdefault((driver.factor, sharer), len(columns))
            entries.append((column, at, driver.share**0.5, driver.factor in _ACT_ON_FREQUENCY))
    loadings = np.zeros((2, len(columns), len(drivers)))
    for column, at, loading, is_frequency in entries:
        loadings[:, column, at] = loading, loading * is_frequency
    whole, frequency = normal_points(_POINTS, len(columns)) @ loadings
    return whole, frequency


def combined_ranges(
    parts: Sequence[Perspective],
    drivers: Sequence[Sequence[Driver]],
    groups: Sequence[Sequence[int]],
    whole: Exceedance,
) -> LossRanges | None:
    """None unless every plant has ranges. The pooled events come more or less often, and are larger or smaller."""
    doubts = [part.uncertainty.annual_loss for part in parts if part.uncertainty and part.uncertainty.annual_loss]
    if len(doubts) < len(parts):
        return None
    if len(parts) == 1:
        return parts[0].uncertainty
    total, by_frequency = (
        np.sum([_at_score(doubt, z) for doubt, z in zip(doubts, scores.T, strict=True)], axis=0)
        for scores in _scores(drivers, groups)
    )
    often = by_frequency / max(sum(part.annual_loss.mean for part in parts), 1e-300)
    larger = total / np.maximum(by_frequency, 1e-300)
    loss, rates = events_behind(whole)
    periods = ReturnPeriods([each.years for each in whole.return_periods])
    asked = periods.rates / np.maximum(often, 1e-100)[:, None]
    losses = losses_at_rates(loss, rates_of_at_least(rates)[None], asked.reshape(1, -1)).reshape(asked.shape)
    # Each plant's range of its rarest loss knows its limit, and the value that it has to lose.
    bands = [part.uncertainty.exceedance for part in parts if part.uncertainty and part.uncertainty.exceedance]
    most = max(sum(band.occurrence.p95[-1] for band in bands), loss.max(initial=0))
    annual_loss = Range.with_ends(Band.ends_of(total), sum(doubt.mean for doubt in doubts))
    return periods.ranges(annual_loss, np.minimum(losses * larger[:, None], most))
