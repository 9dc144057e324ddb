"""The annual loss and exceedance of several plants together."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from knockon.engine.analyses.portfolios.groups import described, earthquakes_of, grouped, independence_warnings
from knockon.engine.analyses.portfolios.holding import Holding
from knockon.engine.analyses.portfolios.tail_parts import TAIL_YEARS, Weight, tail_parts
from knockon.engine.analyses.uncertainty.portfolios import combined_ranges
from knockon.engine.analyses.uncertainty.return_periods import at_return_periods
from knockon.engine.arrays import Floats
from knockon.engine.models.loss.exceedance import RETURN_PERIODS_YEARS, events_behind, exceedance
from knockon.engine.models.loss.sampling_errors import with_errors_between
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.exceedance import Exceedance, Parts, Perspective, PlantLoss, Portfolio
from knockon.engine.results.uncertainty import LossRanges
from knockon.study.errors import InputError
from knockon.study.notes import name_some

if TYPE_CHECKING:
    from knockon.engine.analyses.portfolios.common_earthquakes import CommonEarthquakes

_MOST_EVENTS = 2000
_BINS_PER_DECADE = 200


class _Events:
    """The events of one group, from each plant's own (rising loss, annual rate)."""

    def __init__(self, shared: CommonEarthquakes | None, own: Sequence[tuple[Floats, Floats]]) -> None:
        self._shared, self._own, self._alone = shared, own, list(own)
        self._rate = shared.annual_rate if shared else np.zeros(0)
        self._total = np.zeros(self._rate.size)
        if shared:
            for at, (loss, rate) in enumerate(own):
                in_common, left_over = shared.losses_of(at, loss, rate)
                self._total[shared.worst_first[at]] += in_common
                self._alone[at] = (loss, left_over)

    def together(self) -> tuple[Floats, Floats]:
        losses, rates = zip((self._total, self._rate), *self._alone, strict=True)
        return np.concatenate(losses), np.concatenate(rates)

    def weighted(self, weight: Weight) -> Iterator[Floats]:
        """Each plant's annual loss, with each event weighted by the group's loss in it."""
        of_common = weight(self._total) * self._rate
        for at, (loss, rate) in enumerate(self._alone):
            found = weight(loss) @ (loss * rate)
            if self._shared:
                in_common, _ = self._shared.losses_of(at, *self._own[at])
                found += of_common.take(self._shared.worst_first[at], axis=1) @ in_common
            yield found


def plant_loss(holding: Holding, return_periods_years: Sequence[float] = RETURN_PERIODS_YEARS) -> PlantLoss:
    def perspective(annual_loss: Estimate, curves: Exceedance, doubt: LossRanges | None) -> Perspective:
        if [row.years for row in curves.return_periods] != list(return_periods_years):
            known, curves = curves.return_periods, exceedance(*events_behind(curves), return_periods_years)
            curves.return_periods = [with_errors_between(row, known) for row in curves.return_periods]
        doubt = doubt and at_return_periods(doubt, return_periods_years)
        return Perspective(annual_loss=annual_loss, exceedance=curves, uncertainty=doubt)

    annual, ranges, gross = holding.annual, holding.results.uncertainty, None
    if annual.loss.gross is not None and annual.gross_exceedance is not None:
        gross = perspective(annual.loss.gross, annual.gross_exceedance, ranges and ranges.gross)
    return PlantLoss(
        name=holding.name, ground_up=perspective(annual.loss.total, annual.exceedance, ranges), gross=gross
    )


