"""What can be asked of a study beyond one run: a sweep, its critical equipment, and an appraisal of measures."""

from __future__ import annotations

import math
from typing import Annotated, Literal, Self

from pydantic import Field, JsonValue, model_validator

from knockon.study.base import Flag, Name, NonNegative, Number, Part, Probability, Whole
from knockon.study.errors import refuse, repeated_names

MOST_POINTS = 100
MOST_MEASURES = 400

ReadySweepName = Literal[
    "slip_rate",
    "source_distance",
    "fault_count",
    "shocks",
    "response_delay",
    "turnover",
    "restoration_time",
    "response_time",
]
ItemMeasureKind = Literal["anchor", "lower_fill", "strengthen_roof", "fireproofing", "water_spray"]
MeasureKind = Literal[
    ItemMeasureKind, "faster_response", "spare_storage", "repair_crew", "harden_fire_water", "divide_bund"
]
Goal = Literal["net_benefit", "loss", "resilience", "lives"]


class Axis(Part):
    """One thing that a sweep varies."""

    field: Annotated[Name, Field(examples=["escalation.response_delay_min"])]
    """A path such as `recovery.crews`, `plant.equipment[T1].fill` or `trigger.faults[*].dip_deg`, or a derived one."""
    values: list[JsonValue] = Field(min_length=1, max_length=MOST_POINTS)
    """The values that it takes."""


class SweepRequest(Part):
    vary: Annotated[list[Axis], Field(min_length=1, max_length=2)] | None = None
    """One or two fields. With two, every pair of their values is run."""
    ready: ReadySweepName | None = None
    """A ready sweep, in place of `vary`."""
    same_horizon: Flag = False
    """Whether every point keeps the study's own horizon, where its default would move with crews or repair times."""

    @model_validator(mode="after")
    def _is_one_sweep(self) -> Self:
        if (self.vary is None) == (self.ready is None):
            refuse([("vary", "give either the fields to vary or the name of a ready sweep")])
        axes = self.vary or []
        if problems := repeated_names((axis.field for axis in axes), "vary", "field"):
            refuse(problems)
        if (points := math.prod(len(axis.values) for axis in axes)) > MOST_POINTS:
            refuse([("vary", f"makes {points:,} points: give values for at most {MOST_POINTS}")])
        return self


class PairedRequest(Part):
    samples: Annotated[Whole, Field(ge=100, le=2_000_000)] | None = None
    """Samples for each variant. By default the study's, but at most 20,000, and fewer for a large plant."""


SIZE_FIELDS: dict[MeasureKind, tuple[str, ...]] = {
    "anchor": ("strength_factor",),
    "lower_fill": ("fill", "strength_factor"),
    "strengthen_roof": (),
    "fireproofing": ("added_min",),
    "water_spray": ("earthquake_failure_probability",),
    "faster_response": ("time_factor",),
    "spare_storage": ("added_m3",),
    "repair_crew": ("added_crews",),
    "harden_fire_water": ("strength_factor",),
    "divide_bund": (),
}
ITEM_KINDS: tuple[ItemMeasureKind, ...] = ("anchor", "lower_fill", "strengthen_roof", "fireproofing", "water_spray")
PLANT_KINDS: tuple[MeasureKind, ...] = ("faster_response", "spare_storage", "repair_crew", "harden_fire_water")


