"""Sets a year's risk to people beside tolerability criteria, with the range of each figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import shapely

from knockon.engine.arrays import Floats
from knockon.engine.contours import areas_above
from knockon.engine.results.risk import FnCurve, RiskMap, Standing
from knockon.engine.results.run import Annual
from knockon.engine.results.uncertainty import FnBand, Ranges
from knockon.study.criteria import Criteria, FnLine
from knockon.study.plant import Plant
from knockon.study.study import Study
from knockon.study.trigger import OverYears

Subject = Literal["public", "workers", "fence", "society"]

LEAST_MAPPED = 1e-8
"""A map that finds its own margin reaches this far down."""
UNKNOWN_RANGE_FACTOR = 10
"""How far a figure without a range is taken to be from the truth: our judgement, from the coastal example's ranges."""
_FENCE_WIDTH_M = 1
_UNSEEN_SAMPLES = 3  # the rule of three: what n samples never show may still have a chance of 3 / n


@dataclass(frozen=True)
class Check:
    """One frequency a year beside its criterion."""

    subject: Subject
    name: str
    value: float | None
    """None for a place that the map does not reach."""
    ends: tuple[float, float] | None = None
    """P5 and P95."""
    is_from_map: bool = False
    """Then its range is not its own, but as wide as the widest that the run has for people."""
    deaths: float | None = None
    limit: float | None = None
    negligible: float | None = None
    standing: Standing = "no_limit"

    @property
    def gravity(self) -> tuple[int, bool, float]:
        """Of two that stand alike, individual risk comes first: its limit binds where an F-N line may only guide."""
        return (
            -get_args(Standing).index(self.standing),
            self.subject != "society",
            (self.value or 0) / (self.limit or 1),
        )


def _judged(check: Check, limit: float | None, negligible: float | None, unseen: float) -> Check:
    """A figure on a limit is within it."""
    if limit is None:
        return check
    value = check.value or 0
    low, high = check.ends or (value / UNKNOWN_RANGE_FACTOR, value * UNKNOWN_RANGE_FACTOR)
    tests: dict[Standing, bool] = {
        "above": min(low, value) > limit,
        "likely_above": value > limit,
        "may_be_above": high > limit,
        "unknown": check.value is None or unseen > limit,
        "alarp": max(high, value) > (negligible or np.inf),
        "below": True,
    }
    return replace(check, limit=limit, negligible=negligible, standing=next(key for key in tests if tests[key]))


class _Map:
    def __init__(self, risk_map: RiskMap) -> None:
        self._x_m, self._y_m, self._values = map(np.array, (risk_map.x_m, risk_map.y_m, risk_map.values))
        self._box = shapely.box(self._x_m[0], self._y_m[0], self._x_m[-1], self._y_m[-1])
        self._is_cut = max(self._values[[0, -1]].max(), self._values[:, [0, -1]].max()) >= LEAST_MAPPED

    def _at(self, places_m: Floats) -> Floats:
        """Between the grid's nodes, in the logarithm where all four have a risk."""
        sides = []
        for edges_m, along_m in ((self._y_m, places_m[:, 1]), (self._x_m, places_m[:, 0])):
            at = np.interp(along_m, edges_m, np.arange(len(edges_m)))
            first = np.minimum(at.astype(int), len(edges_m) - 2)
            sides.append(((first, 1 - at + first), (first + 1, at - first)))
        corners = np.array([self._values[row, column] for row, _ in sides[0] for column, _ in sides[1]])
        weights = np.array([up * across for _, up in sides[0] for _, across in sides[1]])
        return np.where(corners.all(axis=0), (corners**weights).prod(axis=0), (corners * weights).sum(axis=0))

    def highest(self, shape: shapely.Geometry) -> float | None:
        """Along a shape's outline, and at the nodes inside it."""
        if self._is_cut and not self._box.covers(shape):
            return None
        step_m = min(self._x_m[1] - self._x_m[0], self._y_m[1] - self._y_m[0]) / 4
        outline_m = shapely.get_coordinates(shapely.segmentize(shapely.intersection(shape, self._box), step_m))
        west, south, east, north = shape.bounds
        columns, rows = (self._x_m >= west) & (self._x_m <= east), (self._y_m >= south) & (self._y_m <= north)
        is_inside = shapely.contains_xy(shape, *np.meshgrid(self._x_m[columns], self._y_m[rows]))
        return float(np.append(self._at(outline_m), self._values[np.ix_(rows, columns)][is_inside]).max(initial=0))


def _area(outline_m: list[tuple[float, float]]) -> shapely.Geometry:
    return shapely.make_valid(shapely.Polygon(outline_m))


def _subject_finder(plant: Plant) -> Callable[[shapely.Geometry], Subject]:
    """A point on the fence, an area that crosses it, and every place of a plant without one, are the public's."""
    site = _area(plant.fence_m) if plant.fence_m else shapely.Polygon()
    for_areas, for_points = site.buffer(_FENCE_WIDTH_M), site.buffer(-_FENCE_WIDTH_M)
    return lambda shape: "workers" if (for_areas if shape.area else for_points).covers(shape) else "public"


