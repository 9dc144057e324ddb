"""The plant: its equipment, bunds, flows and the people around it."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from knockon.study.base import (
    Coordinate,
    Flag,
    Name,
    NonNegative,
    Number,
    Outline,
    Part,
    Place,
    Positive,
    Probability,
    Uncertain,
    Whole,
)
from knockon.study.defaults import default
from knockon.study.errors import refuse, repeated_names, suggest

MOST_ITEMS = 5000

EquipmentKind = Literal["atmospheric_tank", "pressurised_tank", "process_unit"]
Roof = Literal["fixed", "floating", "internal_floating"]


class WaterSpray(Part):
    """A deluge that cools an item, if it works on demand."""

    flux_reduction: Probability | None = None
    """Share of the heat flux that the spray takes away."""
    failure_probability: Probability | None = None
    """Chance that it fails on demand when there has been no earthquake."""
    earthquake_failure_probability: Probability | None = None
    """Chance that it fails on demand after an earthquake."""


class Equipment(Part):
    """One tank or process unit. What is left out is estimated, and listed in the results."""

    id: Name
    """The item's tag, unique in the plant."""
    kind: EquipmentKind = "atmospheric_tank"
    """What sort of item it is."""
    x_m: Coordinate
    """Metres east of the origin."""
    y_m: Coordinate
    """Metres north of the origin."""
    diameter_m: Annotated[Number, Field(ge=0.1, le=500)] | None = None
    """Diameter of the shell."""
    height_m: Annotated[Number, Field(ge=0.1, le=200)] | None = None
    """Height of the shell."""
    volume_m3: Annotated[Number, Field(ge=0.001, le=2e6)] | None = None
    """Capacity when full."""
    fill: Probability | None = None
    """How full it is, from 0 to 1."""
    substance: Name | None = None
    """What it holds: a name from the catalogue or from the study's substances."""
    pressure_bar: Annotated[Number, Field(gt=0, le=1000)] | None = None
    """Absolute pressure inside a pressurised item."""
    price_per_m3: NonNegative | None = None
    """Value of its contents. Without it, lost contents are not counted."""
    roof: Roof | None = None
    """An atmospheric tank's roof: fixed, floating in the open, or floating under a fixed one."""
    roof_strengthened: Flag | None = None
    """Whether its floating roof is built to ride out sloshing: a double deck, or reinforced pontoons."""
    anchored: Flag | None = None
    """Whether bolts or straps hold it to its foundation. API 650's self-anchored tanks are not anchored."""
    shell_mm: Annotated[Number, Field(ge=1, le=300)] | None = None
    """Thickness of the shell; of its lowest course, for an upright tank."""
    fragility: Name | None = None
    """How shaking damages it: a name from the catalogue or from the study's fragilities."""
    strength_factor: Annotated[Number, Field(ge=0.01, le=1e4)] | None = None
    """Multiplies the shaking that each state of its fragility needs: above 1 if strengthened, below if corroded."""
    rebuild_days: Uncertain | None = None
    """Days that one crew takes to build it anew."""
    rebuild_cost: Uncertain | None = None
    """Cost of building it anew, in the plant's currency."""
    bund: Name | None = None
    """The id of the plant's bund that it stands in."""
    bund_diameter_m: Annotated[Number, Field(ge=0.1, le=2000)] | None = None
    """Diameter of a round bund of its own."""
    bund_height_m: Annotated[Number, Field(ge=0, le=50)] | None = None
    """Wall height of a bund of its own; 0 for no bund."""
    fireproofing_min: Annotated[Number, Field(ge=0, le=1e4)] | None = None
    """Minutes that fireproofing adds to its time to failure."""
    water_spray: WaterSpray | None = None
    """A water spray that cools it."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.kind != "process_unit" and self.diameter_m is None and self.volume_m3 is None:
            refuse([("diameter_m", f"tank {self.id!r} has no size: give diameter_m or volume_m3")])
        if self.bund is not None and (self.bund_diameter_m is not None or self.bund_height_m is not None):
            refuse([("bund", "names a bund of the plant and sizes one of its own: keep only one of the two")])
        return self


class Bund(Part):
    """A wall that holds the spills of the items that name it. It is drawn, or round."""

    id: Name
    """The bund's name, unique in the plant."""
    outline_m: Outline | None = None
    """Corners as [x_m, y_m]."""
    x_m: Coordinate | None = None
    """Centre of a round bund, metres east of the origin."""
    y_m: Coordinate | None = None
    """Centre of a round bund, metres north of the origin."""
    diameter_m: Annotated[Number, Field(ge=0.1, le=2000)] | None = None
    """Diameter of a round bund."""
    height_m: Annotated[Number, Field(gt=0, le=50)] | None = None
    """Height of the wall."""

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        round_fields = sum(value is not None for value in (self.x_m, self.y_m, self.diameter_m))
        if round_fields != (3 if self.outline_m is None else 0):
            refuse([("outline_m", "give either outline_m, or all of x_m, y_m and diameter_m")])
        return self


