"""The cloud of each event, and the blast of those that explode."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects import baker_strehlow_tang, evaporation, pool_plume
from knockon.engine.models.effects.air import Air, downwind, gas_density_kg_m3
from knockon.engine.models.effects.baker_strehlow_tang import Deflagration
from knockon.engine.models.effects.blast import TNT_MJ_KG, blast_curve, overpressure_pa, scaled_reach, tnt_equivalent_kg
from knockon.engine.models.effects.congestion import Congestion
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.contents import Contents
from knockon.engine.models.effects.dispersion import SLOWEST_WIND_M_S, Cloud, disperse
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.flux import shells_m
from knockon.engine.models.effects.leak_cloud import LeakCloud, PlacedCloud
from knockon.engine.models.effects.outflow import Outflow
from knockon.study.notes import name_some
from knockon.study.weather import Stability

MATCHED_AT_PA = 20_000.0  # about where half of all atmospheric tanks fail


@dataclass(frozen=True)
class Explosion:
    """A blast from `drift_m` downwind of a place: that of a charge of TNT, or of a flame among obstacles."""

    x_m: float
    y_m: float
    drift_m: float
    tnt_kg: float
    flame: Deflagration | None = None

    def reach_m(self, pressure_pa: float, curve: int) -> float:
        return self.flame.reach_m(pressure_pa) if self.flame else math.cbrt(self.tnt_kg) * _reach(pressure_pa, curve)

    def overpressure_pa(self, distance_m: Floats, curve: int) -> Floats:
        if self.flame:
            return self.flame.overpressure_pa(distance_m)
        return np.array([overpressure_pa(one_m, self.tnt_kg, curve) for one_m in distance_m])


_reach = cache(scaled_reach)


class KnownClouds(NamedTuple):
    """What one `Clouds` has worked out. Another on the same site may start from it."""

    placed: dict[tuple[Event, float, Stability], PlacedCloud | None]
    burning: dict[tuple[LeakCloud, float], tuple[float, float]]


class Clouds:
    """Works out the clouds on one site, from the releases and spills of `physics`, for their first `longest_s`."""

    def __init__(
        self, physics: Consequences, longest_s: float = evaporation.LONGEST_CLOUD_S, known: KnownClouds | None = None
    ) -> None:
        self.physics, self._longest_s = physics, longest_s
        # Tanks of one design ask for the same vapours and clouds.
        self._disperse, self._is_too_lean = cache(self._cloud_of), cache(evaporation.is_too_lean)
        self._fed_pool_m2, self._pool_vapour = cache(evaporation.fed_pool_m2), cache(evaporation.pool_vapour)
        self._note_defaults = cache(self._note_weather)
        self.known = KnownClouds(dict(known.placed), dict(known.burning)) if known else KnownClouds({}, {})

    def of(self, event: Event, wind_m_s: float, stability: Stability) -> PlacedCloud | None:
        """The cloud of an event before any ignition: what flashes off the release, and what its pool gives off."""
        case = replace(event, outcome="explosion") if event.outcome == "flash_fire" else event, wind_m_s, stability
        placed = self.known.placed
        return placed[case] if case in placed else placed.setdefault(case, self._of(*case))

    def _burning(self, cloud: LeakCloud, limit_kg_m3: float) -> tuple[float, float]:
        burning, case = self.known.burning, (cloud, limit_kg_m3)
        return burning.get(case) or burning.setdefault(case, cloud.flammable(limit_kg_m3))

    def _cloud_of(self, vapour: evaporation.Vapour, air: Air, stability: Stability) -> Cloud:
        cloud, use = disperse(vapour, air, stability), self.physics.use
        if cloud.weight > 0.01:
            use("dispersion", "dense gas", "Britter and McQuaid 1988, as fitted in CCPS 1999 (second-hand)")
        use("dispersion", "Gaussian", "Yellow Book, chapter 4 (second-hand); along the wind, Beals 1971 (unchecked)")
        if cloud.blanket < 0.99:
            use("dispersion", "layer over a pool", pool_plume.SOURCE)
        if cloud.rises:
            use("dispersion", "rising gas", "Hanna, Briggs and Chang 1998 (unchecked)")
        return cloud

    def _of(self, event: Event, wind_m_s: float, stability: Stability) -> PlacedCloud | None:
        physics, at, longest_s = self.physics, event.item, self._longest_s
        item, contents, released = physics.site[at], physics.contents(at), physics.outflow(event, is_stopped=True)
        if contents is None or released.mass_kg <= 0:
            return None
        self._note_defaults()
        air = physics.air(max(wind_m_s, SLOWEST_WIND_M_S))
        flashed, sources = physics.flashed(at, contents), []
        if flashed > 0:
            vapour = evaporation.flashed_vapour(contents, released, flashed, item.diameter_m / 2, air, longest_s)
            sources.append(((item.x_m, item.y_m), vapour))
        if (share := 1 - evaporation.airborne_fraction(flashed)) > 0:
            liquid = Outflow(share * released.mass_kg, share * released.rate_kg_s)
            most_m2 = self._fed_pool_m2(contents, liquid.rate_kg_s, air, longest_s)
            spill = physics.spill(at, contents, liquid.mass_kg, most_m2)
            vapour = self._pool_vapour(contents, liquid, spill.area_m2, air, longest_s)
            sources.append(((spill.x_m, spill.y_m), vapour))
        if not (sources := [source for source in sources if source[1].mass_kg > 1e-9]):
            return None
        places_m, vapours = zip(*sources, strict=True)
        x_m, y_m = places_m[0]
        if len(vapours) > 1:
            masses_kg = np.array([vapour.mass_kg for vapour in vapours])
            x_m, y_m = (masses_kg / masses_kg.sum() @ np.array(places_m)).tolist()
        return PlacedCloud(x_m, y_m, LeakCloud(tuple(self._disperse(vapour, air, stability) for vapour in vapours)))

    def _note_weather(self) -> None:
        weather = self.physics.study.weather
        self.physics.use("evaporation", "flash, boiling and wind-driven", "Casal 2018, chapter 2 (second-hand)")
        if weather.day_rose is None and "stability" not in weather.model_fields_set:
            self.physics.notes.assume("weather.stability", weather.stability, "Neutral air, the commonest class.")

    def pure_kg_m3(self, contents: Contents) -> float:
        """What a share by volume is a share of."""
        molar_mass = contents.need("molar_mass_g_mol", "its vapour cloud")
        return gas_density_kg_m3(molar_mass, self.physics.still_air.temperature_k)

    def flammable_limit_kg_m3(self, fuel: Contents) -> float:
        """The leanest mixture that burns."""
        return self.pure_kg_m3(fuel) * fuel.need("lower_flammable_limit", "its flash fire or explosion")

    @cached_property
    def _congestion(self) -> Congestion | None:
        areas = self.physics.study.plant.congested_areas
        return Congestion(areas) if areas else None

    @cached_property
    def _shells_m(self) -> Floats:
        return shells_m(self.physics.site)

    def explosions(
        self, event: Event, wind_m_s: float, stability: Stability, from_deg: float | None
    ) -> list[Explosion]:
        """The blast of an event's whole cloud, and then those of the congested areas that it covers.

        The whole cloud's stands whatever is drawn: clouds have exploded hard in tank farms that count as open ground.
        With no direction, the cloud may go any way.
        """
        fuel = self.physics.fuel(event)
        if fuel is None or event.outcome != "explosion":
            return []
        limit_kg_m3 = self.flammable_limit_kg_m3(fuel)
        if self._is_too_lean(fuel, self.physics.still_air):  # most of a tank farm, and dispersing it is dear
            return []
        placed = self.of(event, wind_m_s, stability)
        mass_kg, drift_m = self._burning(placed.cloud, limit_kg_m3) if placed else (0.0, 0.0)
        if placed is None or mass_kg <= 0:
            return []
        self.physics.assume("explosion_yield")
        source = "CCPS (second-hand), on the mass above the lean limit"
        self.physics.use("vapour cloud explosion", "TNT equivalence", source)
        heat_mj_kg = fuel.substance.heat_of_combustion_mj_kg
        tnt_kg = tnt_equivalent_kg(mass_kg, heat_mj_kg, self.physics.study.effects.explosion_yield)
        blasts = [Explosion(placed.x_m, placed.y_m, drift_m, tnt_kg)]
        if self._congestion:
            footprint, reactivity = placed.ground_above(limit_kg_m3, from_deg), fuel.substance.reactivity
            for x_m, y_m, flame in self._congestion.flames(
                footprint, reactivity or "medium", 1e6 * heat_mj_kg * mass_kg
            ):
                blasts.append(Explosion(x_m, y_m, 0.0, flame.heat_j / 1e6 / TNT_MJ_KG, flame))
                self.physics.use("vapour cloud explosion", "Baker-Strehlow-Tang", baker_strehlow_tang.SOURCE)
                if reactivity is None:
                    self.physics.notes.assume(
                        "substances.reactivity", "medium", "As most hydrocarbons.", item=fuel.name
                    )
        return blasts

    def why_no_blast(self, events: Iterable[Event]) -> list[str]:
        """For explosions that make none: a fuel that cannot burn as vapour is not one that the wind has thinned."""
        physics = self.physics
        lean: dict[str, None] = {}
        thinned: dict[str, None] = {}
        for event in events:
            fuel = physics.fuel(event)
            is_lean = fuel is None or self._is_too_lean(fuel, physics.still_air)
            (lean if is_lean else thinned)[physics.site[event.item].id] = None
        reasons = (
            (lean, "is too lean to burn in this weather, so an explosion there makes no blast."),
            (
                thinned,
                "can burn, but thins in this weather before it forms a cloud, so an explosion there makes no blast. "
                "On a still night or a warmer day it may: try those too.",
            ),
        )
        return [f"The vapour of {name_some(list(names))} {reason}" for names, reason in reasons if names]

    def strongest_charge(
        self, event: Event, wind_m_s: float, stability: Stability, from_deg: float
    ) -> Explosion | None:
        """The one charge of TNT that stands for an event's blasts in a run: that which breaks the most other items."""
        blasts = self.explosions(event, wind_m_s, stability, from_deg)
        if len(blasts) < 2:
            return blasts[0] if blasts else None
        curve, (east, north) = blast_curve(self.physics.study.effects, self.physics.notes), downwind(from_deg)
        x_m, y_m, radius_m = np.delete(self._shells_m, event.item, axis=0).T

        def breaks(blast: Explosion) -> tuple[int, float]:
            reach_m = blast.reach_m(MATCHED_AT_PA, curve)
            gap_m = np.hypot(x_m - blast.x_m - east * blast.drift_m, y_m - blast.y_m - north * blast.drift_m) - radius_m
            return int((np.maximum(gap_m, 0) < reach_m).sum()), reach_m

        blast = max(blasts, key=breaks)
        if blast.flame is None:
            return blast
        tnt_kg = (blast.reach_m(MATCHED_AT_PA, curve) / _reach(MATCHED_AT_PA, curve)) ** 3
        return Explosion(blast.x_m, blast.y_m, 0.0, tnt_kg)
