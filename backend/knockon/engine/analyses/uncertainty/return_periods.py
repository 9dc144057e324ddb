"""From the year's largest loss in each world to the ranges of OEP and AEP."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.loss.compound_poisson import largest_loss, summed_loss
from knockon.engine.models.loss.exceedance import RETURN_PERIODS_YEARS
from knockon.engine.results.uncertainty import Band, ExceedanceBand, LossRanges, Range, ReturnPeriodRange

_BAND_YEARS = np.union1d(RETURN_PERIODS_YEARS, np.geomspace(2, 100_000, 36).round())
_FINE_RATES = np.geomspace(1000, 1e-3, 240)  # of the losses that may come several times in a year
_EVENTS, _GRID_STEPS = 1500, 256
_PEARSON_TUKEY = np.array([0.185, 0.63, 0.185])  # a mean, from p5, p50 and p95


def _rate_of(years: Floats) -> Floats:
    return -np.log1p(-1 / years)


class ReturnPeriods:
    """A world is given by the event losses that are exceeded at each of `rates`."""

    def __init__(self, years: Sequence[float] = RETURN_PERIODS_YEARS) -> None:
        self._asked, self._years = years, np.union1d(_BAND_YEARS, years)
        self.rates = np.union1d(_FINE_RATES, _rate_of(self._years))[::-1]

    def ranges(self, annual_loss: Range, losses: Floats) -> LossRanges:
        """From [world, rate]. AEP is that of the three fractile curves, each taken as one world's."""
        columns = np.searchsorted(-self.rates, -_rate_of(self._years))
        curves, means = Band.ends_of(losses), losses.mean(axis=0)[columns]
        occurrence = curves[:, columns]
        aggregate = np.maximum.accumulate(occurrence + [self._others_in_the_year(curve) for curve in curves])
        summed_means = means + _PEARSON_TUKEY @ (aggregate - occurrence)
        periods = [
            ReturnPeriodRange(
                years=years,
                occurrence=Range.with_ends(occurrence[:, at], means[at]),
                aggregate=Range.with_ends(aggregate[:, at], summed_means[at]),
            )
            for years, at in zip(self._asked, np.searchsorted(self._years, self._asked), strict=True)
        ]
        band = ExceedanceBand(
            years=self._years.tolist(), occurrence=Band.with_ends(occurrence), aggregate=Band.with_ends(aggregate)
        )
        return LossRanges(annual_loss=annual_loss, return_periods=periods, exceedance=band)

    def _others_in_the_year(self, curve: Floats) -> Floats:
        """[years] how far AEP lies above OEP."""
        if not curve.any():
            return np.zeros(len(self._years))
        edges = np.geomspace(self.rates[max(int(np.argmax(curve > 0)) - 1, 0)], self.rates[-1], _EVENTS)
        loss = np.interp(-np.log(edges), -np.log(self.rates), curve)
        values, which = np.unique(loss[loss > 0], return_inverse=True)
        rates = np.bincount(which, -np.diff(edges, append=0)[loss > 0]).astype(float)
        chances = 1 / self._years
        commonest = chances[chances < -np.expm1(-rates.sum())].max(initial=0)  # at any other, the year has no loss
        largest, summed = (
            year.loss[year.first_at_most(chances)]
            for year in (largest_loss(values, rates), summed_loss(values, rates, _GRID_STEPS, commonest))
        )
        return np.maximum(summed - largest, 0)


def at_return_periods(ranges: LossRanges, years: Sequence[float]) -> LossRanges:
    """Those that the run did not work out are read off its band, with the mean of the neighbouring ones."""
    assert ranges.exceedance is not None and ranges.return_periods is not None
    band, known = ranges.exceedance, {each.years: each for each in ranges.return_periods}

    def between(asked: float, kind: str) -> Range:
        ends = [np.interp(np.log(asked), np.log(band.years), losses) for _, losses in getattr(band, kind)]
        mean = np.interp(np.log(asked), np.log(list(known)), [getattr(each, kind).mean for each in known.values()])
        return Range.with_ends(np.array(ends), mean)

    def period(asked: float) -> ReturnPeriodRange:
        aggregate = band.aggregate and between(asked, "aggregate")
        return ReturnPeriodRange(years=asked, occurrence=between(asked, "occurrence"), aggregate=aggregate)

    periods = [known.get(asked) or period(asked) for asked in years]
    return LossRanges(annual_loss=ranges.annual_loss, return_periods=periods, exceedance=band)
