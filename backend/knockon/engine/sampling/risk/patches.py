"""The short effects (blast, flash fire, fireball, toxic gas) as patches of ground with a chance of death."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.blast import TNT_MJ_KG, blast_curve
from knockon.engine.models.effects.clouds import Clouds, Explosion, KnownClouds
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.dispersion import FARTHEST_M
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.fireball import Fireball
from knockon.engine.models.effects.leak_cloud import ALL_AROUND, LeakCloud
from knockon.engine.models.people import probits
from knockon.study.effects import Risk
from knockon.study.substance import ToxicProbit
from knockon.study.weather import Stability

NODES = 96
NEGLIGIBLE = 1e-6  # a patch ends where the chance of death falls below this
_SHARE_OF_REACH = np.linspace(0, 1, NODES) ** 2  # closer together near the source


@dataclass(frozen=True, eq=False)
class Profile:
    """By distance from a centre: the chance of death for each Exposure, and how wide a fan downwind it holds in."""

    reach_m: float
    rows: NDArray[np.float32]  # [Exposure and then the cosine of the fan's half angle, NODES]


@dataclass(frozen=True)
class Patch:
    """A profile, stretched by `scale`, around the point that lies `drift_m` downwind of a place."""

    item: int
    effect: str
    x_m: float
    y_m: float
    profile: Profile
    drift_m: float = 0.0
    scale: float = 1.0


def _profile(reach_m: float, death: Floats, cosine: Floats | float = ALL_AROUND) -> Profile:
    rows = np.empty((4, NODES), np.float32)
    rows[:3], rows[3] = death.reshape(3, -1), cosine
    return Profile(reach_m, rows)


def _reach_m(death_at: Callable[[Floats], Floats], nearest_m: float, farthest_m: float) -> float:
    distance_m = np.geomspace(nearest_m, farthest_m, 200)
    return float(distance_m[min(int((death_at(distance_m) >= NEGLIGIBLE).sum()), len(distance_m) - 1)])


def flash_fire_profile(cloud: LeakCloud, limit_kg_m3: float) -> Profile | None:
    """Everyone dies where the cloud is rich enough to burn, and nobody outside it (Purple Book)."""
    reach_m = cloud.reach_m(limit_kg_m3)
    if reach_m == 0:
        return None
    distance_m = reach_m * _SHARE_OF_REACH
    return _profile(reach_m, np.ones(3), cloud.fan_cosine(distance_m, cloud.half_width_m(distance_m, limit_kg_m3)))


def toxic_profile(cloud: LeakCloud, probit: ToxicProbit) -> Profile | None:
    """The Purple Book's effective cloud: the axis' chance of death, over the width that kills as many in all."""

    def death_at(distance_m: Floats, aside_m: Floats | float = 0.0) -> Floats:
        return probits.toxic_death(cloud.toxic_load(probit.n, probits.LONGEST_GAS_S, distance_m, aside_m), probit)

    if death_at(cloud.distance_m[:1])[0] < NEGLIGIBLE:
        return None
    reach_m = _reach_m(death_at, cloud.distance_m[0], FARTHEST_M)
    distance_m = reach_m * _SHARE_OF_REACH
    on_axis, aside_m = death_at(distance_m), cloud.across_m(distance_m)
    half_width_m = np.trapezoid(death_at(distance_m, aside_m), aside_m, axis=0) / np.maximum(on_axis, 1e-300)
    death = np.outer((1, 1, probits.INDOOR_GAS_SHARE), on_axis)
    return _profile(reach_m, death, cloud.fan_cosine(distance_m, half_width_m))


def fireball_profile(fireball: Fireball, probit: str) -> Profile:
    def death_at(distance_m: Floats) -> Floats:
        flux_kw_m2 = np.where(distance_m <= fireball.radius_m, math.inf, fireball.flux_kw_m2(distance_m))
        return probits.heat_death_by_exposure(flux_kw_m2, fireball.duration_s, probit)

    reach_m = _reach_m(lambda distance_m: death_at(distance_m)[0], fireball.radius_m, 30 * fireball.radius_m)
    return _profile(reach_m, death_at(reach_m * _SHARE_OF_REACH))


def blast_profiles(blast: Explosion, probit: str, curve: int) -> list[Profile]:
    """Those indoors follow the Purple Book's rule for buildings, whatever the probit."""
    outdoors = float(probit == "purple_book")
    profiles = [
        _profile(blast.reach_m(probits.CERTAIN_DEATH_PA, curve), np.array([outdoors, outdoors, 1])),
        _profile(blast.reach_m(probits.BUILDING_DAMAGE_PA, curve), np.array([0, 0, probits.BUILDING_DAMAGE_DEATHS])),
    ]

    def death_at(distance_m: Floats) -> Floats:
        return probits.blast_death(blast.overpressure_pa(distance_m, curve), probit)

    if not outdoors:
        reach_m = _reach_m(death_at, math.cbrt(blast.tnt_kg), 200 * math.cbrt(blast.tnt_kg))
        profiles.append(_profile(reach_m, np.outer((1, 1, 0), death_at(reach_m * _SHARE_OF_REACH))))
    return [profile for profile in profiles if profile.reach_m > 0]


