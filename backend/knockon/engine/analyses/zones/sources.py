"""What burns and explodes in a zone request, and the ground that each effect covers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from knockon.engine.analyses.zones.heat import heat_areas
from knockon.engine.analyses.zones.schemes import DOSE, ENERGY, Threshold
from knockon.engine.arrays import Floats
from knockon.engine.models.effects.air import downwind
from knockon.engine.models.effects.blast import blast_curve
from knockon.engine.models.effects.clouds import Clouds, Explosion
from knockon.engine.models.effects.consequences import Consequences, Fire
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.fireball import Fireball
from knockon.engine.models.effects.fires import Fires, gather_fires
from knockon.engine.models.effects.footprints import build_footprints
from knockon.engine.models.effects.spreading import footprint_m2
from knockon.engine.results.zones import Effect, WindUsed
from knockon.study.site import SiteBund
from knockon.study.zones import Charge


@dataclass(frozen=True)
class Sources:
    fires: list[Fire]
    fireballs: list[tuple[float, float, Fireball]]  # x_m, y_m
    explosions: list[Explosion]
    overfilled: list[SiteBund]  # by several tanks together

    def centres_m(self, effect: Effect) -> Floats:
        """[sources, 2] the places from which the zones of an effect are measured."""
        if effect == "heat":
            return np.array([(fire.spill.x_m, fire.spill.y_m) for fire in self.fires])
        if effect == "fireball":
            return np.array([(x_m, y_m) for x_m, y_m, _ in self.fireballs])
        return np.array([(one.x_m, one.y_m) for one in self.explosions if one.flame is None])  # not congested areas

    def blasts(self, wind: WindUsed) -> Floats:
        """[explosions, 4] x_m, y_m, the radius within which the charge may lie, and tnt_kg."""
        blasts = np.array([(one.x_m, one.y_m, one.drift_m, one.tnt_kg) for one in self.explosions]).reshape(-1, 4)
        if wind.from_deg is not None and wind.speed_m_s > 0:
            blasts[:, :2] += blasts[:, 2:3] * downwind(wind.from_deg)
            blasts[:, 2] = 0
        return blasts


def bursts(physics: Consequences, event: Event) -> bool:
    """A vessel tears open when its contents go up in a fireball, or when a fire has weakened it."""
    return physics.site[event.item].is_vessel and (event.outcome == "fireball" or event.heated)


def _with_overflows(physics: Consequences, events: Sequence[Event]) -> tuple[Fires, list[SiteBund]]:
    """The events' own fires, and a wider one for each bund that its tanks overfill only together."""
    lasting, overfilled = gather_fires(physics, events), []
    spilled_m3: defaultdict[int, dict[int, float]] = defaultdict(dict)
    brightest: dict[int, int] = {}
    for event, number in zip(events, lasting.of_event.tolist(), strict=True):
        fire = lasting.fires[number] if number >= 0 else None
        if fire and fire.kind == "pool_fire" and fire.shared_bund >= 0 and event.mode == "instantaneous":
            own_m3, bund = event.fraction * physics.site[event.item].contents_m3, fire.shared_bund
            spilled_m3[bund][event.item] = max(own_m3, spilled_m3[bund].get(event.item, 0.0))
            brightest[bund] = max(brightest.get(bund, number), number, key=lasting.brightness_kw_m2.__getitem__)
    for bund, volumes_m3 in spilled_m3.items():
        first, *others = volumes_m3
        # A torn tank keeps what stands below the top of the wall, as if its own floor were the bund's.
        wall = physics.site[first].bund
        assert wall is not None
        kept_m3 = wall.height_m * sum(footprint_m2(physics.site[at]) for at in others)
        spill = physics.ground.spill(first, max(sum(volumes_m3.values()) - kept_m3, 1e-9))
        if others and spill.overflows:
            overfilled.append(wall)
            fire = replace(lasting.fires[brightest[bund]], spill=spill, item=-1)
            brightness_kw_m2 = [*lasting.brightness_kw_m2, physics.calm_flame(fire).emissive_power_kw_m2]
            lasting = replace(lasting, fires=[*lasting.fires, fire], brightness_kw_m2=brightness_kw_m2)
    return lasting, overfilled


def gather_sources(clouds: Clouds, events: Sequence[Event], charge: Charge | None, wind: WindUsed) -> Sources:
    physics = clouds.physics
    items = [physics.site[event.item] for event in events]
    fireballs = zip(items, map(physics.fireball, events), strict=True)
    from_deg = wind.from_deg if wind.speed_m_s else None
    explosions = [one for event in events for one in clouds.explosions(event, wind.speed_m_s, wind.stability, from_deg)]
    explosions += [
        Explosion(item.x_m, item.y_m, 0.0, tnt_kg)
        for item, event in zip(items, events, strict=True)
        if bursts(physics, event) and (tnt_kg := physics.burst_tnt_kg(replace(event, heated=True))) > 0
    ]
    explosions += [Explosion(charge.x_m, charge.y_m, 0.0, charge.tnt_kg)] if charge else []
    lasting, overfilled = _with_overflows(physics, [event for event in events if event.outcome != "explosion"])
    return Sources(
        fires=lasting.joined(own_shape=physics.study.effects.bund_fire_shape == "own"),
        fireballs=[(item.x_m, item.y_m, fireball) for item, fireball in fireballs if fireball],
        explosions=explosions,
        overfilled=overfilled,
    )


def fireball_reach_m(fireball: Fireball, threshold: Threshold) -> float:
    if threshold.value is None:
        return fireball.radius_m
    flux_kw_m2 = threshold.value / fireball.duration_s if threshold.unit in (ENERGY, DOSE) else threshold.value
    flux_kw_m2 **= 0.75 if threshold.unit == DOSE else 1
    distance_m = fireball.radius_m * np.geomspace(1, 300, 300)
    falling = np.log(np.maximum(fireball.flux_kw_m2(distance_m), 1e-30))
    return float(np.interp(-np.log(flux_kw_m2), -falling, distance_m))


def _discs(centres_m: Floats, radii_m: Floats | Sequence[float]) -> shapely.Geometry:
    return shapely.union_all(shapely.buffer(shapely.points(centres_m), radii_m, quad_segs=24))


def covered(
    physics: Consequences, sources: Sources, effect: Effect, thresholds: Sequence[Threshold], wind: WindUsed
) -> list[shapely.Geometry]:
    """The area at or above each threshold. Lasting fires add up; fireballs and blasts are short, and do not."""
    if effect == "fireball":
        reaches_m = [[fireball_reach_m(ball, each) for _, _, ball in sources.fireballs] for each in thresholds]
        return [_discs(sources.centres_m(effect), radii_m) for radii_m in reaches_m]
    values = [each.value for each in thresholds if each.value is not None]
    if effect == "heat":
        prints = build_footprints(physics, sources.fires, [wind.speed_m_s], on_ground=True)
        return heat_areas(prints, wind.from_deg, values)
    blasts, curve = sources.blasts(wind), blast_curve(physics.study.effects, physics.notes)
    return [
        _discs(blasts[:, :2], blasts[:, 2] + [one.reach_m(1000 * kpa, curve) for one in sources.explosions])
        for kpa in values
    ]
