"""Gives each item its bund, and checks the plan's shapes."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from knockon.study.catalogue import estimators
from knockon.study.catalogue.bund_groups import USUAL_HIGHEST_WALL_M, Shell, estimate_bunds
from knockon.study.catalogue.estimators import Guess, circle_m2
from knockon.study.catalogue.event_trees import is_liquefied_gas
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Notes, name_some
from knockon.study.plant import Bund, Equipment, Plant
from knockon.study.site import Site, SiteBund, SiteItem
from knockon.study.study import PlantStudy


class Footprint(NamedTuple):
    """An item with the sizes that its bund depends on."""

    item: Equipment
    diameter_m: float
    volume_m3: float
    contents_m3: float


def check_outlines(plant: Plant) -> None:
    """Refuse an outline that crosses itself or encloses nothing: its area would be wrong."""
    outlines = [(f"plant.bunds[{at}].outline_m", bund.outline_m) for at, bund in enumerate(plant.bunds)]
    outlines += [(f"plant.population[{at}].outline_m", group.outline_m) for at, group in enumerate(plant.population)]
    outlines.append(("plant.fence_m", plant.fence_m))
    problems = [
        Problem(path, "crosses itself or encloses no area: list the corners in order around the edge")
        for path, outline in outlines
        if outline is not None and not shapely.Polygon(outline).is_valid
    ]
    if problems:
        raise InputError(problems)


def _company(given: Equipment, item: SiteItem) -> str | None:
    """With whom a tank may share an estimated bund. Cold gas and what does not burn keep apart."""
    has_bund = any(each is not None for each in (given.bund, given.bund_diameter_m, given.bund_height_m))
    if has_bund or item.kind != "atmospheric_tank" or item.substance is None:
        return None
    return "fuel" if item.substance.burns and not is_liquefied_gas(item.substance) else f"only {item.substance_name}"


def _estimated_bunds(study: PlantStudy, items: Site, notes: Notes) -> dict[int, SiteBund]:
    plant, (are_shared, source) = study.plant, study.default("bunds.are_shared")
    pairs = list(zip(plant.equipment, items, strict=True))
    shells = tuple(
        Shell(item.id, item.x_m, item.y_m, item.diameter_m, item.height_m, item.volume_m3, _company(given, item))
        for given, item in pairs
    )
    if not are_shared or not any(shell.company for shell in shells):
        return {}
    circles = [_circle(bund) for bund in plant.bunds if bund.outline_m is None]
    circles += [(given.x_m, given.y_m, given.bund_diameter_m) for given, _ in pairs if given.bund_diameter_m]
    drawn = [tuple(bund.outline_m) for bund in plant.bunds if bund.outline_m]
    drawn += [
        tuple(shapely.Point(x_m, y_m).buffer(width_m / 2, quad_segs=4).exterior.coords) for x_m, y_m, width_m in circles
    ]
    found, taken, too_high = {}, {bund.id for bund in plant.bunds}, []
    for members, outline_m, height_m in estimate_bunds(
        shells, tuple(drawn), plant.fence_m and tuple(plant.fence_m) or None
    ):
        name = stem = f"Bund of {items[members[0]].id}"[:190]
        numbers = itertools.count(2)
        while name in taken:
            name = f"{stem} ({next(numbers)})"
        taken.add(name)
        floor = shapely.polygons(outline_m)
        ((x_m, y_m),) = shapely.get_coordinates(floor.centroid).tolist()
        bund = SiteBund(name, x_m, y_m, floor.area, height_m, outline_m, is_estimated=True)
        for at in members:
            found[at] = bund
            notes.assume("equipment.bund", name, source, item=items[at].id)
        notes.assume("bunds.outline_m", [list(corner) for corner in outline_m], source, item=name)
        notes.assume("bunds.height_m", height_m, "It holds 110 % of the largest tank in it.", item=name)
        too_high += [items[at].id for at in members if height_m > USUAL_HIGHEST_WALL_M]
    if too_high and study.escalation.rule != "none" and plant.heat_flux_kw_m2 is None:
        notes.warn(
            f"There is no room around {name_some(too_high)} for a bund with a wall of usual height, so its estimate "
            "has a higher one. A real spill may spread farther: draw the real bunds.",
            moves=1.2,
            field="plant.bunds",
        )
    return found


def resolve_bunds(study: PlantStudy, items: Site, notes: Notes) -> list[SiteBund | None]:
    """The bund of each item, in order."""
    plant = study.plant
    footprints = [
        Footprint(given, item.diameter_m, item.volume_m3, item.contents_m3)
        for given, item in zip(plant.equipment, items, strict=True)
    ]
    _check_items_stand_inside(plant, footprints)
    members: dict[str | None, list[Footprint]] = defaultdict(list)
    for footprint in footprints:
        members[footprint.item.bund].append(footprint)
    shared = {
        bund.id: _shared_bund(at, bund, members[bund.id], notes)
        for at, bund in enumerate(plant.bunds)
        if bund.id in members
    }
    estimated = _estimated_bunds(study, items, notes)
    bunds = [
        shared[each.item.bund] if each.item.bund else estimated.get(at) or _own_bund(each, notes)
        for at, each in enumerate(footprints)
    ]
    overflowing = [
        each.item.id
        for each, bund in zip(footprints, bunds, strict=True)
        if bund is not None and each.contents_m3 > 1.01 * bund.area_m2 * bund.height_m
    ]
    if overflowing:
        notes.warn(
            f"The bund of {name_some(overflowing)} is too small for the contents, so a large spill overflows.",
            moves=1.3,
            field="plant.bunds",
        )
    return bunds


def warn_of_estimates_under_neighbours(plant: Plant, site: Site, notes: Notes) -> None:
    """A fire in such a bund engulfs the neighbour, which a real wall between them would prevent."""
    # One item for each place, or a heap of items at one point would make the search quadratic.
    at_place = {(item.x_m, item.y_m): at for at, item in enumerate(site)}
    centres, items = shapely.points(list(at_place)), list(at_place.values())
    pairs, distances_m = shapely.STRtree(centres).query_nearest(
        centres, exclusive=True, all_matches=False, return_distance=True
    )
    reaching = []
    for at, nearest, distance_m in zip(*pairs, distances_m, strict=True):
        given, bund = plant.equipment[items[at]], site[items[at]].bund
        is_estimated = given.bund is None and given.bund_diameter_m is None
        gap_m = distance_m - site[items[nearest]].diameter_m / 2
        if bund and bund.outline_m is None and is_estimated and math.sqrt(bund.area_m2 / math.pi) > gap_m:
            reaching.append(given.id)
    if reaching:
        notes.warn(
            "The domino figures may be far too high: draw the real bunds. "
            f"The estimated bunds of {name_some(reaching)} reach under a neighbour, so fire can pass from tank to tank "
            "with no wall to stop it.",
            moves=2,
            field="plant.bunds",
        )


def _check_items_stand_inside(plant: Plant, footprints: Sequence[Footprint]) -> None:
    bunds = {bund.id: bund for bund in plant.bunds}
    polygons = {bund.id: shapely.Polygon(bund.outline_m) for bund in plant.bunds if bund.outline_m}
    problems = []
    for at, (item, diameter_m, _, _) in enumerate(footprints):
        if item.bund_diameter_m is not None and item.bund_diameter_m < diameter_m:
            message = f"is less than the {diameter_m:.3g} m diameter of {item.id!r}: widen it, or leave it out"
            problems.append(Problem(f"plant.equipment[{at}].bund_diameter_m", message))
        if item.bund is None:
            continue
        if item.bund in polygons:
            inside = bool(shapely.intersects_xy(polygons[item.bund], item.x_m, item.y_m))
        else:
            x_m, y_m, bund_diameter_m = _circle(bunds[item.bund])
            inside = math.hypot(item.x_m - x_m, item.y_m - y_m) <= bund_diameter_m / 2
        if not inside:
            message = f"{item.id!r} stands outside bund {item.bund!r}: move one of them, or name another bund"
            problems.append(Problem(f"plant.equipment[{at}].bund", message))
    if problems:
        raise InputError(problems)


def _circle(bund: Bund) -> tuple[float, float, float]:
    assert bund.x_m is not None and bund.y_m is not None and bund.diameter_m is not None
    return bund.x_m, bund.y_m, bund.diameter_m


def _shared_bund(at: int, bund: Bund, members: list[Footprint], notes: Notes) -> SiteBund:
    if bund.outline_m is None:
        x_m, y_m, diameter_m = _circle(bund)
        area_m2 = circle_m2(diameter_m)
    else:
        polygon = shapely.Polygon(bund.outline_m)
        x_m, y_m, area_m2 = polygon.centroid.x, polygon.centroid.y, polygon.area
    covered_m2 = sum(circle_m2(member.diameter_m) for member in members)
    if covered_m2 > area_m2:
        message = (
            f"encloses {area_m2:,.0f} m², but its items cover {covered_m2:,.0f} m²: enlarge it, or check the units"
        )
        raise InputError.at(f"plant.bunds[{at}]", message)
    height_m = bund.height_m
    if height_m is None:
        # The tanks that stay whole take up floor; the one that fails does not.
        largest = max(members, key=lambda member: member.volume_m3)
        floor_m2 = area_m2 - covered_m2 + circle_m2(largest.diameter_m)
        height_m, reason = estimators.wall_height_m(largest.volume_m3, floor_m2)
        notes.assume("bunds.height_m", height_m, reason, item=bund.id)
    return SiteBund(bund.id, x_m, y_m, area_m2, height_m, tuple(bund.outline_m) if bund.outline_m else None)


def _own_bund(footprint: Footprint, notes: Notes) -> SiteBund | None:
    item, tank_diameter_m, volume_m3, contents_m3 = footprint
    if item.bund_height_m == 0 or contents_m3 == 0:
        return None

    def assumed(field: str, guess: Guess) -> float:
        notes.assume(f"equipment.{field}", guess.value, guess.reason, item=item.id)
        return guess.value

    diameter_m, height_m = item.bund_diameter_m, item.bund_height_m
    if diameter_m is None:
        if height_m is None and item.kind != "atmospheric_tank":
            assumed("bund_height_m", Guess(0, "Pressure vessels and process units are taken to have no bund."))
            return None
        height_m = height_m or assumed("bund_height_m", estimators.usual_wall_height_m(volume_m3))
        diameter_m = assumed("bund_diameter_m", estimators.bund_diameter_m(volume_m3, tank_diameter_m, height_m))
    elif height_m is None:
        height_m = assumed("bund_height_m", estimators.wall_height_m(volume_m3, circle_m2(diameter_m)))
    return SiteBund(f"own bund of {item.id}", item.x_m, item.y_m, circle_m2(diameter_m), height_m)
