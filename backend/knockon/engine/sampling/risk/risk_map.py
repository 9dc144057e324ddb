"""Individual risk: on a grid, as contours, and at named points."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.contours import areas_above, feature
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.risk import PointRisk, RiskCause, RiskMap
from knockon.engine.sampling.risk.tiles import Dangers
from knockon.study.base import Place
from knockon.study.effects import Risk, RiskPoint
from knockon.study.notes import Notes
from knockon.study.site import Site

ANNUAL_LEVELS = (1e-8, 1e-7, 1e-6, 1e-5, 1e-4)
CONDITIONAL_LEVELS = (1e-4, 1e-3, 1e-2, 1e-1)
SCOUTING_CELLS = 30
SMALLEST_MARGIN_M = 50.0
MOST_CAUSES = 50


Estimator = Callable[[Floats], Estimate]  # of the weighted sum of a value in each scenario


def _risk_on_grid(dangers: Dangers, box_m: Floats, cells: int) -> tuple[Floats, Floats, Floats]:
    x_m, y_m = np.linspace(box_m[0], box_m[1], cells).T
    places_m = np.column_stack([np.tile(x_m, cells), np.repeat(y_m, cells)])
    return x_m, y_m, dangers.individual_risk(places_m).risk.reshape(cells, cells)


def _around(*boxes_m: Floats) -> Floats:
    corners_m = np.concatenate(boxes_m)
    return np.array([corners_m.min(axis=0), corners_m.max(axis=0)])


def _map_box_m(dangers: Dangers, site: Site, margin_m: float | None, lowest: float) -> Floats:
    shells_m = [
        (item.x_m + side, item.y_m + side) for item in site for side in (-item.diameter_m / 2, item.diameter_m / 2)
    ]
    plant_m = _around(np.array(shells_m)) + np.array([[-1], [1]]) * (margin_m or SMALLEST_MARGIN_M)
    if margin_m is not None:
        return plant_m
    # A coarse map of all that effects can reach shows how much of it the lowest contour needs.
    x_m, y_m, values = _risk_on_grid(dangers, _around(plant_m, dangers.bounds_m()), SCOUTING_CELLS)
    row, column = np.nonzero(values >= min(lowest, values.max() / 1000) / 3)
    if not values.any():
        return plant_m
    reached_m, step_m = np.column_stack([x_m[column], y_m[row]]), 1.5 * np.array([x_m[1] - x_m[0], y_m[1] - y_m[0]])
    return _around(plant_m, reached_m - step_m, reached_m + step_m)


def point_risks(dangers: Dangers, points: Sequence[RiskPoint], estimate: Estimator, most: float) -> list[PointRisk]:
    if not points:
        return []
    harm, causes = dangers.risk_and_causes(np.array([(point.x_m, point.y_m) for point in points], float))
    risks = []
    for at, point in enumerate(points):
        shares: defaultdict[tuple[str, str], float] = defaultdict(float)
        for row in np.flatnonzero(harm.by_cause[:, at]):
            shares[causes[row]] += harm.by_cause[row, at] / harm.risk[at]
        largest = sorted(shares.items(), key=lambda cause: -cause[1])[:MOST_CAUSES]
        risk = estimate(harm.by_scenario[:, at].astype(float))
        risks.append(
            PointRisk(
                name=point.name,
                x_m=point.x_m,
                y_m=point.y_m,
                risk=Estimate(mean=min(risk.mean, most), se=risk.se),
                causes=[RiskCause(item=item, effect=effect, share=min(share, 1)) for (item, effect), share in largest],
            )
        )
    return risks


def map_risk(
    dangers: Dangers, site: Site, origin: Place | None, risk: Risk, levels: Sequence[float], most: float, notes: Notes
) -> RiskMap:
    """Without its points."""
    x_m, y_m, values = _risk_on_grid(dangers, _map_box_m(dangers, site, risk.margin_m, levels[0]), risk.cells)
    values = np.minimum(values, most)
    on_edge = max(values[[0, -1]].max(), values[:, [0, -1]].max())
    if cut := [level for level in levels if on_edge >= level]:
        notes.warn(
            f"The risk contour of {cut[-1]:g} runs off the map: give it a wider margin.", moves=1, field="risk.margin_m"
        )
    areas = zip(levels, areas_above(x_m, y_m, values, levels, smooth=True), strict=True)
    return RiskMap(
        x_m=x_m.tolist(),
        y_m=y_m.tolist(),
        values=[[float(f"{value:.4g}") if value > 1e-30 else 0.0 for value in row] for row in values.tolist()],
        contours={
            "type": "FeatureCollection",
            "features": [
                feature(area, origin, {"level": level, "area_m2": round(area.area)})
                for level, area in areas
                if not area.is_empty
            ],
        },
        points=[],
    )
