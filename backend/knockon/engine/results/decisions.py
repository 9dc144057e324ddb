"""The shape of what sweeps, comparisons, criticality and appraisals give. Fields that do not apply are absent."""

from __future__ import annotations

from typing import Any, Literal

from pydantic import Field, JsonValue

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import Results
from knockon.engine.results.uncertainty import Range
from knockon.study.decisions import Axis, Goal, Measure, ReadySweepName
from knockon.study.notes import Assumption, Output

Unit = Literal["index", "chance", "days", "money", "money_a_year", "deaths", "deaths_a_year", "chance_a_year"]


class Answer(Output):
    def document(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)


class Headline(Output):
    """One of the figures that sum up a run."""

    key: str
    label: str
    unit: Unit


class SweepPoint(Output):
    values: dict[str, JsonValue]
    """The value of each varied field."""
    results: Results
    """What a plain run of that study gives."""


class SweptHeadline(Headline):
    estimates: list[Estimate | None]
    """One for each point; null where that point has no such figure."""


class SweepTable(Output):
    """The headline figures of a sweep. The last axis changes fastest."""

    axes: list[Axis]
    currency: str | None
    """Null, and money left out, where the points differ in it."""
    headlines: list[SweptHeadline]
    warnings: list[str]


class ReadySweep(Output):
    name: ReadySweepName
    title: str
    source: str
    """The published figure that it redraws for this plant."""
    vary: list[Axis]
    unavailable: str | None
    """Why this study cannot have it."""


class InputDifference(Output):
    field: str
    before: JsonValue = None
    """Absent where the field was null, left to an estimate, or not there."""
    after: JsonValue = None


class Change(Output):
    before: Estimate
    after: Estimate
    change: Estimate
    """After less before."""
    error: Literal["paired", "independent"]
    """paired: the error of the change allows for shared random numbers; independent: it takes the runs as unrelated."""


class HeadlineChange(Headline, Change):
    pass


class ItemChange(Output):
    damaged: Change
    fire: Change
    loss: Change | None = None


class Comparison(Answer):
    currency: str | None = None
    """Absent, and money left out, where the two runs differ in it."""
    horizon_days: float | None = None
    """The days over which both resilience indices are taken."""
    pairing: str
    """How the errors of the changes were found, in words."""
    inputs: list[InputDifference]
    input_count: int
    """How many differences there are; `inputs` holds the first 500."""
    headlines: list[HeadlineChange]
    equipment: dict[str, ItemChange]
    """The items that both runs have."""
    warnings: list[str]


class Outcomes(Output):
    loss: Estimate
    """Ground-up, a year or an event as the answer's `per` says."""
    resilience: Estimate
    deaths: Estimate | None = None
    """A year or an event. Absent where the plant has no population."""


class PairedAnswer(Answer):
    name: str
    currency: str
    per: Literal["year", "event"]
    """What loss, deaths and fires are counted by: a year, wherever the trigger has rates."""
    horizon_days: float
    base: Outcomes
    """The plant as it is, on these samples."""
    samples: int
    seed: int
    version: str
    warnings: list[str]


class CriticalItem(Output):
    id: str
    gain: Outcomes
    """Loss and deaths avoided, and resilience gained, if it could not fail. The items' gains do not add up."""
    first_fires: Estimate
    """How often the trigger itself sets it on fire or makes it explode."""
    starts: Estimate
    """Other items wrecked in the chains that begin with it."""
    passes_on: Estimate
    """Other items wrecked further down the chains that reach it from elsewhere."""
    role: Literal["starts", "passes_on", "both", "neither"]
    """`both` where neither count is twice the other; `neither` where it wrecks others too rarely to tell."""


class Criticality(PairedAnswer):
    equipment: list[CriticalItem]
    """Greatest loss avoided first."""


class GainFactors(Output):
    """What a measure's gains are multiplied by, in each of a fixed set of ways that the doubts could turn out."""

    loss: list[float]
    deaths: list[float] | None = None


class Worth(Output):
    """Money is in the plant's currency, and what is `present` is discounted over the life."""

    gain: Outcomes
    """Loss and deaths avoided, and resilience gained."""
    cost: float
    annual_cost: float
    present_cost: float
    present_benefit: Estimate | None = None
    """Absent where the trigger has no annual rate."""
    benefit_cost_ratio: Estimate | None = None
    """Absent also where it costs nothing."""
    chance_it_pays: float | None = None
    """How often its benefit exceeds its cost, across the study's `uncertainty`."""
    benefit_cost_range: Range | None = None
    cost_per_life: float | None = None
    """The `value_per_life` at which it would just pay. Absent unless it clearly saves lives, and needs them to pay."""


class RankedMeasure(Worth):
    id: str
    label: str
    measure: Measure
    """As it was given; send it back with other costs or sizes to change them."""
    item_ids: list[str] = Field(default_factory=list)
    """The items that it is done to, or that stand in its bund."""
    effect: str
    """What it changes in the model."""
    cost_basis: str | None = None
    """Where a cost that was not given comes from."""


class MeasureSet(Worth):
    """Its gain is that on fresh random numbers, which played no part in choosing it."""

    goal: Goal
    measure_ids: list[str]
    fresh_seed: int
    gain_when_chosen: Outcomes
    """On the samples that chose it, which tend to flatter it."""
    sum_of_parts: float
    """The loss that its measures avoid, each taken alone. It differs from their joint gain where they overlap."""
    sets_tried: int
    tried_every_set: bool


class Proposal(MeasureSet):
    budget: float


class Verdict(Output):
    """What the appraisal comes to, in words for the page and the report."""

    finding: Literal["pays", "too_close", "does_not_pay", "no_rate"]
    """Of the proposed set, or else of the best measure. `too_close`: sampling error could turn the answer."""
    text: str
    """One sentence."""
    details: list[str]
    """What to do, what it means for people, and what could turn the verdict: a short paragraph each."""


class Appraisal(PairedAnswer):
    verdict: Verdict | None = None
    """Always there when read from the API."""
    discount_rate: float
    life_years: float
    value_per_life: float | None = None
    grouped: bool = False
    """Whether the usual measures take a bund's tanks as one."""
    measures: list[RankedMeasure]
    """Most benefit for its cost first."""
    proposal: Proposal | None = None
    """Where there is a budget."""
    paying_set: MeasureSet | None = None
    """Without a budget: the measures that still pay beside each other. Absent where none pays."""
    not_counted: list[str] = Field(default_factory=list)
    """What the loss, and so every benefit, leaves out."""
    assumptions: list[Assumption]

    @property
    def chosen(self) -> MeasureSet | None:
        """The set to carry out, with or without a budget."""
        found = self.proposal or self.paying_set
        return found if found and found.measure_ids else None
