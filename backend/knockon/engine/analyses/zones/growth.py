"""The zones of an accident as it may grow, and its sudden dangers: a BLEVE and a boil-over."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from knockon.engine.analyses.zones.actions import SOON_MIN, Threat, threat_of, threats_of
from knockon.engine.analyses.zones.courses import COURSES, ONE_IN, Sequel, sequels_of
from knockon.engine.analyses.zones.drawing import Band, Drawing, farthest_m
from knockon.engine.analyses.zones.mishaps import burns, label_of, mishap_of
from knockon.engine.analyses.zones.scene import Scene
from knockon.engine.analyses.zones.sources import bursts
from knockon.engine.models.effects.air import downwind
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.vessel_burst import FRAGMENT_RANGE_M
from knockon.engine.models.heating.stages import BOIL_OVER_BETA, BOIL_OVER_DIAMETERS, boil_over_s
from knockon.engine.results.zones import FollowOn, Growth, GrowthStage, Outline, SuddenDanger
from knockon.study.site import SiteBund

FRAGMENTS_M = FRAGMENT_RANGE_M * math.log(100)  # within which 99 pieces out of 100 fall
_EARLY = math.exp(-1.28 * BOIL_OVER_BETA)  # one boil-over in ten comes sooner than this share of the median time
_STEPS_MIN = (5.0, 15.0, SOON_MIN, 240.0, math.inf)  # at which the zones are worked out anew
_BASIS = (
    f"If nobody fights it: all that has happened by then in at least {COURSES // ONE_IN} of {COURSES} simulated "
    "courses, as if it burned at once. A cloud that can burn is taken to be lit. Reach counts from where it began."
)
_NO_FIRE = "Nothing that is released here burns, so it does not spread to other equipment."


@dataclass
class Dangers:
    """Sudden dangers as rows, as lines on the map, and as threats to people."""

    rows: list[SuddenDanger] = field(default_factory=list)
    outlines: list[Outline] = field(default_factory=list)
    threats: list[Threat] = field(default_factory=list)
    overfilled: list[SiteBund] = field(default_factory=list)


def _oil_rain(scene: Scene, at: int) -> shapely.Geometry:
    item, wind = scene.physics.site[at], scene.wind
    across_m, down_m = (item.diameter_m * diameters for diameters in BOIL_OVER_DIAMETERS)
    centre = np.array([item.x_m, item.y_m])
    if wind.from_deg is None or wind.speed_m_s == 0:
        return shapely.Point(centre).buffer(down_m)
    return shapely.LineString([centre, centre + (down_m - across_m) * np.array(downwind(wind.from_deg))]).buffer(
        across_m
    )


def sudden_dangers(scene: Scene, drawing: Drawing, sequels: Sequence[Sequel]) -> Dangers:
    """Those of the scene's own events and of their sequels; the soonest of each kind for each item."""
    physics, found, seen = scene.physics, Dangers(overfilled=scene.sources.overfilled), set()
    for event, minutes in [*((event, 0.0) for event in scene.events), *((one.event, one.minutes) for one in sequels)]:
        item = physics.site[event.item]
        centre_m = np.array([[item.x_m, item.y_m]])
        if event.outcome == "tank_fire" and math.isfinite(boil_over_s(item)) and (item.id, "boil_over") not in seen:
            seen.add((item.id, "boil_over"))
            minutes += _EARLY * boil_over_s(item) / 60
            area, label = _oil_rain(scene, event.item), f"Boil-over of {item.id}"
            physics.use(
                "boil-over", "Hot zone, and a rain of burning oil", "LASTFIRE's speeds and distances (unchecked)"
            )
            found.rows.append(
                SuddenDanger(
                    item=item.id,
                    kind="boil_over",
                    label=label,
                    minutes=minutes,
                    distance_m=round(farthest_m(area, centre_m), 1),
                )
            )
            found.outlines.append(drawing.outline("boil_over", label, area, centre_m, minutes))
            found.threats.append(threat_of(label, area, minutes))
        elif bursts(physics, event) and (item.id, "bleve") not in seen:
            seen.add((item.id, "bleve"))
            area, label = shapely.Point(centre_m[0]).buffer(FRAGMENTS_M), f"Fragments of {item.id}"
            short = [band.area for band in scene.of([event]).bands if band.effect in ("fireball", "blast")]
            reach_m = max(farthest_m(one, centre_m) for one in (area, *short))
            found.rows.append(
                SuddenDanger(
                    item=item.id, kind="bleve", label=f"BLEVE of {item.id}", minutes=minutes, distance_m=reach_m
                )
            )
            found.outlines.append(drawing.outline("fragments", label, area, centre_m, minutes))
            found.threats.append(threat_of(label, area, minutes))
    found.rows.sort(key=lambda row: row.minutes)
    return found


def _latest(events: Sequence[Event]) -> list[Event]:
    """A spill that is lit no longer drifts, but what was chosen stays on the map."""
    lit = {event.item for event in events if event.outcome != "no_ignition"}
    return [event for event in events if event.outcome != "no_ignition" or event.item not in lit]


def _from_the_start(scene: Scene, band: Band) -> Band:
    """Counted from the nearest of more and more sources, a zone's reach could shrink as it grows."""
    first = next((one for one in scene.bands if one.effect == band.effect), scene.bands[0] if scene.bands else band)
    return replace(band, centres_m=first.centres_m)


def grow(scene: Scene, drawing: Drawing) -> tuple[Growth, Dangers]:
    physics, site = scene.physics, scene.physics.site
    can_spread = scene.request.charge or any(burns(site[event.item]) for event in scene.events)
    sequels = sequels_of(physics, scene.events, scene.request.charge) if can_spread else []
    dangers, stages, grown, since_min = sudden_dangers(scene, drawing, sequels), [], scene, -1.0
    for until_min in _STEPS_MIN:
        if new := [one for one in sequels if since_min < one.minutes <= until_min]:
            so_far = _latest([one.event for one in sequels if one.minutes <= until_min])
            grown = scene.of([*scene.events, *so_far], scene.request.charge)
            dangers.threats += threats_of(grown, new[0].minutes)
            dangers.overfilled = grown.sources.overfilled
        if until_min in (SOON_MIN, math.inf) and can_spread:
            stages.append(
                GrowthStage(
                    name="hour" if until_min == SOON_MIN else "worst",
                    label="In an hour" if until_min == SOON_MIN else "At its worst",
                    items=list(dict.fromkeys(site[event.item].id for event in grown.events)),
                    zones=drawing.zones([(_from_the_start(scene, band), None) for band in grown.bands]),
                )
            )
        since_min = until_min
    spread = [
        FollowOn(item=site[one.event.item].id, label=_label(scene, one.event), minutes=one.minutes, share=one.share)
        for one in sequels
    ]
    return Growth(basis=_BASIS if can_spread else _NO_FIRE, spread=spread, dangers=dangers.rows, stages=stages), dangers


def _label(scene: Scene, event: Event) -> str:
    own = {
        "rim_fire": "Rim fire",
        "flash_fire": "Cloud burns back to its source",
        "pool_fire": "Bund fire" if event.mode != "hole" else "",
    }
    return own.get(event.outcome) or label_of(scene.physics.site[event.item], mishap_of(event))
