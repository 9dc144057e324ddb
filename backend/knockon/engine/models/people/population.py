"""The people around a plant, and the points that stand for them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from knockon.engine.arrays import Floats
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from knockon.study.plant import Plant

INDOORS_DAY, INDOORS_NIGHT = 0.93, 0.99
SMALLEST_CELL_M = 5.0
CELL_PER_DISTANCE = 0.06  # effects change slowly far from their sources, so cells can be larger there
MOST_CELLS = 8000
_QUARTERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 4


@dataclass(frozen=True)
class People:
    """G groups of people."""

    names: list[str]
    shapes: np.ndarray  # [G] shapely points and polygons
    count: Floats  # [night or day, G]


def people_of(plant: Plant, notes: Notes) -> People:
    shapes = np.empty(len(plant.population), object)
    for at, group in enumerate(plant.population):
        shapes[at] = shapely.Polygon(group.outline_m) if group.outline_m else shapely.Point(group.x_m, group.y_m)
        if group.outline_m and not (shapes[at].is_valid and shapes[at].area > 0):
            message = "crosses itself or encloses nothing: list the corners in their order around the area"
            raise InputError.at(f"plant.population[{at}].outline_m", message)
        if group.people_night is None:
            notes.assume("population.people_night", group.people_day, "As many as by day.", item=group.name)
    count = [
        (group.people_day if group.people_night is None else group.people_night, group.people_day)
        for group in plant.population
    ]
    return People([group.name for group in plant.population], shapes, np.array(count, float).reshape(-1, 2).T)


def indoor_shares(plant: Plant, notes: Notes) -> Floats:
    """[night or day, G]"""
    shares = np.empty((2, len(plant.population)))
    for row, (key, default) in enumerate((("indoors_night", INDOORS_NIGHT), ("indoors_day", INDOORS_DAY))):
        for at, group in enumerate(plant.population):
            given = getattr(group, key)
            shares[row, at] = default if given is None else given
            if given is None:
                notes.assume(f"population.{key}", default, "Purple Book (second-hand).", item=group.name)
    return shares


def _boxes(centre_m: Floats, side_m: Floats) -> np.ndarray:
    return shapely.box(*(centre_m - side_m[:, None] / 2).T, *(centre_m + side_m[:, None] / 2).T)


def stand_ins(
    people: People, sources_m: Floats, bounds_m: Floats, most_cells: int = MOST_CELLS
) -> tuple[Floats, np.ndarray, Floats]:
    """([P, 2] points, the group of each, its share of that group) for everyone within the bounds.

    An area is cut into squares, which are quartered until they are small beside their distance from a source.
    """
    shapes = shapely.intersection(people.shapes, shapely.box(*bounds_m.ravel()))
    is_point = shapely.get_dimensions(people.shapes) == 0
    points, group = np.flatnonzero(is_point & ~shapely.is_empty(shapes)), np.flatnonzero(shapely.area(shapes) > 0)
    corners_m = shapely.bounds(shapes[group]).reshape(-1, 2, 2)
    centre_m, side_m = corners_m.mean(axis=1), np.ptp(corners_m, axis=1).max(axis=1)
    sources = shapely.STRtree(shapely.points(sources_m))
    shapely.prepare(shapes)
    while len(group):
        _, distance_m = sources.query_nearest(shapely.points(centre_m), return_distance=True, all_matches=False)
        coarseness = side_m / np.maximum(CELL_PER_DISTANCE * (distance_m - side_m / 2), SMALLEST_CELL_M)
        split = coarseness > max(1, coarseness.max() / 2)
        if not split.any() or len(group) + 3 * split.sum() > most_cells:
            break
        quarters_m = (centre_m[split, None] + side_m[split, None, None] * _QUARTERS).reshape(-1, 2)
        halves_m, groups = np.repeat(side_m[split] / 2, 4), np.repeat(group[split], 4)
        kept = shapely.intersects(shapes[groups], _boxes(quarters_m, halves_m))
        centre_m = np.concatenate([centre_m[~split], quarters_m[kept]])
        side_m, group = np.concatenate([side_m[~split], halves_m[kept]]), np.concatenate([group[~split], groups[kept]])
    pieces = shapely.intersection(shapes[group], _boxes(centre_m, side_m))
    share = shapely.area(pieces) / shapely.area(people.shapes)[group]
    places = np.concatenate([shapes[points], shapely.centroid(pieces[share > 0])])
    return (
        shapely.get_coordinates(places),
        np.concatenate([points, group[share > 0]]),
        np.concatenate([np.ones(len(points)), share[share > 0]]),
    )
