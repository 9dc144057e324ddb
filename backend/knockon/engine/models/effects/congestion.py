"""The congested areas of a plant, and the blasts of a cloud that covers them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from knockon.engine.models.effects.baker_strehlow_tang import MIXTURE_J_M3, Deflagration, flame_mach
from knockon.study.errors import InputError
from knockon.study.plant import CongestedArea

_AS_ONE_WITHIN_M = 5.0  # a flame keeps its speed across such a gap: Baker-Strehlow-Tang's 15 ft (unchecked)


class Congestion:
    def __init__(self, areas: Sequence[CongestedArea]) -> None:
        from scipy.sparse.csgraph import connected_components  # slow to load, and few plants have such areas

        self._areas, self._shapes = areas, np.array([shapely.Polygon(area.outline_m) for area in areas], object)
        for at, shape in enumerate(self._shapes):
            if not (shape.is_valid and shape.area > 0):
                message = "crosses itself or encloses nothing: list the corners in their order around the area"
                raise InputError.at(f"plant.congested_areas[{at}].outline_m", message)
        are_near = shapely.dwithin(self._shapes[:, None], self._shapes, _AS_ONE_WITHIN_M)
        self._group = connected_components(are_near)[1]
        self._heights_m = np.array([area.height_m for area in areas])

    def flames(
        self, footprint: shapely.Geometry, reactivity: str, cloud_heat_j: float
    ) -> Iterator[tuple[float, float, Deflagration]]:
        """(x_m, y_m, flame). The cloud fills what it covers to the top, as far as its fuel goes.

        Adjoining areas burn as one. Each speed of flame among them takes in the areas that are at least as fast.
        """
        covered = shapely.intersection(footprint, self._shapes)
        volumes_m3 = shapely.area(covered) * self._heights_m
        reached = np.flatnonzero(volumes_m3)
        areas = [self._areas[at] for at in reached.tolist()]
        mach = np.array([flame_mach(reactivity, area.roof, area.congestion) for area in areas])
        for group, speed in sorted(set(zip(self._group[reached].tolist(), mach.tolist(), strict=True))):
            burning = reached[(self._group[reached] == group) & (mach >= speed)]
            centres_m = shapely.get_coordinates(shapely.centroid(covered[burning]))
            x_m, y_m = np.average(centres_m, axis=0, weights=volumes_m3[burning]).tolist()
            yield x_m, y_m, Deflagration(min(float(volumes_m3[burning].sum()) * MIXTURE_J_M3, cloud_heat_j), speed)