class Stage(Part):
    """One step of a flow."""

    kind: Literal["series", "redundant", "parallel"]
    """series: all are needed; redundant: `needed` of them; parallel: each gives its share."""
    equipment: list[Name] = Field(min_length=1, max_length=MOST_ITEMS)
    """The ids of its items."""
    needed: Annotated[Whole, Field(ge=1)] | None = None
    """How many items a redundant stage needs; 1 if left out."""
    shares: list[Probability] | None = None
    """Each item's share of a parallel stage's capacity; equal if left out. A sum above 1 is spare capacity."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        count = len(self.equipment)
        if len(set(self.equipment)) < count:
            refuse([("equipment", "lists an item twice: list each once")])
        if self.needed is not None and (self.kind != "redundant" or self.needed > count):
            refuse([("needed", f"belongs to a redundant stage and is at most its {count} items: change or remove it")])
        if self.shares is not None and (self.kind != "parallel" or len(self.shares) != count):
            refuse([("shares", f"belongs to a parallel stage, one for each of its {count} items: change or remove it")])
        if self.shares is not None and sum(self.shares) < 1 - 1e-9:
            refuse([("shares", f"add up to {sum(self.shares):g}: make them add up to at least 1")])
        return self


class Flow(Part):
    """A product line. It runs at its weakest stage."""

    name: Name
    """The flow's name, unique in the plant."""
    output_per_day: Positive
    """Units made in a day at full capacity."""
    price: NonNegative = 0
    """Selling price of one unit."""
    variable_cost: NonNegative = 0
    """Cost that is saved for each unit not made."""
    stages: list[Stage] = Field(min_length=1, max_length=200)
    """The steps that every unit passes through."""

    @model_validator(mode="after")
    def _earns_something(self) -> Self:
        if self.variable_cost > self.price:
            refuse([("variable_cost", "is above the price, so an outage would earn money: correct one of the two")])
        return self


class Population(Part):
    """People at a point, or spread evenly over an area."""

    name: Name
    """What the place is called."""
    x_m: Coordinate | None = None
    """Metres east of the origin, for a point."""
    y_m: Coordinate | None = None
    """Metres north of the origin, for a point."""
    outline_m: Outline | None = None
    """Corners of an area, as [x_m, y_m]."""
    people_day: Annotated[Number, Field(ge=0, le=1e8)]
    """People there by day."""
    people_night: Annotated[Number, Field(ge=0, le=1e8)] | None = None
    """People there by night; as by day if left out."""
    indoors_day: Probability | None = None
    """Share of them indoors by day."""
    indoors_night: Probability | None = None
    """Share of them indoors by night."""

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if sum(value is not None for value in (self.x_m, self.y_m)) != (2 if self.outline_m is None else 0):
            refuse([("outline_m", "give either outline_m, or both x_m and y_m")])
        return self


class CongestedArea(Part):
    """Pipework, plant or trees among which a burning cloud speeds up and explodes."""

    name: Name
    """What the area is called."""
    outline_m: Outline
    """Corners as [x_m, y_m]."""
    height_m: Annotated[Number, Field(ge=0.5, le=100)]
    """How high the obstacles reach."""
    congestion: Literal["low", "medium", "high"]
    """How much of the way the obstacles block: low under 10 %, high over 40 %."""
    roof: Literal["open", "partial", "solid"] = "open"
    """What covers it. A partial roof is one that gives way, or a dense rack of pipes."""


