"""What each kind of measure changes in a study, and where it can change anything."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import count
from operator import or_
from statistics import median
from typing import get_args

from knockon.engine.analyses.decisions.dividing import HIGHEST_WALL_M, Division, divide
from knockon.engine.analyses.decisions.editing import Document, pin_horizon, scaled_amount
from knockon.engine.analyses.decisions.groups import Groups, bund_in_words
from knockon.engine.analyses.decisions.scope import ANYWHERE, IN_RECOVERY, WHERE_BURNING, Scope
from knockon.engine.models.damage.own_strength import strength
from knockon.study import catalogue
from knockon.study.decisions import Measure, MeasureKind
from knockon.study.errors import suggest
from knockon.study.notes import name_some
from knockon.study.site import Site, SiteItem
from knockon.study.study import Study
from knockon.study.trigger import Earthquake
from knockon.study.validation import validate

# The least by which Hazus's anchored tanks, and its anchored refineries, outdo the unanchored over the four states.
TANK_ANCHOR_FACTOR, OTHER_ANCHOR_FACTOR = 1.7, 1.25
LOWER_FILL, FIREPROOFING_MIN, RESPONSE_FACTOR, FIRE_WATER_FACTOR = 0.5, 60.0, 0.7, 2.0


@dataclass(frozen=True)
class Effect:
    label: str  # with {} where its items are named, and {s} for a plural
    description: str
    apply: Callable[[Document], None]
    scope: Scope = ANYWHERE


class Unfit(Exception):
    """Why a measure can do nothing in this study."""


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Unfit(otherwise)


def _says_anchored(name: str) -> bool:
    """API 650 calls a tank without anchors self-anchored."""
    return "anchored" in re.sub(r"(un|non|not|self)[\W_]*anchored", "", name.lower())


class MeasureEffects:
    """The measures of one study."""

    def __init__(self, study: Study, site: Site, horizon_days: float) -> None:
        self._study, self._site, self._horizon_days = study, site, horizon_days
        self._place = {item.id: at for at, item in enumerate(site)}
        self.groups = Groups(site)
        self._divided = cache(lambda name: divide(self.groups.bunds[name]))

    def item(self, measure: Measure) -> SiteItem:
        return self._site[self._place[measure.item or ""]]

    def new_fill(self, measure: Measure) -> float:
        return LOWER_FILL if measure.fill is None else measure.fill

    def spare_m3(self, measure: Measure) -> float:
        """By default, as much as the middle tank holds."""
        return measure.added_m3 or median(item.volume_m3 for item in self._site if item.kind != "process_unit")

    def of(self, measure: Measure) -> Effect:
        """Raises Unfit."""
        parts = []
        for part in measure.parts:
            try:
                parts.append(self._of_one(part))
            except Unfit as unfit:
                raise Unfit(f"for {part.item}, {unfit}" if measure.items else unfit) from None

        def apply(document: Document) -> None:
            for each in parts:
                each.apply(document)

        label, description = "; ".join(dict.fromkeys(each.label for each in parts)), parts[0].description
        if any(each.description != description for each in parts):
            description = f"For {measure.item_ids[0]}, and likewise for the others: {description}"
        elif measure.items:
            description = f"For each of them: {description}"
        if measure.item_ids:
            label = label.replace("{s}", "s" if measure.items else "").replace(
                "{}", self.groups.in_words(measure.item_ids)
            )
        return Effect(label, description, apply, reduce(or_, (each.scope for each in parts)))

    def item_ids(self, measure: Measure) -> list[str]:
        return [item.id for item in self.groups.bunds[measure.bund]] if measure.bund else measure.item_ids

    def _of_one(self, measure: Measure) -> Effect:
        makers: dict[MeasureKind, Callable[[Measure], Effect]] = {
            "anchor": self._anchor,
            "lower_fill": self._lower_fill,
            "strengthen_roof": self._strengthen_roof,
            "fireproofing": self._fireproofing,
            "water_spray": self._water_spray,
            "faster_response": self._faster_response,
            "spare_storage": self._spare_storage,
            "repair_crew": self._repair_crew,
            "harden_fire_water": self._harden_fire_water,
            "divide_bund": self._divide_bund,
        }
        return makers[measure.kind](measure)

    def study_with(self, measures: Iterable[Measure]) -> Study:
        document = self._study.document()
        # In the order of their kinds, so that a lower fill strengthens the anchored curves.
        for measure in sorted(measures, key=lambda each: (get_args(MeasureKind).index(each.kind), each.id)):
            self.of(measure).apply(document)
        return validate(Study, document)

    def scope_of(self, measures: Iterable[Measure]) -> Scope:
        return reduce(or_, (self.of(measure).scope for measure in measures), Scope())

    def _where_hit(self, *items: SiteItem) -> Scope:
        """Not for other curves, which may cross the old ones, nor for another fill, which may slosh in resonance."""
        return Scope(where_hit=frozenset(self._place[item.id] for item in items))

    def _entry(self, document: Document, item: SiteItem) -> Document:
        return document["plant"]["equipment"][self._place[item.id]]

    def _setting(self, item: SiteItem, **fields: object) -> Callable[[Document], None]:
        return lambda document: self._entry(document, item).update(fields)

    def _strengthen(self, document: Document, item: SiteItem, factor: float) -> None:
        entry = self._entry(document, item)
        entry["strength_factor"] = (entry.get("strength_factor") or 1) * factor

    def anchored_by_name(self, item: SiteItem) -> bool:
        """Whether only the name of the study's own fragility says that the item is anchored."""
        given = self._study.plant.equipment[self._place[item.id]]
        is_own = given.fragility in self._study.fragilities
        return is_own and given.anchored is None and _says_anchored(given.fragility or "")

    def _anchor(self, measure: Measure) -> Effect:
        item, study = self.item(measure), self._study
        _require(isinstance(study.trigger, Earthquake), "anchors help against earthquakes, and the trigger is none")
        label, given = "Anchor {}", study.plant.equipment[self._place[item.id]]
        if factor := measure.strength_factor:
            description = f"Each damage state needs {factor:g} times the shaking."
            return Effect(
                label, description, lambda document: self._strengthen(document, item, factor), self._where_hit(item)
            )
        entry = study.built_in_fragility(given)
        is_anchored = item.anchored if item.scaled_as else given.anchored or (entry and entry.anchored)
        otherwise = "it is anchored already; give a strength_factor to make it stronger still"
        _require(not (is_anchored or self.anchored_by_name(item)), otherwise)
        if item.scaled_as:
            gain = strength(replace(item, anchored=True), item.fill) / strength(item, item.fill)
            description = f"Each damage state of its shell needs {gain:.2g} times the shaking. It sloshes as before."
            return Effect(label, description, self._setting(item, anchored=True), self._where_hit(item))
        twin = study.fragility_name(given).replace("_unanchored", "_anchored")
        if entry and entry.anchored is False and twin not in study.fragilities:
            description = f"It takes the curves “{catalogue.fragility_entries()[twin].label}”."
            return Effect(label, description, self._setting(item, fragility=twin, anchored=True))
        usual = TANK_ANCHOR_FACTOR if item.kind == "atmospheric_tank" else OTHER_ANCHOR_FACTOR

        def apply(document: Document) -> None:
            self._setting(item, anchored=True, fragility=study.fragility_name(given))(document)
            self._strengthen(document, item, usual)

        description = f"Each damage state needs {usual:g} times the shaking. Our judgement, after Hazus."
        return Effect(label, f"{description} It holds only if the item is not anchored today.", apply)

    def _lower_fill(self, measure: Measure) -> Effect:
        item, fill, factor = self.item(measure), self.new_fill(measure), measure.strength_factor or 1
        _require(item.substance and item.kind != "process_unit", "it is no tank that holds something")
        _require(fill < item.fill, f"its fill is {item.fill:g} already; give a lower one")

        def apply(document: Document) -> None:
            self._entry(document, item)["fill"] = fill
            if factor > 1:
                self._strengthen(document, item, factor)

        sentences = [f"It has less to lose and to burn than at {item.fill:.0%}{' on average' * (len(item.fills) > 1)}."]
        if item.scaled_as:
            sentences.append(f"Shaking loads it less{', and a wave has more room' * bool(item.sloshing)}.")
        if factor > 1:
            sentences.append(f"Each damage state needs {factor:g} times the shaking.")
        elif not item.scaled_as:
            sentences.append("Its fragility stays the same, which understates the gain.")
        return Effect(f"Lower the fill of {{}} to {fill:.0%}", " ".join(sentences), apply)

    def _strengthen_roof(self, measure: Measure) -> Effect:
        item = self.item(measure)
        _require(isinstance(self._study.trigger, Earthquake), "roofs slosh in earthquakes, and the trigger is none")
        _require(len(item.sloshing) > 1, "it has no floating roof whose sloshing is modelled")
        _require(not self._study.plant.equipment[self._place[item.id]].roof_strengthened, "it is strengthened already")
        description = "With stiffer pontoons or a double deck, it takes twice the wave to damage or sink the roof."
        return Effect(
            "Strengthen the roof{s} of {}",
            description,
            self._setting(item, roof_strengthened=True),
            self._where_hit(item),
        )

    def _require_clock(self) -> None:
        rule = self._study.escalation.rule
        _require(self._study.escalation.has_clock, f"the escalation rule {rule!r} has no clock; use the thermal rule")

    def _fireproofing(self, measure: Measure) -> Effect:
        self._require_clock()
        item, added_min = self.item(measure), measure.added_min or FIREPROOFING_MIN
        _require(measure.added_min or not item.fireproofing_min, "it has some already; give added_min to add more")
        apply = self._setting(item, fireproofing_min=item.fireproofing_min + added_min)
        return Effect("Fireproof {}", f"It withstands heat {added_min:g} minutes longer.", apply, WHERE_BURNING)

    def _water_spray(self, measure: Measure) -> Effect:
        item, chance = self.item(measure), measure.earthquake_failure_probability
        _require(self._study.escalation.rule != "none", "nothing escalates in this study; choose an escalation rule")
        present = self._study.plant.equipment[self._place[item.id]].water_spray
        _require(present is None or chance is not None, "it has one already; give earthquake_failure_probability")
        spray = present.document() if present else {}
        if chance is None:
            description = "A spray takes part of the heat away unless it fails, as it often will after an earthquake."
        else:
            spray["earthquake_failure_probability"] = chance
            description = f"A spray takes part of the heat away, and fails after {chance:.0%} of earthquakes."
        label = "Harden the water spray{s} of {}" if present else "Add water spray (deluge) to {}"
        return Effect(label, description, self._setting(item, water_spray=spray), WHERE_BURNING)

    def _faster_response(self, measure: Measure) -> Effect:
        self._require_clock()
        escalation = self._study.escalation
        _require(escalation.response_min is not None, "the response never comes; give escalation.response_min")
        factor = RESPONSE_FACTOR if measure.time_factor is None else measure.time_factor
        times = {
            key: getattr(escalation, key) for key in ("response_min", "response_delay_min", "response_delay_min_per_g")
        }
        faster = {key: scaled_amount(time, factor) for key, time in times.items() if time}
        return Effect(
            f"Cut the response time by {1 - factor:.0%}",
            f"The response and its delays take {factor:g} times as long.",
            lambda document: document.setdefault("escalation", {}).update(faster),
            WHERE_BURNING,
        )

    def _spare_storage(self, measure: Measure) -> Effect:
        has_tanks = any(item.kind != "process_unit" for item in self._site)
        _require(has_tanks and not self._study.plant.flows, "performance here is not storage; add redundant items")
        added_m3 = self.spare_m3(measure)
        spare_m3 = self._study.recovery.spare_m3 + added_m3
        return Effect(
            f"Add {added_m3:,.0f} m³ of spare storage",
            "It stands in for damaged tanks, and is never damaged itself.",
            lambda document: document.setdefault("recovery", {}).update(spare_m3=spare_m3),
            IN_RECOVERY,
        )

    def _repair_crew(self, measure: Measure) -> Effect:
        crews, added = self._study.crew_count, measure.added_crews or 1
        _require(crews < len(self._site), "every item can be repaired at once already")
        total = min(crews + added, len(self._site))

        def apply(document: Document) -> None:
            pin_horizon(document, self._study, self._horizon_days)
            document.setdefault("recovery", {})["crews"] = total

        label = "Add a repair crew" if added == 1 else f"Add {added} repair crews"
        return Effect(label, f"{total} items can be repaired at once, instead of {crews}.", apply, IN_RECOVERY)

    def _harden_fire_water(self, measure: Measure) -> Effect:
        escalation, factor = self._study.escalation, measure.strength_factor or FIRE_WATER_FACTOR
        _require(isinstance(self._study.trigger, Earthquake), "it helps against earthquakes, and the trigger is none")
        _require(escalation.rule == "thermal", "only the thermal escalation rule counts fire water")
        _require(escalation.fire_water_fails_g, "no earthquake takes the fire water away in this study")
        before_g = escalation.fire_water_fails_g or 0
        after_g = min(before_g * factor, 100)
        return Effect(
            "Harden the fire water",
            f"With braced mains and pumps that need no grid, the PGA that takes it away in half of all earthquakes is "
            f"{after_g:.2g} g instead of {before_g:.2g} g. Where it holds, help from outside is not late either.",
            lambda document: document.setdefault("escalation", {}).update(fire_water_fails_g=after_g),
            WHERE_BURNING,
        )

    def division(self, measure: Measure) -> Division:
        name, bunds = measure.bund or "", self.groups.bunds
        _require(bunds, "no items share a bund")
        _require(name in bunds, f"no items share a bund of this id: {suggest(name, bunds)}")
        found = self._divided(name)
        if found is None:
            cure = f"with walls of at most {HIGHEST_WALL_M:g} m; draw the new bunds and compare two runs"
            raise Unfit(f"no straight wall between its tanks leaves two parts that hold their spills {cure}")
        return found

    def _divide_bund(self, measure: Measure) -> Effect:
        plant, division = self._study.plant, self.division(measure)
        _require(plant.heat_flux_kw_m2 is None, "the plant's own table of heat flux does not follow its bunds")
        _require(self._study.escalation.rule != "none", "nothing escalates in this study; choose an escalation rule")
        whole, taken = division.whole, {bund.id for bund in plant.bunds}

        def apply(document: Document) -> None:
            bunds = [bund for bund in document["plant"].get("bunds", []) if bund["id"] != whole.id]
            free = (name for number in count(1) if (name := f"{whole.id[:180]}, part {number}") not in taken)
            for part, name in zip(division.parts, free, strict=False):
                bunds.append({"id": name, "outline_m": part.outline_m, "height_m": part.height_m})
                for item in part.items:
                    self._entry(document, item)["bund"] = name
            document["plant"]["bunds"] = bunds

        one, other = (name_some([item.id for item in part.items], 3) for part in division.parts)
        sentences = [f"A wall of {division.wall_m:.0f} m parts {one} from {other}."]
        if (highest_m := max(part.height_m for part in division.parts)) > whole.height_m:
            sentences.append(f"To hold their spills, the walls rise from {whole.height_m:.2g} to {highest_m:.2g} m.")
        if whole.is_estimated:
            sentences.append("The bund is itself an estimate: draw the real one first.")
        scope = self._where_hit(*self.groups.bunds[whole.id])
        return Effect(f"Divide {bund_in_words(whole)}", " ".join(sentences), apply, scope)