def portfolio(holdings: Sequence[Holding], return_periods_years: Sequence[float] = RETURN_PERIODS_YEARS) -> Portfolio:
    """Annual losses add up. Return-period losses do not: they come from the plants' events, pooled."""
    currency = _one_currency(holdings)
    plants = [plant_loss(holding, return_periods_years) for holding in holdings]
    groups = grouped(holdings)
    earthquakes = [earthquakes_of([holdings[at] for at in group]) for group in groups]

    def combined(parts: list[Perspective]) -> tuple[Perspective, Parts]:
        own = [events_behind(part.exceedance) for part in parts]
        events = [_Events(shared, [own[at] for at in group]) for group, shared in zip(groups, earthquakes, strict=True)]
        loss, rate = (np.concatenate(column) for column in zip(*(each.together() for each in events), strict=True))
        curves = exceedance(*_thinned(loss, rate), return_periods_years)
        tail_mean, in_tail = tail_parts(curves, [each.weighted for each in events])
        annual_loss = _sum_of([part.annual_loss for part in parts], holdings)
        drivers = [each.results.uncertainty.drivers for each in holdings if each.results.uncertainty]
        doubt = combined_ranges(parts, drivers, groups, curves)
        return Perspective(annual_loss=annual_loss, exceedance=curves, uncertainty=doubt), Parts(
            annual_loss=[part.annual_loss.mean for part in parts],
            tail_years=TAIL_YEARS,
            tail_mean=tail_mean,
            tail=in_tail[np.argsort(np.concatenate(groups))].tolist(),
        )

    uninsured = [plant.name for plant in plants if plant.gross is None]
    has_terms = len(uninsured) < len(plants)
    warnings = independence_warnings(holdings, groups)
    if has_terms and uninsured:
        warnings.append(f"No policy terms for {name_some(uninsured)}, so their whole loss counts as gross loss.")
    if assumed := [each.name for each in holdings if any(entry.field == "x_m" for entry in each.study.plant.assumed)]:
        warnings.append(f"The layouts of {name_some(assumed)} are assumed, not real: give their tanks and places.")
    if 0 < len(unsure := [plant.name for plant in plants if not plant.ground_up.uncertainty]) < len(plants):
        warnings.append(
            f"The portfolio has no range, since the runs of {name_some(unsure)} have none. Run them with ranges."
        )
    dependence, method = described(holdings, groups)
    ground_up, ground_up_parts = combined([plant.ground_up for plant in plants])
    gross, gross_parts = combined([plant.gross or plant.ground_up for plant in plants]) if has_terms else (None, None)
    return Portfolio(
        currency=currency,
        ground_up=ground_up,
        ground_up_parts=ground_up_parts,
        gross=gross,
        gross_parts=gross_parts,
        dependence=dependence,
        method=method,
        groups=[sorted(group) for group in groups],
        plants=plants,
        warnings=warnings,
    )


def _one_currency(holdings: Sequence[Holding]) -> str:
    if not holdings:
        raise InputError.at("plants", "is empty: name at least one plant")
    names: dict[str, list[str]] = defaultdict(list)
    for holding in holdings:
        names[holding.results.currency].append(holding.name)
    if len(names) > 1:
        listed = "; ".join(f"{currency} for {name_some(plants)}" for currency, plants in names.items())
        cure = "make one portfolio for each currency, or restate the plants in one and run them again"
        raise InputError.at("plants", f"the currencies differ ({listed}): {cure}")
    return next(iter(names))


def _sum_of(estimates: Sequence[Estimate], holdings: Sequence[Holding]) -> Estimate:
    # Runs with one seed may share random numbers, so their errors are taken to add up in full.
    by_seed: dict[int, float] = defaultdict(float)
    for estimate, holding in zip(estimates, holdings, strict=True):
        by_seed[holding.results.provenance.seed] += estimate.se
    return Estimate(mean=math.fsum(estimate.mean for estimate in estimates), se=math.hypot(*by_seed.values()))


def _thinned(loss: Floats, rate: Floats) -> tuple[Floats, Floats]:
    """Many events as narrow bins of loss, each at its mean, which keeps the annual loss."""
    counts = (loss > 0) & (rate > 0)
    loss, rate = loss[counts], rate[counts]
    if loss.size <= _MOST_EVENTS:
        return loss, rate
    bins = np.minimum(np.log10(loss.max() / loss) * _BINS_PER_DECADE, _MOST_EVENTS - 1).astype(np.intp)
    bin_rate = np.bincount(bins, rate).astype(float)
    return np.bincount(bins, rate * loss)[bin_rate > 0] / bin_rate[bin_rate > 0], bin_rate[bin_rate > 0]
