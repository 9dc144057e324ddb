"""Answers a zone request."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from knockon.engine.analyses.zones import mishaps
from knockon.engine.analyses.zones.actions import Threat, actions_of, cordon_of, threats_of
from knockon.engine.analyses.zones.drawing import Drawing
from knockon.engine.analyses.zones.drifts import LONGEST_S
from knockon.engine.analyses.zones.firefighting import firefighting_of
from knockon.engine.analyses.zones.gaps import gaps_of
from knockon.engine.analyses.zones.growth import grow, sudden_dangers
from knockon.engine.analyses.zones.neighbours import neighbours_of
from knockon.engine.analyses.zones.scene import Scene
from knockon.engine.models.effects.air import CALM_BELOW_M_S
from knockon.engine.models.effects.clouds import Clouds
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.fire_models import fire_model
from knockon.engine.models.effects.stability import pasquill_class
from knockon.engine.results.zones import Outline, OutlineCollection, WindUsed, Zones
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Notes, name_some
from knockon.study.resolve import resolve
from knockon.study.study import PlantStudy
from knockon.study.zones import ZoneRequest

# Assumed values that only a run would use.
_NOT_FOR_ZONES = (
    "fragilit",
    "anchored",
    "roof_strengthened",
    "rebuild_",
    "price_",
    "escalation.releases",
    "water_spray",
)
_ARRIVALS_MIN = (1, 2, 5, 10, 20, 30, 60, 120)


def _as_asked(study: PlantStudy, request: ZoneRequest) -> PlantStudy:
    """The study with the request's wind, models and rates in place of its own."""

    def given(**values: Any) -> dict[str, Any]:
        return {key: value for key, value in values.items() if value is not None}

    wind = request.wind
    speed_m_s = study.weather.wind_speed_m_s if wind.speed_m_s is None else wind.speed_m_s
    stability = wind.stability or (wind.period and pasquill_class(speed_m_s, wind.period))
    weather = given(wind_speed_m_s=wind.speed_m_s, stability=stability) | {"day_rose": None, "night_rose": None}
    if "from_deg" in wind.model_fields_set:
        weather["wind_from_deg"] = wind.from_deg
    if request.fire_model is not None:
        fire_model(request.fire_model, field="fire_model")
    changes = {
        "weather": weather,
        "effects": given(fire_model=request.fire_model, leak_duration_min=request.leak_duration_min),
        "escalation": given(**dict(request.brigade)),
    }
    return study.model_copy(update={key: getattr(study, key).model_copy(update=own) for key, own in changes.items()})


def _check(study: PlantStudy, request: ZoneRequest) -> None:
    problems = study.plant.unknown_items(
        [
            (f"{key}[{at}]", name)
            for key in ("burning", "tank_fires", "exploding")
            for at, name in enumerate(getattr(request, key))
        ]
        + [(f"releasing[{at}].item", leak.item) for at, leak in enumerate(request.releasing)]
    )
    pressurised = {item.id for item in study.plant.equipment if item.kind == "pressurised_tank"}
    problems += [
        (f"tank_fires[{at}]", f"{name!r} is a pressurised tank, which has no open top: list it under burning")
        for at, name in enumerate(request.tank_fires)
        if name in pressurised
    ]
    if request.coordinates == "degrees" and study.plant.origin is None:
        problems.append(("coordinates", "degrees need the plant's origin: add it to the plant, or ask for metres"))
    if problems:
        raise InputError(Problem(*problem) for problem in problems)


def _warn_of_lean_clouds(scene: Scene) -> None:
    wind, clouds = scene.wind, scene.clouds
    silent = [
        event
        for event in scene.events
        if event.outcome == "explosion" and not clouds.explosions(event, wind.speed_m_s, wind.stability, None)
    ]
    for reason in clouds.why_no_blast(silent):
        scene.physics.notes.warn(reason)


def _cloud_outlines(scene: Scene, drawing: Drawing) -> list[Outline]:
    """For the mildest zone of each cloud: where the wind's wander may take it, and how far it has come by when."""
    outlines = []
    for drift in scene.drifts:
        mildest, centres_m = drift.scheme.thresholds[-1], drift.centres_m
        if (reach_m := drift.reach_m(mildest)) == 0:
            continue
        area = drift.area(mildest, wandering=True)
        if scene.wind.from_deg is not None:
            outlines.append(drawing.outline("wander", f"{drift.substance}, as the wind wanders", area, centres_m))
        fronts = [
            (minutes, metres)
            for minutes in _ARRIVALS_MIN
            if reach_m / 12 < (metres := drift.distance_after_m(minutes)) < reach_m
        ]
        for minutes, metres in fronts:
            reached = area.intersection(shapely.multipoints(centres_m).buffer(metres, quad_segs=24))
            outlines.append(
                drawing.outline("arrival", f"{drift.substance} after {minutes} min", reached, centres_m, minutes)
            )
    return outlines