def _groups(plant: Plant) -> Iterator[tuple[str, float, shapely.Geometry]]:
    """Each with the most people that it ever holds."""
    for group in plant.population:
        shape = _area(group.outline_m) if group.outline_m else shapely.Point(group.x_m or 0, group.y_m or 0)
        yield group.name, max(group.people_day, group.people_night or 0), shape


def _places(plant: Plant, annual: Annual, risk_map: RiskMap, ranges: Ranges | None) -> Iterator[Check]:
    mapped, subject_of = _Map(risk_map), _subject_finder(plant)
    own = {each.name: each.risk for each in (ranges and ranges.points) or ()}
    known = [(point.risk.mean, own.get(point.name)) for point in risk_map.points]
    known += [(annual.deaths.mean, ranges.deaths)] if annual.deaths and ranges else []
    factors = [(each.p5 / value, each.p95 / value) for value, each in known if each and value > 0 and each.p5 > 0]

    def from_map(subject: Subject, name: str, shape: shapely.Geometry) -> Check:
        value, ends = mapped.highest(shape), None
        if value and factors:
            ends = value * min(low for low, _ in factors), min(value * max(high for _, high in factors), 1)
        return Check(subject, name, value, ends, is_from_map=True)

    points = {(point.name, shapely.Point(point.x_m, point.y_m)): point for point in risk_map.points}
    for (name, shape), point in points.items():
        # Trials that never met a rare accident give no range, rather than one of zero.
        ends = (own[name].p5, own[name].p95) if name in own and own[name].p95 > 0 else None
        yield Check(subject_of(shape), name, point.risk.mean, ends)
    for name, people, shape in _groups(plant):
        if people and (name, shape) not in points:
            yield from_map(subject_of(shape), name, shape)
    if plant.fence_m:
        yield from_map("fence", "", shapely.LinearRing(plant.fence_m))


def _society(plant: Plant, curve: FnCurve, band: FnBand | None, line: FnLine, unseen: float) -> Check:
    """At the number of deaths where the curve stands worst."""
    often = dict(zip(curve.deaths, curve.frequency, strict=True))
    ends = {n: (band.frequency.p5[at], band.frequency.p95[at]) for at, n in enumerate(band.deaths)} if band else {}

    def check(deaths: float, of_deaths: float, unseen: float = 0) -> Check:
        at = next((n for n in often if n >= of_deaths), np.inf)
        found = Check("society", "", often.get(at, 0), ends[at] if ends.get(at, (0, 0))[1] else None, deaths=deaths)
        return _judged(found, line.limit_at(deaths), line.negligible_at(deaths), unseen)

    tolls = [line.deaths, *(n for n in often if n > line.deaths)]
    worst = max((check(n, n, unseen * (n == line.deaths)) for n in tolls), key=lambda each: each.gravity)
    if not line.counts_workers and (workers := people_inside(plant)) and worst.standing in ("above", "likely_above"):
        # The curve counts workers too. An accident that kills N more than all of them kills at least N others.
        surely = max((check(n, n + workers) for n in tolls), key=lambda each: each.gravity).standing
        return replace(worst, standing=surely if surely in ("above", "likely_above") else "may_be_above")
    return worst


def rings_above(risk_map: RiskMap, level: float) -> list[list[list[float]]]:
    """The contour of any level, in metres."""
    x_m, y_m, values = map(np.array, (risk_map.x_m, risk_map.y_m, risk_map.values))
    (area,) = areas_above(x_m, y_m, values, [level], smooth=True)
    rings = (ring for part in area.geoms for ring in (part.exterior, *part.interiors))
    return [[[round(x, 1), round(y, 1)] for x, y, *_ in ring.coords] for ring in rings]


def people_inside(plant: Plant) -> float:
    subject_of = _subject_finder(plant)
    return sum(people for _, people, shape in _groups(plant) if subject_of(shape) == "workers")


def check_risk(study: Study, annual: Annual, ranges: Ranges | None, criteria: Criteria | None) -> list[Check]:
    """Every named or peopled place, the fence, and the F-N curve where the criteria have a line for it."""
    assert annual.individual_risk is not None
    places = list(_places(study.plant, annual, annual.individual_risk, ranges))
    if criteria is None:
        return places
    sampled_rate = annual.damage_rate.mean if isinstance(study.trigger, OverYears) else study.trigger.annual_rate or 0
    unseen = _UNSEEN_SAMPLES * sampled_rate / study.sampling.samples
    limits = {"workers": criteria.worker_per_year}
    checks = [
        _judged(place, limits.get(place.subject, criteria.public_per_year), criteria.negligible_per_year, unseen)
        for place in places
    ]
    if criteria.societal and annual.fn_curve:
        checks.append(
            _society(study.plant, annual.fn_curve, ranges.fn_curve if ranges else None, criteria.societal, unseen)
        )
    return checks
