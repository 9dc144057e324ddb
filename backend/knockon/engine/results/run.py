"""The shape of the results. Sections that a study does not call for are absent."""

from __future__ import annotations

from typing import Any, Literal

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.exceedance import Exceedance
from knockon.engine.results.risk import FnCurve, RiskMap
from knockon.engine.results.uncertainty import Ranges
from knockon.study.defaults import DefaultSet
from knockon.study.notes import Assumption, ModelUsed, Notice, Output


class Percentiles(Output):
    """p10 is the value that 10 % of outcomes stay below."""

    p10: float
    p20: float
    p50: float
    p80: float
    p90: float


class Histogram(Output):
    """A distribution as the mean value of each occupied bin, rising, with its probability."""

    value: list[float]
    probability: list[float]


class Spread(Estimate):
    """An estimate with the scatter of the outcomes behind it."""

    percentiles: Percentiles
    histogram: Histogram | None = None


class Curve(Output):
    """Performance, from 0 to 1, on each of `days`."""

    days: list[float]
    mean: list[float]
    se: list[float]
    p10: list[float]
    p20: list[float]
    p50: list[float]
    p80: list[float]
    p90: list[float]


class FlowCurve(Output):
    name: str
    mean: list[float]
    """The share of this flow's own output that runs, on each of the curve's `days`."""


class Stages(Output):
    """Performance at the end of each stage of the accident."""

    after_trigger: Estimate
    after_escalation: Estimate
    after_adaptation: Estimate


class Resilience(Output):
    index: Estimate
    """Mean performance from day 0 to the horizon."""
    horizon_days: float
    measure: Literal["storage", "flows"]
    percentiles: Percentiles
    histogram: Histogram
    curve: Curve
    flows: list[FlowCurve] | None = None
    """Where the plant has several."""
    stages: Stages
    residual_capacity: Spread
    """Performance once the fires are out, before adaptation."""
    preparation_days: Estimate | None = None
    """The day on which repairs start, where anything is damaged."""
    recovery_days: Spread
    """The day on which the last repair ends; 0 where nothing is damaged."""


class FireTime(Estimate):
    sd: float


class ItemResults(Output):
    direct: Estimate
    """Chance of damage by the trigger itself."""
    domino: Estimate
    """Chance of being damaged, but not directly."""
    damaged: Estimate
    fire: Estimate
    explosion: Estimate
    fire_time_min: FireTime | None = None
    """Mean over the samples in which it burns. Absent if it never does, and under the levels rule."""
    loss: Estimate
    """Its repair, its lost contents and its part of the interruption."""
    damage_states: dict[str, Estimate] | None = None
    """Chance that an earthquake leaves it in each state. Those of its shell exclude each other, as do its roof's."""
    sloshing_period_s: float | None = None
    """This and the next three are for `checked_shaking`, and for its highest level where its fill is not given."""
    sloshing_wave_m: float | None = None
    """How far the liquid rises at the shell."""
    freeboard_m: float | None = None
    anchorage_ratio: float | None = None
    """API 650's J. Above 0.785 an unanchored shell lifts, and above 1.54 the standard asks for anchors."""


class Loss(Output):
    direct: Estimate
    """Repair, rebuilding and preparation."""
    interruption: Estimate
    """Lost margin."""
    product: Estimate
    """Lost contents, where they have a price."""
    total: Estimate
    """Ground-up: the three together."""
    domino: Estimate
    """The part of the total that would not have been lost without escalation."""
    gross: Estimate | None = None
    """What the policy pays."""


class EventLoss(Loss):
    percentiles: Percentiles
    """Of the total."""
    histogram: Histogram


class PgaBand(Output):
    """What happens given shaking in one narrow band."""

    pga_g: float
    """Geometric middle of the band. For the last, which may be wide, its median shaking."""
    from_g: float
    to_g: float
    annual_rate: float
    """How often shaking falls in the band."""
    annual_loss_share: float
    no_damage: Estimate
    resilience: Spread
    residual_capacity: Spread
    recovery_days: Spread
    direct: Estimate
    interruption: Estimate
    loss: Spread
    """Total loss, with its histogram."""
    gross: Spread | None = None


class DesignEarthquake(Output):
    """What the shaking of one return period does, on average over all that may follow it."""

    years: float
    pga_g: float
    no_damage: Estimate
    damaged_items: Estimate
    burning_items: Estimate
    residual_capacity: Estimate
    """Performance once the fires are out."""
    recovery_days: Estimate
    resilience: Estimate
    """The index, over `resilience.horizon_days`."""
    performance: list[float]
    """On each of `resilience.curve.days`."""
    loss: Estimate
    gross: Estimate | None = None


class AnnualItem(Output):
    damaged: Estimate
    """Times a year."""
    fire: Estimate
    loss: Estimate
    loss_share: float