class Assumed(Part):
    """Values that the import of a layout had to assume."""

    field: Literal[
        "substance",
        "kind",
        "diameter_m",
        "height_m",
        "volume_m3",
        "fill",
        "roof",
        "anchored",
        "shell_mm",
        "x_m",
        "rebuild_cost",
        "price_per_m3",
    ]
    """The equipment's key."""
    items: dict[Name, Number | Name] = Field(max_length=MOST_ITEMS)
    """The value that was assumed for each id."""
    reason: Annotated[str, Field(max_length=500)]
    """Why."""


class Plant(Part):
    """What stands on the site and around it."""

    name: Name = "Plant"
    """What the plant is called."""
    origin: Place | None = None
    """Where x_m = 0, y_m = 0 lies on the globe. Without it the plan is drawn on a plain grid."""
    currency: Annotated[str, Field(pattern=r"^[A-Z]{3}$")] = default("plant.currency")
    """The ISO 4217 code of all its money."""
    currency_per_eur: Positive | None = None
    """Units of its currency to one euro; needed only to estimate costs in another currency."""
    equipment: list[Equipment] = Field(min_length=1, max_length=MOST_ITEMS)
    """Its tanks and process units."""
    bunds: list[Bund] = Field(default_factory=list, max_length=MOST_ITEMS)
    """Bunds that are drawn or shared."""
    fence_m: Outline | None = None
    """The site boundary, as [x_m, y_m] corners."""
    population: list[Population] = Field(default_factory=list, max_length=2000)
    """The people on the site and around it."""
    congested_areas: list[CongestedArea] = Field(default_factory=list, max_length=200)
    """Where a cloud that is lit would explode more sharply than in the open."""
    heat_flux_kw_m2: dict[str, dict[str, Annotated[Number, Field(ge=0, le=1e4)]]] | None = None
    """Your own heat flux, as {source: {target: flux}}. A missing pair is zero. Left out, flux is computed."""
    flows: list[Flow] = Field(default_factory=list, max_length=100)
    """Product lines. Without them, performance is storage volume."""
    margin_per_day: NonNegative | None = None
    """What a plant without flows earns in a day. Without it, interruption is not counted."""
    assumed: list[Assumed] = Field(default_factory=list, max_length=200)
    """What an import assumed. The results list each value for as long as its item still has it."""

    def unknown_items(self, references: list[tuple[str, str]]) -> list[tuple[str, str]]:
        """A problem for each (path, id) whose id is not in the plant."""
        ids = dict.fromkeys(item.id for item in self.equipment)
        unknown = [(path, name) for path, name in references if name not in ids][:50]
        return [(path, f"no equipment has the id {name!r}: {suggest(name, ids)}") for path, name in unknown]

    @model_validator(mode="after")
    def _names_refer_to_something(self) -> Self:
        problems = repeated_names((item.id for item in self.equipment), "equipment", "id")
        problems += repeated_names((bund.id for bund in self.bunds), "bunds", "id")
        problems += repeated_names((flow.name for flow in self.flows), "flows", "name")
        problems += repeated_names((area.name for area in self.congested_areas), "congested_areas", "name")
        bund_ids = dict.fromkeys(bund.id for bund in self.bunds)
        strays = [(at, item.bund) for at, item in enumerate(self.equipment) if item.bund and item.bund not in bund_ids]
        problems += [
            (f"equipment[{at}].bund", f"no bund has the id {name!r}: {suggest(name, bund_ids)}")
            for at, name in strays[:50]
        ]
        references = [
            (f"flows[{flow_at}].stages[{stage_at}].equipment[{at}]", name)
            for flow_at, flow in enumerate(self.flows)
            for stage_at, stage in enumerate(flow.stages)
            for at, name in enumerate(stage.equipment)
        ]
        ids = {item.id for item in self.equipment}
        for source, row in (self.heat_flux_kw_m2 or {}).items():
            references.append((f"heat_flux_kw_m2.{source}", source))
            references += [(f"heat_flux_kw_m2.{source}.{target}", target) for target in row if target not in ids]
        problems += self.unknown_items(references)
        if self.flows and self.margin_per_day is not None:
            problems.append(("margin_per_day", "a plant with flows earns through their prices: remove this field"))
        if problems:
            refuse(problems)
        return self
