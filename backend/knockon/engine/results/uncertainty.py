"""The shape of the results on how sure the figures are."""

from __future__ import annotations

import numpy as np

from knockon.engine.arrays import Floats
from knockon.study.notes import Output

_SHARES = np.array([0.05, 0.5, 0.95])


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.6g}") for value in np.asarray(values).tolist()]


class Range(Output):
    """How a figure varies with what is not known. There is a chance of 90 % that it lies from p5 to p95."""

    p5: float
    p50: float
    p95: float
    mean: float

    @classmethod
    def of(cls, values: Floats) -> Range:
        return cls.with_ends(Band.ends_of(values), values.mean())

    @classmethod
    def with_ends(cls, ends: Floats, mean: float) -> Range:
        p5, p50, p95, mean = _rounded(np.append(ends, mean))
        return cls(p5=p5, p50=p50, p95=p95, mean=mean)


class Band(Output):
    """The ranges of the points of a curve."""

    p5: list[float]
    p50: list[float]
    p95: list[float]

    @staticmethod
    def ends_of(values: Floats) -> Floats:
        """[(p5, p50, p95), ...] from [row, ...], each of whose rows stands for the middle of an equal share."""
        rising, places = np.sort(values, axis=0), len(values) * _SHARES - 0.5
        below = places.astype(int)
        return rising[below] + ((rising[below + 1] - rising[below]).T * (places - below)).T

    @classmethod
    def with_ends(cls, ends: Floats) -> Band:
        p5, p50, p95 = map(_rounded, ends)
        return cls(p5=p5, p50=p50, p95=p95)


class ReturnPeriodRange(Output):
    years: float
    occurrence: Range
    """Of the year's largest event loss that is exceeded once in this many years (OEP)."""
    aggregate: Range | None = None
    """Of the year's summed loss (AEP)."""


class ExceedanceBand(Output):
    years: list[float]
    """Return periods, rising."""
    occurrence: Band
    aggregate: Band | None = None


class LossRanges(Output):
    annual_loss: Range | None = None
    return_periods: list[ReturnPeriodRange] | None = None
    exceedance: ExceedanceBand | None = None


class FnBand(Output):
    deaths: list[float]
    frequency: Band


class PointRange(Output):
    name: str
    risk: Range


class EarthquakeRanges(Output):
    """Of the entry of `by_return_period` with these years. The doubt in its shaking is part of each."""

    years: float
    pga_g: Range
    loss: Range
    damaged_items: Range
    residual_capacity: Range
    recovery_days: Range
    resilience: Range


class Driver(Output):
    """One thing that is not known."""

    factor: str
    share: float
    """Of the variance of the log of the annual loss, or of the loss where there is no rate. They add up to 1."""
    label: str
    sigma_ln: float | None = None
    """The largest over the items. Absent for a hazard's own fractiles."""
    source: str
    find_out: str
    """What to look up or measure."""
    field: str
    """Where that goes in the study; `equipment.height_m` for a field of several items."""
    narrowed: Range | None = None
    """The range of that loss once it is found out, if the value turns out as assumed. Absent if nothing changes."""


class Ranges(LossRanges):
    """The doubt in the inputs and models. Sampling error is not part of it. Loss is ground-up, but under `gross`."""

    gross: LossRanges | None = None
    loss: Range
    """Of the mean loss given the trigger, or in the exposure time."""
    resilience: Range
    """Of the index."""
    deaths: Range | None = None
    """A year, or given the trigger where it has no rate; and so for the next two."""
    points: list[PointRange] | None = None
    fn_curve: FnBand | None = None
    by_return_period: list[EarthquakeRanges] | None = None
    drivers: list[Driver]
    """Largest share first."""
