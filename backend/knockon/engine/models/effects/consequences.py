"""What follows from each event: its release, and its fire, clouds, explosion or fireball."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, NamedTuple

from knockon.engine.models.effects import evaporation, jet_fire, vessel_burst
from knockon.engine.models.effects.air import Air, note_air
from knockon.engine.models.effects.contents import DIATOMIC_RATIO, Contents
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.fire_models import (
    ALOHA_LARGEST_POOL_M,
    OIL_SOOT,
    RIM_WIDTH_M,
    fire_model,
    has_heat_ratio,
    rim_flame,
)
from knockon.engine.models.effects.fireball import LARGEST_FIREBALL_KG, Fireball, aloha_fireball, yellow_book_fireball
from knockon.engine.models.effects.flame import Flame, Pool
from knockon.engine.models.effects.jet_fire import Jet
from knockon.engine.models.effects.outflow import Outflow, outflow
from knockon.engine.models.effects.spreading import Ground, Spill
from knockon.study.errors import InputError
from knockon.study.notes import Notes, Notice, name_some
from knockon.study.site import Site
from knockon.study.study import PlantStudy

_LIT_CLOUDS = ("flash_fire", "explosion")  # they burn back to their pool
_AT_THE_TOP = ("tank_fire", "rim_fire")
_LASTING = ("pool_fire", *_AT_THE_TOP, *_LIT_CLOUDS)
_OVERFLOW = Notice(
    text="A spill from {} is more than its bund holds, and makes a wider pool beyond the wall. Check the bund's size.",
    moves=1.3,
    field="plant.bunds",
)
_TOO_WIDE = Notice(
    text=f"Fires at {{}} are over {ALOHA_LARGEST_POOL_M:g} m wide, beyond the range of the aloha fire model, which "
    "then overstates their heat. Compare with yellow_book.",
    moves=1.5,
    field="effects.fire_model",
)
_JET = Notice(
    text="Jet fires are switched off: a pool fire that burns as much stands in for one at {}.",
    moves=1.3,
    field="effects.jet_fires",
)
_HUGE_FIREBALL = Notice(
    text=f"The fireball of {{}} is cut to {LARGEST_FIREBALL_KG / 1000:,.0f} t, where its model ends, so its reach "
    "may be understated. Check the vessel's volume.",
    moves=1.2,
    field="equipment.volume_m3",
)


@dataclass(frozen=True)
class Fire:
    """A lasting fire. Events whose fires are equal share one."""

    spill: Spill
    contents: Contents
    height_m: float  # of the burning surface
    shared_bund: int  # or -1
    item: int  # or -1 for a fire that fills a shared bund
    kind: Literal["pool_fire", "tank_fire", "rim_fire", "jet_fire"] = "pool_fire"
    jet: Jet | None = None

    @property
    def surface_m2(self) -> float:
        """Of the liquid that burns."""
        if self.kind == "rim_fire":
            return min(math.pi * self.spill.diameter_m * RIM_WIDTH_M, self.spill.area_m2)
        return 0.0 if self.jet else self.spill.area_m2 - self.spill.dry_m2

    def burner(self, *, on_ground: bool) -> Burner:
        """People are `on_ground`. Equipment is tall, and takes a tank-top fire's heat level with the flame's foot."""
        diameter_m = 2 * self.spill.margin_m if self.jet else self.spill.flame_diameter_m
        pool = Pool(diameter_m, self.height_m if on_ground else 0.0, self.contents)
        return Burner(pool, self.kind == "rim_fire", self.jet)


class Burner(NamedTuple):
    """All that a flame depends on but the air. Fires that have the same one share their flame."""

    pool: Pool  # of a jet, the item that it comes from
    at_the_rim: bool
    jet: Jet | None


class Consequences:
    """Works out events on one site, and notes each model and default as it comes to be used."""

    def __init__(self, study: PlantStudy, site: Site, notes: Notes) -> None:
        self.study, self.site, self.notes = study, site, notes
        self.ground = Ground(site, study.effects)
        self._model = fire_model(study.effects.fire_model)
        self.still_air = Air.of(study.weather, 0.0)
        self._warned: dict[Notice, dict[str, None]] = {}
        # A large plant repeats these calls many thousands of times.
        self.assume = cache(self._assume_default)
        self.use = cache(notes.use_model)
        self.contents = cache(self._contents)
        self.air = cache(lambda wind_m_s: replace(self.still_air, wind_m_s=wind_m_s))
        self._calm_flame = cache(lambda pool: self.flame(pool, 0.0))
        self._calm_flame_of = cache(lambda burner: self.flame_of(burner, 0.0))

    def note_warnings(self) -> None:
        """Call this last: each warning names all the items that it concerns."""
        for notice, ids in self._warned.items():
            self.notes.warn(notice.text.format(name_some(list(ids))), moves=notice.moves, field=notice.field)

    def _warn(self, notice: Notice, at: int) -> None:
        self._warned.setdefault(notice, {})[self.site[at].id] = None

    def _assume_default(self, key: str) -> None:
        note_air(self.study.weather, self.notes)
        self.notes.assume_defaults("effects", self.study.effects, key)

    def _contents(self, at: int) -> Contents | None:
        item = self.site[at]
        if item.substance is None or item.contents_m3 == 0:
            return None
        return Contents(item.substance_name or item.id, item.substance)

    def fuel(self, event: Event) -> Contents | None:
        contents = self.contents(event.item)
        return contents if contents is not None and contents.substance.burns else None

    def released(self, event: Event) -> Outflow:
        """All that comes out. Nobody stops a leak that burns."""
        burns = event.outcome != "no_ignition" and self.fuel(event) is not None
        return self.outflow(event, is_stopped=not burns)

    def outflow(self, event: Event, *, is_stopped: bool) -> Outflow:
        contents = self.contents(event.item)
        if contents is None:
            return Outflow(0.0, 0.0)
        if contents.substance.compressed_gas and contents.substance.heat_capacity_ratio is None:
            reason = "That of hydrogen or nitrogen."
            self.notes.assume("substances.heat_capacity_ratio", DIATOMIC_RATIO, reason, item=contents.name)
        if event.mode == "hole":
            self.use("outflow", "sharp-edged hole at the foot of the shell", "Casal 2018, chapter 2 (second-hand)")
            if is_stopped:
                self.assume("leak_duration_min")
        stopped_after_s = 60 * self.study.effects.leak_duration_min if is_stopped else math.inf
        return outflow(self.site[event.item], contents, event, self.still_air.temperature_k, stopped_after_s)

    def flashed(self, at: int, contents: Contents) -> float:
        return evaporation.flash_fraction(contents, 1e5 * self.site[at].pressure_bar, self.still_air.temperature_k)

    def spill(self, at: int, contents: Contents, mass_kg: float, most_m2: float = math.inf) -> Spill:
        spill = self.ground.spill(at, mass_kg / contents.substance.density_kg_m3, most_m2)
        if spill.overflows or not spill.fills_bund:
            self.assume("pool_depth_m")
        if spill.diameter_m >= self.study.effects.widest_spill_m * (1 - 1e-9) and (
            spill.overflows or self.site[at].bund is None
        ):
            self.assume("widest_spill_m")
        if spill.overflows:
            self._warn(_OVERFLOW, at)
        return spill

    def flame(self, pool: Pool, wind_m_s: float) -> Flame:
        name = self.study.effects.fire_model
        self.assume("fire_model")
        self.use("pool fire", name, self._model.source)
        flame = self._model.flame(pool, self.air(wind_m_s))
        if not (0 < flame.burning_rate_kg_m2_s < math.inf and 0 <= flame.emissive_power_kw_m2 < math.inf):
            raise InputError.at("effects.fire_model", f"{name!r} must give a finite burning rate and emissive power")
        if name == "aloha" and not has_heat_ratio(pool.contents):
            self.notes.warn(
                f"{pool.contents.name} lacks a boiling point, heat of vaporisation or heat capacity, so the aloha "
                "fire model uses its measured burning rate. Give all three to use the model's own.",
                moves=1.1,
                field="substances",
            )
        if name == "smoke_shielded" and pool.contents.substance.soot_fraction is None:
            reason = "As an oil product (Yellow Book, second-hand). A clean flame is far hotter: give 0 for one."
            self.notes.assume("substances.soot_fraction", OIL_SOOT, reason, item=pool.contents.name)
        return flame

    def flame_of(self, burner: Burner, wind_m_s: float) -> Flame:
        pool, air = burner.pool, self.air(wind_m_s)
        if burner.jet:
            self.use("jet fire", "Cone of flame", jet_fire.SOURCE)
            return jet_fire.jet_flame(burner.jet, air, pool.diameter_m / 2)
        if burner.at_the_rim:
            return rim_flame(pool, self._calm_flame(Pool(RIM_WIDTH_M, 0.0, pool.contents)), air)
        return self.flame(pool, wind_m_s)

    def calm_flame(self, fire: Fire) -> Flame:
        return self._calm_flame_of(fire.burner(on_ground=False))

    def burning_kg_s(self, fire: Fire) -> float:
        return fire.jet.rate_kg_s if fire.jet else self.calm_flame(fire).burning_rate_kg_m2_s * fire.surface_m2

    def _is_jet(self, event: Event, fuel: Contents) -> bool:
        at, effects = event.item, self.study.effects
        if event.mode == "instantaneous" or fuel.substance.compressed_gas:
            return event.mode != "instantaneous"
        if self.site[at].kind == "atmospheric_tank" or event.outcome in _AT_THE_TOP or self.flashed(at, fuel) <= 0:
            return False
        self.assume("jet_fires")
        if not effects.jet_fires:
            self._warn(_JET, at)
        return effects.jet_fires

    def fire(self, event: Event) -> tuple[Fire, float] | None:
        """The lasting fire that an event starts, and for how many seconds its fuel feeds it."""
        at, item, fuel = event.item, self.site[event.item], self.fuel(event)
        if fuel is None or event.outcome not in _LASTING:
            return None
        released, bund = self.released(event), self.ground.shared_bund_of.get(at, -1)
        if released.mass_kg <= 0:
            return None
        if self._is_jet(event, fuel):
            jet = jet_fire.jet_of(fuel, released.rate_kg_s, 1e5 * item.pressure_bar, self.still_air.temperature_k)
            return Fire(self.ground.at_the_shell(at), fuel, 0.0, -1, at, "jet_fire", jet), released.duration_s
        share = 1 - evaporation.airborne_fraction(self.flashed(at, fuel)) if event.outcome in _LIT_CLOUDS else 1.0
        if share <= 0:
            return None
        if event.outcome in _AT_THE_TOP:
            kind: Any = event.outcome
            fire, feeding_s = Fire(self.ground.at_the_shell(at), fuel, item.height_m, bund, at, kind), 0.0
        else:
            large_pool_rate = self._calm_flame(Pool(100.0, 0.0, fuel)).burning_rate_kg_m2_s
            spill = self.spill(at, fuel, share * released.mass_kg, share * released.rate_kg_s / large_pool_rate)
            if spill.outline_m:
                self.assume("bund_fire_shape")
            fire = Fire(spill, fuel, 0.0, bund, -1 if bund >= 0 and spill.fills_bund else at)
            feeding_s = released.duration_s
        if fire.spill.diameter_m > ALOHA_LARGEST_POOL_M * (1 + 1e-9) and self.study.effects.fire_model == "aloha":
            self._warn(_TOO_WIDE, at)
        return fire, max(share * released.mass_kg / self.burning_kg_s(fire), feeding_s)

    def unlit_spill(self, event: Event) -> Spill | None:
        """Where the fuel of an event lies until something lights it."""
        at, fuel = event.item, self.fuel(event)
        if fuel is None or not (event.outcome == "no_ignition" or (event.delay_s and event.outcome not in _AT_THE_TOP)):
            return None
        mass_kg = (1 - evaporation.airborne_fraction(self.flashed(at, fuel))) * self.outflow(
            event, is_stopped=True
        ).mass_kg
        return self.spill(at, fuel, mass_kg) if mass_kg > 0 else None

    def burst_tnt_kg(self, event: Event) -> float:
        """The blast of a vessel that loses its contents all at once."""
        item, contents = self.site[event.item], self.contents(event.item)
        if contents is None or not item.is_vessel or event.mode != "instantaneous":
            return 0.0
        self.use("vessel burst", "Blast and fragments", vessel_burst.SOURCE)
        return vessel_burst.burst_tnt_kg(
            item, contents, event.fraction, self.still_air.temperature_k, heated=event.heated
        )

    def fireball(self, event: Event) -> Fireball | None:
        fuel = self.fuel(event)
        if fuel is None or event.outcome != "fireball" or (mass_kg := self.released(event).mass_kg) <= 0:
            return None
        self.assume("fire_model")
        if mass_kg > LARGEST_FIREBALL_KG:
            self._warn(_HUGE_FIREBALL, event.item)
            mass_kg = LARGEST_FIREBALL_KG
        if self.study.effects.fire_model == "yellow_book":
            self.use("fireball", "yellow_book", "Yellow Book, chapter 6 (second-hand)")
            return yellow_book_fireball(mass_kg, fuel, 1e5 * self.site[event.item].pressure_bar, self.still_air)
        self.use("fireball", "aloha", "ALOHA technical documentation, with the duration from CCPS (second-hand)")
        return aloha_fireball(mass_kg, fuel, self.still_air)
