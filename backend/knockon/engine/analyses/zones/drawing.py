"""Turns areas into GeoJSON features, with what lies inside each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from knockon.engine.analyses.zones.schemes import Threshold
from knockon.engine.arrays import Floats
from knockon.engine.contours import feature
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.flux import shells_m
from knockon.engine.models.people.population import people_of
from knockon.engine.results.zones import Effect, Outline, ZoneCollection
from knockon.study.base import Place


@dataclass(frozen=True)
class Band:
    """The ground at or above one threshold."""

    effect: Effect
    threshold: Threshold
    rank: int
    area: shapely.Geometry
    centres_m: Floats  # from which its reach counts
    more: dict[str, Any] = field(default_factory=dict)  # further properties


def farthest_m(area: shapely.Geometry, centres_m: Floats) -> float:
    edge_m = shapely.get_coordinates(area)
    nearest_m2 = np.full(len(edge_m), np.inf)
    for x_m, y_m in centres_m:
        np.minimum(nearest_m2, (edge_m[:, 0] - x_m) ** 2 + (edge_m[:, 1] - y_m) ** 2, out=nearest_m2)
    return float(np.sqrt(nearest_m2.max(initial=0)))


def shares_inside(area: shapely.Geometry, shapes: np.ndarray) -> Floats:
    """Of each of these points and polygons."""
    shapely.prepare(area)
    shares = shapely.intersects(area, shapes).astype(float)
    spread = (shares > 0) & (shapely.area(shapes) > 0)
    shares[spread] = shapely.area(shapely.intersection(area, shapes[spread])) / shapely.area(shapes[spread])
    return shares


class Drawing:
    def __init__(self, physics: Consequences, origin: Place | None) -> None:
        self._site, self._origin = physics.site, origin
        self.people = people_of(physics.study.plant, physics.notes)
        self._shells_m = shells_m(physics.site)
        self._centres = shapely.points(self._shells_m[:, :2])

    def _counts(self, shares: Floats) -> dict[str, float]:
        night, day = self.people.count @ shares
        return {"people_day": round(day, 2), "people_night": round(night, 2)}

    def _zone(self, band: Band, source: str | None) -> dict[str, Any]:
        shares = shares_inside(band.area, self.people.shapes)
        touched = np.flatnonzero(shapely.dwithin(band.area, self._centres, self._shells_m[:, 2]))
        properties = {
            "effect": band.effect,
            "threshold": band.threshold.value,
            "unit": band.threshold.unit,
            "label": band.threshold.label,
            "is_unchecked": band.threshold.is_unchecked,
            "rank": band.rank,
            "source": source,
            "distance_m": round(farthest_m(band.area, band.centres_m), 1),
            "area_m2": round(band.area.area, 1),
            "equipment": [self._site[at].id for at in touched],
            "places": [self.people.names[at] for at in np.flatnonzero(shares)],
        }
        return feature(band.area, self._origin, properties | self._counts(shares) | band.more)

    def zones(self, bands: Sequence[tuple[Band, str | None]]) -> ZoneCollection:
        """Each band comes with the item whose own it is, if any."""
        features = [self._zone(band, source) for band, source in sorted(bands, key=lambda one: -one[0].rank)]
        return ZoneCollection.model_validate({"type": "FeatureCollection", "features": features})

    def outline(
        self, kind: str, label: str, area: shapely.Geometry, centres_m: Floats, minutes: float | None = None
    ) -> Outline:
        about = {"kind": kind, "label": label, "minutes": minutes, "distance_m": round(farthest_m(area, centres_m), 1)}
        counts = self._counts(shares_inside(area, self.people.shapes))
        return Outline.model_validate(feature(area, self._origin, about | counts))
