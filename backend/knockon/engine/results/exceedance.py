"""The shape of loss exceedance results."""

from typing import Literal

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.uncertainty import LossRanges
from knockon.study.notes import Output

Dependence = Literal["common_earthquakes", "partly_common", "independent"]


class ReturnPeriodLoss(Output):
    years: float
    occurrence: float
    """The year's largest event loss that is exceeded once in this many years (OEP)."""
    occurrence_tail_mean: float
    aggregate: float
    """The year's summed loss that is exceeded once in this many years (AEP)."""
    aggregate_tail_mean: float
    occurrence_se: float | None = None
    """Standard error, like the next three: the sampling error alone. Absent for a portfolio, and in older runs."""
    occurrence_tail_mean_se: float | None = None
    aggregate_se: float | None = None
    aggregate_tail_mean_se: float | None = None


class Exceedance(Output):
    """Step curves: each value holds from its `loss` to the next one."""

    loss: list[float]
    """Rising from 0."""
    annual_rate: list[float]
    """Events a year with a greater loss. The area under this curve is the annual loss."""
    occurrence_probability: list[float]
    """Chance in a year of an event with a greater loss."""
    aggregate_probability: list[float]
    """Chance that a year's losses add up to more."""
    annual_sd: float
    """Standard deviation of a year's summed loss."""
    return_periods: list[ReturnPeriodLoss]


class Perspective(Output):
    """Loss before or after the policy's terms."""

    annual_loss: Estimate
    """Expected annual loss, which insurers call the average annual loss (AAL)."""
    exceedance: Exceedance
    uncertainty: LossRanges | None = None
    """Absent unless every run behind it asked for `uncertainty`."""


class PlantLoss(Output):
    name: str
    ground_up: Perspective
    gross: Perspective | None = None
    """What its policy pays. Absent if it has none."""


class Parts(Output):
    """Each plant's part of a portfolio's loss, in the order of `plants`. Each list adds up to the whole."""

    annual_loss: list[float]
    tail_years: float
    tail_mean: float
    """The mean of the year's summed loss (AEP) over the worst years, one in `tail_years`."""
    tail: list[float]
    """What each plant loses on average in those same years."""


class PortfolioLoss(Output):
    currency: str
    ground_up: Perspective
    gross: Perspective | None = None
    """What the policies pay. Absent if no plant has one."""
    ground_up_parts: Parts
    gross_parts: Parts | None = None
    dependence: Dependence
    method: str
    """How the plants' losses were combined, in words."""
    groups: list[list[int]]
    """Places in `plants`. The plants of one group share their earthquakes; groups are independent."""
    warnings: list[str]


class Portfolio(PortfolioLoss):
    plants: list[PlantLoss]
