"""What the fires and blasts of a zone request do to the other equipment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from knockon.engine.analyses.zones.heat import summed_flux
from knockon.engine.analyses.zones.sources import Sources
from knockon.engine.arrays import Floats
from knockon.engine.models.damage.cozzani_2004 import blast_resistance, note_blast_resistance
from knockon.engine.models.effects.blast import blast_curve
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.flux import shells_m
from knockon.engine.models.effects.footprints import build_footprints
from knockon.engine.models.heating.landucci_2009 import note_time_to_failure, time_to_failure_s
from knockon.engine.models.heating.stages import endurance, note_endurance
from knockon.engine.results.zones import Neighbour, WindUsed
from knockon.study.base import Distribution, stated_mean
from knockon.study.site import SiteItem

LEAST_KW_M2 = 1.0
LEAST_PA = 1000.0


def _overpressures_pa(physics: Consequences, sources: Sources, wind: WindUsed) -> list[float]:
    if not sources.explosions:
        return [0.0] * len(physics.site)
    shells, curve = shells_m(physics.site), blast_curve(physics.study.effects, physics.notes)
    pressures_pa = [
        one.overpressure_pa(np.hypot(shells[:, 0] - x_m, shells[:, 1] - y_m) - shells[:, 2] - within_m, curve)
        for one, (x_m, y_m, within_m, _) in zip(sources.explosions, sources.blasts(wind), strict=True)
    ]
    return [float(pressure_pa) for pressure_pa in np.max(pressures_pa, axis=0)]


def _damage_probability(physics: Consequences, item: SiteItem, pressure_pa: float) -> float:
    """The chance that the item's resistance, as a run would draw it, is below the overpressure."""
    given, kpa = physics.study.escalation.blast_resistance_kpa, pressure_pa / 1000
    if given is None:
        note_blast_resistance(physics.notes)
        return NormalDist(*blast_resistance(item.kind)).cdf(math.log(pressure_pa))
    if not isinstance(given, Distribution) or given.sd <= 1e-9 * given.mean:
        return float(kpa > stated_mean(given))
    if given.distribution == "lognormal":
        variance = math.log1p((given.sd / given.mean) ** 2)
        return NormalDist(math.log(given.mean) - variance / 2, math.sqrt(variance)).cdf(math.log(kpa))
    normal = NormalDist(given.mean, given.sd)
    return (normal.cdf(kpa) - normal.cdf(0)) / (1 - normal.cdf(0))


def _urgency(neighbour: Neighbour) -> tuple[float, float, float]:
    blast = neighbour.blast_damage_probability or 0
    return 0 if blast >= 0.5 else neighbour.minutes_left or math.inf, -neighbour.flux_kw_m2, -blast


def _from_users_table(physics: Consequences, events: Sequence[Event]) -> Floats:
    table = physics.study.plant.heat_flux_kw_m2 or {}
    rows = [table.get(physics.site[at].id, {}) for at in {each.item for each in events if each.outcome != "explosion"}]
    physics.notes.use_model("heat flux between items", "Your own table", "plant.heat_flux_kw_m2")
    if rows:
        physics.notes.warn("The heat on equipment is that of your own table. The zones come from the fire model.")
    return np.array([sum(row.get(item.id, 0.0) for row in rows) for item in physics.site], float)


def _seconds_left(physics: Consequences, item: SiteItem, flux_kw_m2: float) -> float:
    """As under the study's own rule."""
    escalation = physics.study.escalation
    if flux_kw_m2 < max(LEAST_KW_M2, escalation.threshold_kw_m2):
        return math.inf
    if escalation.rule == "thermal":
        return endurance(item, physics.still_air.temperature_k).seconds(flux_kw_m2)
    return time_to_failure_s(item, flux_kw_m2, escalation.ttf_volume_limit_m3)


def neighbours_of(physics: Consequences, sources: Sources, events: Sequence[Event], wind: WindUsed) -> list[Neighbour]:
    study, site, chosen = physics.study, physics.site, {event.item for event in events}
    prints = build_footprints(physics, sources.fires, [wind.speed_m_s], on_ground=False)
    fluxes_kw_m2, engulfed = summed_flux(prints, shells_m(site), wind.from_deg)
    fluxes_kw_m2 = np.minimum(fluxes_kw_m2, prints.engulfed_kw_m2.max(initial=0))
    if study.plant.heat_flux_kw_m2 is not None:
        fluxes_kw_m2 = _from_users_table(physics, events)
    pressures_pa, neighbours = _overpressures_pa(physics, sources, wind), []
    for at, (item, flux_kw_m2, pressure_pa) in enumerate(zip(site, fluxes_kw_m2.tolist(), pressures_pa, strict=True)):
        is_blasted = pressure_pa >= LEAST_PA
        if at in chosen or not (is_blasted or flux_kw_m2 >= LEAST_KW_M2):
            continue
        left_s = _seconds_left(physics, item, flux_kw_m2)
        neighbours.append(
            Neighbour(
                id=item.id,
                flux_kw_m2=flux_kw_m2,
                engulfed=bool(engulfed[at]),
                minutes_left=left_s / 60 if left_s < math.inf else None,
                overpressure_kpa=pressure_pa / 1000 if is_blasted else None,
                blast_damage_probability=_damage_probability(physics, item, pressure_pa) if is_blasted else None,
            )
        )
    if study.escalation.rule == "thermal":
        if sources.fires:
            note_endurance(physics.notes)
    elif heated := {neighbour.id for neighbour in neighbours if neighbour.minutes_left is not None}:
        note_time_to_failure(study, tuple(item for item in site if item.id in heated), physics.notes)
    return sorted(neighbours, key=_urgency)