class Patches:
    """Makes the patches of events, each distinct profile once."""

    def __init__(self, physics: Consequences, risk: Risk, known: KnownClouds | None = None) -> None:
        self._physics, self._clouds, self._risk = physics, Clouds(physics, known=known), risk
        self.needs_direction = bool(physics.study.plant.congested_areas)  # other patches just turn with the wind
        self._flash_fire, self._toxic = cache(flash_fire_profile), cache(self._toxic_profile)
        self._blast, self._fireball = cache(self._blast_profiles), cache(self._fireball_profile)

    def _blast_profiles(self, blast: Explosion) -> list[Profile]:
        notes, probit = self._physics.notes, self._risk.blast_probit
        notes.assume_defaults("risk", self._risk, "blast_probit")
        source = probits.BLAST_PROBITS[probit][2] if probit in probits.BLAST_PROBITS else "Purple Book (second-hand)"
        notes.use_model("death by blast", probit, source)
        return blast_profiles(blast, probit, blast_curve(self._physics.study.effects, notes))

    def _fireball_profile(self, event: Event) -> Profile | None:
        fireball = self._physics.fireball(event)
        return fireball_profile(fireball, self._risk.heat_probit) if fireball else None

    def _toxic_profile(self, cloud: LeakCloud, probit: ToxicProbit) -> Profile | None:
        notes, profile = self._physics.notes, toxic_profile(cloud, probit)
        notes.use_model("death by toxic gas", "the substance's probit", "Purple Book's effective cloud (second-hand)")
        if profile is not None and profile.reach_m >= FARTHEST_M and profile.rows[0, -1] > 0.01:
            notes.warn(
                f"A toxic cloud still kills at {FARTHEST_M / 1000:g} km, where the model ends: deaths are missed.",
                moves=1.5,
                field="risk",
            )
        return profile

    def of_charge(self, item: int, charge: Explosion) -> list[Patch]:
        """Blasts of one kind differ only in scale, so they share the profiles of one kilogram."""
        flame = charge.flame and replace(charge.flame, heat_j=1e6 * TNT_MJ_KG)
        profiles, scale = self._blast(Explosion(0.0, 0.0, 0.0, 1.0, flame)), charge.tnt_kg ** (1 / 3)
        return [Patch(item, "blast", charge.x_m, charge.y_m, each, charge.drift_m, scale) for each in profiles]

    def may_have_any(self, event: Event) -> bool:
        """A quick test, for any weather."""
        substance = self._physics.site[event.item].substance
        is_short = event.outcome in ("fireball", "flash_fire", "explosion")
        return substance is not None and (is_short or substance.toxic_probit is not None)

    def of_event(self, event: Event, wind_m_s: float, stability: Stability, from_deg: float) -> list[Patch]:
        at, item, fuel = event.item, self._physics.site[event.item], self._physics.fuel(event)
        if item.substance is None:
            return []
        effect, x_m, y_m, profile = "", item.x_m, item.y_m, None
        if event.outcome == "no_ignition" or fuel is None:
            if (probit := item.substance.toxic_probit) and (placed := self._clouds.of(event, wind_m_s, stability)):
                effect, x_m, y_m, profile = "toxic gas", placed.x_m, placed.y_m, self._toxic(placed.cloud, probit)
        elif event.outcome == "fireball":
            effect, profile = "fireball", self._fireball(event)
        elif event.outcome in ("flash_fire", "explosion"):  # an exploding cloud burns those in it too
            limit = self._clouds.flammable_limit_kg_m3(fuel)
            if placed := self._clouds.of(event, wind_m_s, stability):
                effect, x_m, y_m, profile = "flash fire", placed.x_m, placed.y_m, self._flash_fire(placed.cloud, limit)
        blasts = self._clouds.explosions(event, wind_m_s, stability, from_deg)
        patches = [Patch(at, effect, x_m, y_m, profile)] if profile else []
        return patches + [patch for blast in blasts for patch in self.of_charge(at, blast)]