def _cordon(scene: Scene, drawing: Drawing, threats: Sequence[Threat]) -> list[Outline]:
    items = [scene.physics.site[event.item] for event in scene.events]
    sources_m = [(item.x_m, item.y_m, item.diameter_m / 2) for item in items]
    sources_m += [(scene.charge.x_m, scene.charge.y_m, 1.0)] if scene.charge else []
    if not sources_m:
        return []
    shells = [shapely.Point(x_m, y_m).buffer(radius_m) for x_m, y_m, radius_m in sources_m]
    cordon = drawing.outline("cordon", "Cordon", cordon_of(threats, shells), np.array(sources_m)[:, :2])
    cordon.properties.goes_farther = any(
        band.threshold.harms and band.more.get("goes_farther", False) for band in scene.bands
    )
    return [cordon]


def _one_accident(scene: Scene, drawing: Drawing) -> dict[str, Any]:
    physics = scene.physics
    neighbours = neighbours_of(physics, scene.sources, scene.events, scene.wind)
    growth, dangers = grow(scene, drawing) if scene.request.growth else (None, sudden_dangers(scene, drawing, []))
    if bunds := name_some([mishaps.bund_label(physics, bund) for bund in dangers.overfilled], 3):
        physics.notes.warn(
            f"{bunds} will overflow once several tanks have emptied. The fire is then drawn evenly around the wall, "
            "but slopes and drains can lead it much farther one way, and to more tanks."
        )
    threats = threats_of(scene) + dangers.threats
    outlines = _cloud_outlines(scene, drawing) + dangers.outlines + _cordon(scene, drawing, threats)
    return {
        "zones": drawing.zones([(band, None) for band in scene.bands]),
        "outlines": OutlineCollection(features=outlines),
        "actions": actions_of(drawing.people, threats),
        "growth": growth,
        "firefighting": firefighting_of(physics, scene.events, scene.sources.fires, neighbours),
        "neighbours": neighbours,
    }


def _each_alone(scene: Scene, drawing: Drawing) -> dict[str, Any]:
    alone = [(scene.of([event]), scene.physics.site[event.item].id) for event in scene.events]
    parts = [(scene.of([], scene.charge), None), *alone]
    return {
        "zones": drawing.zones([(band, source) for part, source in parts for band in part.bands]),
        "outlines": OutlineCollection(features=[]),
        "actions": [],
        "growth": None,
        "firefighting": None,
        "neighbours": [],
    }


def compute_zones(study: PlantStudy, request: ZoneRequest) -> Zones:
    """The zones of chosen fires, explosions and leaks, who must leave them, and what it takes to fight the fires."""
    _check(study, request)
    study, notes = _as_asked(study, request), Notes()
    physics, weather = Consequences(study, resolve(study, notes, with_costs=False), notes), study.weather
    notes.assume_defaults("weather", weather, "wind_speed_m_s")
    if request.wind.period and not request.wind.stability:
        notes.assume("weather.stability", weather.stability, f"Pasquill's table, by {request.wind.period} (unchecked).")
    speed_m_s = weather.wind_speed_m_s if weather.wind_speed_m_s >= CALM_BELOW_M_S else 0.0
    wind = WindUsed(from_deg=weather.wind_from_deg, speed_m_s=speed_m_s, stability=weather.stability)
    origin = None if request.coordinates == "metres" else study.plant.origin
    asked = mishaps.asked_events(physics, request)
    scene = Scene(Clouds(physics, LONGEST_S), request, wind, mishaps.possible(physics, asked), request.charge)
    found = (_each_alone if request.separately else _one_accident)(scene, Drawing(physics, origin))
    scenarios = [mishaps.scenario_of(physics, event) for event in scene.events]
    not_drawn = gaps_of(physics, asked, scene.drifts, found["neighbours"], request)
    _warn_of_lean_clouds(scene)
    physics.note_warnings()
    return Zones(
        coordinates="metres" if origin is None else "degrees",
        wind=wind,
        scenarios=scenarios,
        not_drawn=not_drawn,
        models=[model for model in notes.models if "fragility" not in model.topic],
        assumptions=[one for one in notes.assumptions if not any(word in one.field for word in _NOT_FOR_ZONES)],
        warnings=notes.warnings,
        **found,
    )