class Annual(Output):
    """Figures for one year, from the rates."""

    loss: Loss
    damage_rate: Estimate
    """Events a year that damage anything."""
    exceedance: Exceedance
    """Of the ground-up loss."""
    gross_exceedance: Exceedance | None = None
    equipment: dict[str, AnnualItem]
    individual_risk: RiskMap | None = None
    """Chance of death in a year for someone who is always there, outdoors."""
    fn_curve: FnCurve | None = None
    deaths: Estimate | None = None


class People(Output):
    """Harm given that the trigger happens, for a trigger with no annual rate."""

    death_probability: RiskMap
    fn_curve: FnCurve | None = None
    deaths: Estimate | None = None


class SourceShare(Output):
    """One fault's, or the background's, part of the hazard and the loss."""

    annual_rate: list[float]
    """Its own curve, at the hazard's levels."""
    hazard_share: float
    """Its share of the rate at `share_pga_g`."""
    loss_share: float
    """Its share of the annual loss."""


class Hazard(Output):
    pga_g: list[float]
    annual_rate: list[float]
    exposure_years: float
    share_pga_g: float | None = None
    """The level at which hazard shares are taken: that of a 475-year return period, where the curve reaches it."""
    sources: dict[str, SourceShare] | None = None


class Shaking(Output):
    """The shaking of one earthquake at the plant."""

    median_pga_g: float
    sigma_ln: float


class CheckedShaking(Output):
    """The median shaking of one earthquake, or that of a return period. The basin factor is not in it."""

    pga_g: float
    return_period_years: float | None = None
    period_s: list[float]
    sa_g: list[float]
    """At 5 % damping."""


class Chain(Output):
    """One course of the accident."""

    name: str
    """As in Sayyafzadeh et al. 2024: (0):[T8]-(1):[T7] is T8 damaged directly, and T7 by T8."""
    levels: list[list[str]]
    probability: Estimate
    annual_rate: Estimate | None = None
    sample: int
    """A sample that replays it."""


class ChainGroup(Output):
    """All chains that start in one bund. An accident may hold several starts, so groups do not add up."""

    start: str
    probability: Estimate
    """That an item which the trigger damages there damages or ignites another."""
    annual_rate: Estimate | None = None
    leaves: Estimate
    """The chance that such a chain reaches an item outside the bund."""
    takes: dict[str, Estimate]
    """The chance that it reaches each of the 16 nearest bunds, where it ever did. One chain may take several."""
    farther: Estimate
    """The chance that it reaches any bund beyond those 16."""
    sample: int
    """The likeliest sample with such a chain: one that leaves the bund, if any does."""


class ChainGroups(Output):
    bunds: dict[str, list[str]]
    """The items of each shared bund. An item that shares none stands for itself."""
    groups: list[ChainGroup]
    """Every start from which damage spread, the likeliest first. Each counts all samples."""


class Link(Output):
    """One item damages or ignites another."""

    source: str
    target: str
    probability: float


class FireByMinute(Output):
    """For each item that can burn, the chance that it has caught fire by each of `minutes`."""

    minutes: list[float]
    probability: dict[str, list[float]]


class LevelRelease(Output):
    """The expected mass released by the items that were damaged at one level; the last holds all later ones."""

    level: int
    mass_kg: Estimate
    annual_mass_kg: Estimate | None = None


class Provenance(Output):
    version: str
    models: list[ModelUsed]
    seed: int
    samples: int
    defaults: DefaultSet = "screening"
    """The set that filled the study's gaps. Results that do not name one were made with `screening`."""


class Results(Output):
    """With a hazard curve, all but `annual` and `by_...` refers to the strongest shaking in the exposure time."""

    format: Literal[1]
    name: str
    currency: str
    resilience: Resilience
    no_damage: Estimate
    equipment: dict[str, ItemResults]
    loss: EventLoss
    annual: Annual | None = None
    people: People | None = None
    hazard: Hazard | None = None
    shaking: Shaking | None = None
    checked_shaking: CheckedShaking | None = None
    """What each tank's wave and anchorage ratio are worked out for."""
    by_pga: list[PgaBand] | None = None
    by_return_period: list[DesignEarthquake] | None = None
    """The 100-, 475- and 2,475-year earthquakes, as far as the hazard curve reaches them."""
    uncertainty: Ranges | None = None
    scenarios: list[Chain]
    """The most likely chains of damage."""
    domino_scenarios: list[Chain] | None = None
    """The most likely of the chains in which damage spreads."""
    direct_damage_sets: list[Chain]
    chain_groups: ChainGroups | None = None
    """For a plant of more than 14 items, in which hardly two accidents are the same."""
    links: list[Link] | None = None
    fire_by_minute: FireByMinute | None = None
    release_by_level: list[LevelRelease] | None = None
    assumptions: list[Assumption]
    warnings: list[str]
    """Those that could move a result farthest come first."""
    notices: list[Notice] | None = None
    """The same warnings, each with its weight and its cure."""
    provenance: Provenance

    def document(self) -> dict[str, Any]:
        """The results as plain JSON values."""
        return self.model_dump(mode="json", exclude_none=True)
