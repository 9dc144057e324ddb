"""The shape of the results on people."""

from typing import Any, Literal

from knockon.engine.results.estimate import Estimate
from knockon.study.notes import Output

Standing = Literal["above", "likely_above", "may_be_above", "unknown", "alarp", "below", "no_limit"]
"""Of a risk beside its limit, the gravest first."""


class RiskCause(Output):
    item: str
    effect: str
    share: float


class PointRisk(Output):
    name: str
    x_m: float
    y_m: float
    risk: Estimate
    causes: list[RiskCause]
    """Largest first."""


class RiskMap(Output):
    x_m: list[float]
    y_m: list[float]
    values: list[list[float]]
    """values[row][column] is at y_m[row], x_m[column]."""
    contours: dict[str, Any]
    """A GeoJSON FeatureCollection with one MultiPolygon for each `level`: in lon, lat where the plant has an origin,
    else in metres."""
    points: list[PointRisk]


class FnCurve(Output):
    deaths: list[float]
    frequency: list[float]
    """How often that many or more die: a year under `annual`, else the chance given the trigger."""