class Measure(Part):
    """Something that the plant could do. A size or cost that is left out is our judgement, and listed as such."""

    kind: MeasureKind
    item: Name | None = None
    """The item's id, for anchor, lower_fill, strengthen_roof, fireproofing and water_spray."""
    items: Annotated[list[Name], Field(min_length=2, max_length=MOST_MEASURES)] | None = None
    """In place of `item`: several that are decided on as one, such as the tanks of a bund. A cost is for them all."""
    bund: Name | None = None
    """divide_bund: the id of a bund that several items share, drawn or estimated."""
    cost: NonNegative | None = None
    """Paid once, now, in the plant's currency."""
    annual_cost: NonNegative | None = None
    """Paid in each year of its life."""
    ruled_out: Flag | None = None
    """Keeps it out of any proposed set. It is still ranked."""
    strength_factor: Annotated[Number, Field(ge=1, le=100)] | None = None
    """anchor, lower_fill, harden_fire_water: how many times as strong the shaking must be for each damage state."""
    fill: Probability | None = None
    """lower_fill: the new fill."""
    added_min: Annotated[Number, Field(gt=0, le=1000)] | None = None
    """fireproofing: minutes added to the time to failure."""
    earthquake_failure_probability: Probability | None = None
    """water_spray: the chance that it fails after an earthquake."""
    time_factor: Annotated[Number, Field(ge=0, lt=1)] | None = None
    """faster_response: the new response time, delays included, as a share of the old."""
    added_m3: Annotated[Number, Field(gt=0, le=1e8)] | None = None
    """spare_storage: its volume."""
    added_crews: Annotated[Whole, Field(ge=1, le=1000)] | None = None
    """repair_crew: how many."""

    @property
    def id(self) -> str:
        place = "+".join(self.item_ids) or self.bund
        return f"{self.kind}:{place}" if place else self.kind

    @property
    def item_ids(self) -> list[str]:
        return self.items or ([self.item] if self.item else [])

    @property
    def parts(self) -> list[Measure]:
        """The same for each of its items, at no given cost; or itself, where it is no group."""
        alone = {"items": None, "cost": None, "annual_cost": None}
        return [self.model_copy(update=alone | {"item": item}) for item in self.items or []] or [self]

    @property
    def effect_key(self) -> str:
        """The same for all measures that change a study in the same way."""
        return self.model_dump_json(exclude={"cost", "annual_cost", "ruled_out"}, exclude_none=True)

    @model_validator(mode="after")
    def _fields_fit_the_kind(self) -> Self:
        if self.kind in ITEM_KINDS and not self.item_ids:
            refuse([("item", "is missing: name the item, or several under items")])
        if self.item and self.items:
            refuse([("item", "stands beside items: keep one of the two")])
        if self.kind == "divide_bund" and self.bund is None:
            refuse([("bund", "is missing: name the bund")])
        places = ("item", "items") if self.kind in ITEM_KINDS else ("bund",) if self.kind == "divide_bund" else ()
        others = {"item", "items", "bund"}.union(*SIZE_FIELDS.values()) - {*SIZE_FIELDS[self.kind], *places}
        if strays := sorted(key for key in others if getattr(self, key) is not None):
            refuse([(key, f"does not belong to {self.kind}: remove it") for key in strays])
        return self


class AppraisalRequest(PairedRequest):
    measures: Annotated[list[Measure], Field(min_length=1, max_length=MOST_MEASURES)] | None = None
    """The measures to weigh. Left out: the usual ones, wherever they can do something in this study."""
    with_usual: Flag = False
    """Whether the usual measures are weighed beside those listed, so that only changed ones need listing."""
    grouped: Flag | None = None
    """Whether the usual measures take a bund's tanks as one. Over the API they do only if this is true."""
    discount_rate: Annotated[Number, Field(ge=0, le=1)] = 0.03
    """A year, net of inflation: 0.03 is 3 %."""
    life_years: Annotated[Number, Field(ge=1, le=200)] = 30
    """How long the measures last."""
    value_per_life: NonNegative | None = None
    """What it is worth to prevent one death. Left out, lives are shown but not turned into money."""
    budget: NonNegative | None = None
    """Asks for a set whose cost, with the present value of its running costs, is at most this."""
    goal: Goal | None = None
    """What the set should do most for. By default net_benefit, or loss where the trigger has no annual rate."""

    @model_validator(mode="after")
    def _measures_differ(self) -> Self:
        seen, problems = set(), []
        for at, measure in enumerate(self.measures or []):
            for part in measure.parts:
                if part.id in seen:
                    cure = f"repeats an earlier measure of this kind and item, {part.id}: keep one"
                    problems.append((f"measures[{at}].kind", cure))
                seen.add(part.id)
        if problems:
            refuse(problems)
        return self
