"""Fills every gap in a plant, and notes each value that it assumed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from knockon.study import catalogue
from knockon.study.base import scaled
from knockon.study.catalogue import construction, estimators, event_trees
from knockon.study.catalogue.estimators import Guess
from knockon.study.errors import InputError
from knockon.study.fragility import DamageState, Release
from knockon.study.notes import Notes, name_some
from knockon.study.plant import Equipment, Plant
from knockon.study.resolve_bunds import check_outlines, resolve_bunds, warn_of_estimates_under_neighbours
from knockon.study.resolve_construction import Size, resolve_construction
from knockon.study.resolve_releases import EventTrees, ignited_at_once, ignites_late
from knockon.study.resolve_sloshing import sloshing_states
from knockon.study.site import Amount, Site, SiteItem, SiteSpray, SiteState
from knockon.study.study import PlantStudy, Study
from knockon.study.substance import Substance
from knockon.study.trigger import BlastTrigger, Earthquake

_ATMOSPHERE_BAR = event_trees.ATMOSPHERE_KPA / 100
_MOST_BAR_IN_ATMOSPHERIC_TANK = 1.5
# Nominal capacity over shell volume: freeboard and a floating roof take some, and rounding adds some.
USUAL_CAPACITY_SHARE = (0.65, 1.15)
_USUAL_TANK_HEIGHT_M = (1.0, 45.0)


def resolve(
    study: PlantStudy, notes: Notes, *, with_costs: bool = True, known: Mapping[str, SiteItem] | None = None
) -> Site:
    """The plant as the engine needs it. Without costs, none is estimated, so no exchange rate is asked for.

    Items that are `known` from a variant of the plant are taken as they are, but for their bunds, and add no notes.
    """
    check_outlines(study.plant)
    _note_imported_assumptions(study.plant, notes)
    resolver = _Resolver(study, notes, with_costs)
    items = [(known or {}).get(item.id) or resolver.item(item) for item in study.plant.equipment]
    resolver.warn_of_doubts()
    bunds = resolve_bunds(study, tuple(items), notes)
    site = tuple(replace(item, bund=bund) for item, bund in zip(items, bunds, strict=True))
    if study.escalation.rule != "none" and study.plant.heat_flux_kw_m2 is None:
        warn_of_estimates_under_neighbours(study.plant, site, notes)
    return site


def _note_imported_assumptions(plant: Plant, notes: Notes) -> None:
    for assumed in plant.assumed:
        for item in plant.equipment:
            if item.id in assumed.items and getattr(item, assumed.field) == assumed.items[item.id]:
                notes.assume(f"equipment.{assumed.field}", assumed.items[item.id], assumed.reason, item=item.id)
                if assumed.field == "x_m":
                    notes.warn(
                        f"This is not the plant's real layout. {assumed.reason} Draw or import the real one.",
                        moves=2,
                        field="equipment.x_m",
                    )


def _repair(stated: Amount | None, share: float | None, rebuild: Amount) -> Amount:
    if stated is not None:
        return stated
    return rebuild if share is None else scaled(rebuild, share)


class _Resolver:
    def __init__(self, study: PlantStudy, notes: Notes, with_costs: bool) -> None:
        self.study, self.notes, self.with_costs = study, notes, with_costs
        self.substances = {**catalogue.substances(), **study.substances}
        self.trees: dict[str, EventTrees] = {}
        self.doubts: dict[tuple[str, float, str], list[str]] = defaultdict(list)
        trigger = study.trigger if isinstance(study, Study) else None
        self.may_shake = trigger is None or isinstance(trigger, Earthquake)
        self.may_spread = study.escalation.rule != "none" or isinstance(trigger, BlastTrigger)
        releases, self.domino_basis = study.default("releases.domino")
        self.default_domino_releases = [Release.model_validate(release) for release in releases]
        # Once for the plant, and not for each item.
        self._note_fragility, self._note_domino_releases = (
            cache(self._list_fragility),
            cache(self._list_domino_releases),
        )

    def item(self, item: Equipment) -> SiteItem:
        substance_name = self._substance_name(item)
        substance = self.substances[substance_name] if substance_name else None
        size = self._size(item, listed=substance is not None or self.may_spread)
        fills = self._fills(item, substance)
        fill = round(sum(fills) / len(fills), 12) if len(fills) > 1 else fills[0]
        trees = self._trees(item, substance) if substance and fill > 0 else None
        if trees and item.price_per_m3 is None:
            self._assume(item, "price_per_m3", Guess(0, "With no price, lost contents are not counted."))
        pressure_bar = self._pressure_bar(item, substance)
        used = {"shell_mm"} if self.study.escalation.rule == "thermal" else set()
        entry = self.study.built_in_fragility(item)
        scaled_as = entry.scaled_as if entry else None
        sloshes = self._sloshes(item, size, substance if fill > 0 else None, scaled_as)
        if self.may_shake and scaled_as:
            used |= {"anchored", "shell_mm"}
        built = resolve_construction(
            item, size, substance, pressure_bar, used | ({"roof"} if sloshes else set()), self.notes
        )
        states = self._damage_states(item, fill if substance else 1)
        days = self._rebuild_days(item, states[-1], size.volume_m3)
        cost = self._rebuild_cost(item, states[-1], size.volume_m3)
        sloshing = (
            sloshing_states(item, built.roof, trees.of_class, days, cost, self.notes)
            if sloshes and built.roof and trees
            else ()
        )
        return SiteItem(
            id=item.id,
            kind=item.kind,
            x_m=item.x_m,
            y_m=item.y_m,
            diameter_m=size.diameter_m,
            height_m=size.height_m,
            volume_m3=size.volume_m3,
            fill=fill,
            fills=fills,
            roof=built.roof,
            anchored=built.anchored,
            shell_mm=built.shell_mm,
            substance_name=substance_name,
            substance=substance,
            pressure_bar=pressure_bar,
            price_per_m3=item.price_per_m3 or 0.0,
            states=tuple(self._state(item, state, days, cost, trees) for state in states),
            scaled_as=scaled_as,
            sloshing=sloshing,
            domino_releases=self._domino_releases(item, substance, trees),
            rebuild_days=days,
            rebuild_cost=cost,
            bund=None,
            fireproofing_min=self._fireproofing_min(item, substance),
            water_spray=self._water_spray(item),
        )

    def warn_of_doubts(self) -> None:
        for (field, moves, doubt), ids in self.doubts.items():
            self.notes.warn(f"For {name_some(ids)}, {doubt}", moves=moves, field=f"equipment.{field}")

    def _doubt(self, item: Equipment, field: str, moves: float, doubt: str) -> None:
        self.doubts[field, moves, doubt].append(item.id)

    def _assume(self, item: Equipment, field: str, guess: Guess) -> float:
        self.notes.assume(f"equipment.{field}", float(f"{guess.value:.5g}"), guess.reason, item=item.id)
        return guess.value

    def _given_or(self, item: Equipment, field: str, estimate: Callable[[], Guess], *, listed: bool = True) -> float:
        given: float | None = getattr(item, field)
        if given is not None:
            return given
        return self._assume(item, field, estimate()) if listed else estimate().value

    def _substance_name(self, item: Equipment) -> str | None:
        if item.substance is not None or item.kind == "process_unit":
            return item.substance
        name, reason = self.study.default(f"equipment.substance.{item.kind}")
        self.notes.assume("equipment.substance", name, reason, item=item.id)
        return name

    def _size(self, item: Equipment, *, listed: bool) -> Size:
        diameter = self._given_or(item, "diameter_m", lambda: estimators.diameter_m(item), listed=listed)
        height = self._given_or(item, "height_m", lambda: estimators.height_m(item, diameter), listed=listed)
        shell = estimators.volume_m3(item.kind, diameter, height)
        volume = self._given_or(item, "volume_m3", lambda: shell, listed=listed)
        if item.kind == "atmospheric_tank":
            if not USUAL_CAPACITY_SHARE[0] <= volume / shell.value <= USUAL_CAPACITY_SHARE[1]:
                self._doubt(
                    item, "volume_m3", 10, "the volume is far from what diameter and height give. Check the units."
                )
            elif not _USUAL_TANK_HEIGHT_M[0] <= height <= _USUAL_TANK_HEIGHT_M[1]:
                self._doubt(item, "height_m", 10, "the sizes give a tank under 1 m or over 45 m high. Check the units.")
        return Size(diameter, height, volume)

    def _fills(self, item: Equipment, substance: Substance | None) -> tuple[float, ...]:
        if substance is None or item.fill is not None:
            return (item.fill or 0.0,)
        levels, reason = estimators.fills(self.study.defaults, item.kind, substance)
        self._assume(item, "fill", Guess(sum(levels) / len(levels), reason))
        return levels

    def _sloshes(self, item: Equipment, size: Size, liquid: Substance | None, scaled_as: str | None) -> bool:
        """Other curves are taken to cover the whole tank, unless its roof is stated."""
        if item.kind != "atmospheric_tank":
            if item.roof or item.roof_strengthened:
                self._doubt(item, "roof", 1, "the roof is ignored, since only an atmospheric tank has one.")
            return False
        if not (self.may_shake and liquid):
            return False
        if scaled_as == "tank" or not self.study.default("equipment.sloshes").value:
            return scaled_as == "tank"
        if item.roof is None and construction.roof(size.diameter_m, liquid)[0] == "floating":
            doubt = "sloshing is left out, since a fragility is named and no roof. State the roof to add it."
            self._doubt(item, "roof", 1.5, doubt)
        return item.roof is not None

    def _pressure_bar(self, item: Equipment, substance: Substance | None) -> float:
        if substance is None:
            return item.pressure_bar or _ATMOSPHERE_BAR
        if substance.compressed_gas and item.pressure_bar is None:
            field = f"plant.equipment[{self.study.plant.equipment.index(item)}].pressure_bar"
            raise InputError.at(field, f"is missing: {item.id!r} holds a compressed gas, so give its pressure")
        if item.kind != "atmospheric_tank":
            return self._given_or(item, "pressure_bar", lambda: estimators.pressure_bar(substance))
        if (item.pressure_bar or 0) > _MOST_BAR_IN_ATMOSPHERIC_TANK:
            self._doubt(item, "kind", 3, "an atmospheric tank cannot hold that pressure. Is it a pressurised_tank?")
        elif event_trees.is_liquefied_gas(substance):
            doubt = "a gas in an atmospheric tank is taken as refrigerated. If it is not, make it a pressurised_tank."
            self._doubt(item, "kind", 3, doubt)
        return item.pressure_bar or _ATMOSPHERE_BAR

    def _damage_states(self, item: Equipment, fill: float) -> list[DamageState]:
        if item.fragility in self.study.fragilities:
            return self.study.fragilities[item.fragility]
        name = self.study.fragility_name(item)
        entry = catalogue.fragility_entries()[name]
        if self.may_shake:
            if item.fragility is None:
                self.notes.assume("equipment.fragility", name, f"{entry.label}. {entry.source}", item=item.id)
            self._note_fragility(name)
            if None not in (item.anchored, entry.anchored) and item.anchored != entry.anchored:
                self._doubt(
                    item, "anchored", 1.5, "the anchors are not those of the named fragility, which is used as it is."
                )
            if fill < entry.least_fill:
                doubt = "curves for full tanks overstate the damage, since the tank is less than half full."
                self._doubt(item, "fragility", 2, doubt)
        return entry.states

    def _list_fragility(self, name: str) -> None:
        entry = catalogue.fragility_entries()[name]
        self.notes.use_model("fragility", name, entry.source)
        reason = "Repair shares from the tanks of Kalemi et al. 2023; releases are our reading of the Hazus states."
        self.notes.assume("fragilities", [state.document() for state in entry.states], reason, item=name)

    def _list_domino_releases(self) -> None:
        documents = [each.document() for each in self.default_domino_releases]
        self.notes.assume("escalation.releases", list(documents), self.domino_basis)

    def _state(
        self, item: Equipment, state: DamageState, days: Amount, cost: Amount, trees: EventTrees | None
    ) -> SiteState:
        ln_median_g, beta = state.lognormal()
        return SiteState(
            name=state.state,
            ln_median_g=ln_median_g + math.log(item.strength_factor or 1),
            beta=beta,
            repair_days=_repair(state.repair_days, state.repair_days_share, days),
            repair_cost=_repair(state.repair_cost, state.repair_cost_share, cost),
            preparation_days=state.preparation_days,
            preparation_cost=state.preparation_cost,
            releases=trees.complete(state.releases, domino=False, listed=self.may_shake) if trees else (),
        )

    def _as_worst_state(self, item: Equipment, field: str, repair: Amount) -> Amount:
        self.notes.assume(f"equipment.{field}", repair, "As the repair of its worst damage state.", item=item.id)
        return repair

    def _rebuild_days(self, item: Equipment, worst: DamageState, volume_m3: float) -> Amount:
        if item.rebuild_days is not None:
            return item.rebuild_days
        if worst.repair_days is not None:
            return self._as_worst_state(item, "rebuild_days", worst.repair_days)
        return self._assume(item, "rebuild_days", estimators.rebuild_days(item.kind, volume_m3))

    def _rebuild_cost(self, item: Equipment, worst: DamageState, volume_m3: float) -> Amount:
        if item.rebuild_cost is not None:
            return item.rebuild_cost
        if worst.repair_cost is not None:
            return self._as_worst_state(item, "rebuild_cost", worst.repair_cost)
        if not self.with_costs:
            return 0.0
        cost_eur, reason = estimators.rebuild_cost_eur(item.kind, volume_m3)
        plant = self.study.plant
        if plant.currency == "EUR":
            return self._assume(item, "rebuild_cost", Guess(cost_eur, reason))
        if plant.currency_per_eur is None:
            raise InputError.at(
                "plant.currency_per_eur",
                f"{item.id!r} has no rebuild_cost, and estimates are in EUR: "
                f"say how many {plant.currency} make one euro, or give every item its rebuild_cost",
            )
        reason += f" Converted at {plant.currency_per_eur:g} {plant.currency} to the euro."
        return self._assume(item, "rebuild_cost", Guess(cost_eur * plant.currency_per_eur, reason))

    def _trees(self, item: Equipment, substance: Substance) -> EventTrees:
        of_class = event_trees.substance_class(substance, item.kind)
        return self.trees.setdefault(of_class, EventTrees(self.study.defaults, of_class, self.notes))

    def _domino_releases(
        self, item: Equipment, substance: Substance | None, trees: EventTrees | None
    ) -> tuple[Release, ...]:
        if trees is None:
            return ()
        releases = self.study.escalation.releases
        if releases is None:
            releases = self.default_domino_releases
            if self.may_spread:
                self._note_domino_releases()
        completed = trees.complete(releases, domino=True, listed=self.may_spread)
        makes_clouds = substance and substance.lower_flammable_limit and substance.molar_mass_g_mol
        if makes_clouds or self.study.escalation.rule != "thermal" or not any(map(ignites_late, completed)):
            return completed
        # Only this rule's bursts lead here, and a study that names no cloud must not be refused for one.
        self._doubt(
            item,
            "substance",
            1.2,
            "what blast lets out burns at once, not as a cloud, for want of a flammable limit or molar mass.",
        )
        return tuple(map(ignited_at_once, completed))

    def _fireproofing_min(self, item: Equipment, substance: Substance | None) -> float:
        is_cold = item.kind == "atmospheric_tank" and substance is not None and event_trees.is_liquefied_gas(substance)
        insulation = Guess(*self.study.default("equipment.insulation_min"))
        if not (is_cold and insulation.value and self.study.escalation.has_clock):
            return item.fireproofing_min or 0.0
        return self._given_or(item, "fireproofing_min", lambda: insulation)

    def _water_spray(self, item: Equipment) -> SiteSpray | None:
        if item.water_spray is None:
            return None
        values = {}
        for field in ("flux_reduction", "failure_probability", "earthquake_failure_probability"):
            values[field] = getattr(item.water_spray, field)
            if values[field] is None:
                values[field], reason = self.study.default(f"equipment.water_spray.{field}")
                if field == "earthquake_failure_probability":
                    # An earthquake cannot make a spray more reliable.
                    values[field] = max(values[field], values["failure_probability"])
                if self.may_shake or field != "earthquake_failure_probability":
                    self.notes.assume(f"equipment.water_spray.{field}", values[field], reason, item=item.id)
        return SiteSpray(**values)
