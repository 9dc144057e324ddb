"""Request and response shapes that several routers share."""

from __future__ import annotations

from datetime import datetime
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import Field, model_validator
from sqlalchemy import Row
from sqlalchemy.orm import Session

from knockon.api.errors import Failure
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.uncertainty import Range
from knockon.store import runs
from knockon.store.tables import Job, Plant, Run, Status
from knockon.study.base import Name, Part, Whole
from knockon.study.criteria import CriteriaChoice
from knockon.study.errors import refuse
from knockon.study.notes import Output
from knockon.study.study import Study, StudySettings
from knockon.study.trigger import Trigger

Item = TypeVar("Item")

# A study goes out with only the keys that were given, so that its defaults still count as assumed.
AS_GIVEN: dict[str, Any] = {"response_model_exclude_unset": True}

Revision = Annotated[Whole, Field(ge=1, le=10**9)]


class CriteriaQuery(CriteriaChoice, extra="ignore"):
    """As in any address, a key that is not known is passed over."""


class Listing(Output, Generic[Item]):
    items: list[Item]
    total: int
    """How many there are on all pages together."""


class JobState(Output):
    id: str
    name: str
    status: Status
    progress: float
    """From 0 to 1."""
    error: Failure | None
    """Why it failed."""
    plant_id: str | None
    plant_revision: int | None
    created_by: str | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


def job_fields(job: Job) -> dict[str, Any]:
    return {name: getattr(job, name) for name in JobState.model_fields}


class AnnualLossFigures(Output):
    """Expected loss in a year, in the run's currency."""

    direct: Estimate
    interruption: Estimate
    product: Estimate
    total: Estimate
    gross: Estimate | None
    """What the policy pays, where the study has one."""


class AnnualDoubts(Output):
    total_range: Range | None = None
    """Where the run asked for `uncertainty`. It is far wider than the standard error."""
    gross_range: Range | None = None
    not_counted: list[str] = Field(default_factory=list)
    """What the total leaves out."""


class RunSummary(JobState):
    hazard_id: str | None
    trigger_kind: str
    samples: int
    currency: str
    resilience: Estimate | None
    """The resilience index, once the run is done."""
    horizon_days: float | None
    """The days over which that index is taken."""
    annual_loss: AnnualLossFigures | None
    """Once the run is done, if its trigger has annual rates."""
    annual_doubts: AnnualDoubts | None
    plant_changed: bool | None
    """Whether the stored plant and its settings now differ from what was run, in more than name and sampling."""
    hazard_changed: bool
    """Whether the stored hazard that was run has been edited since, or the plant has been given another."""
    what_if: bool
    """Whether it was started with other settings than its plant had. Such a run is never the plant's latest."""


def _estimate(run: Run | Row[Any], column: str) -> Estimate | None:
    mean = getattr(run, column)
    return None if mean is None else Estimate(mean=mean, se=getattr(run, f"{column}_se"))


def annual_loss_figures(run: Run | Row[Any]) -> AnnualLossFigures | None:
    annual = {part: _estimate(run, f"annual_{part}") for part in AnnualLossFigures.model_fields}
    return AnnualLossFigures.model_validate(annual) if annual["total"] else None


def run_summary(db: Session, run: Run) -> RunSummary:
    plant = db.get(Plant, run.job.plant_id) if run.job.plant_id else None
    return RunSummary(
        **job_fields(run.job),
        hazard_id=run.hazard_id,
        trigger_kind=run.trigger_kind,
        samples=run.samples,
        currency=run.currency,
        resilience=_estimate(run, "resilience"),
        horizon_days=run.horizon_days,
        annual_loss=annual_loss_figures(run),
        annual_doubts=AnnualDoubts.model_validate(run.annual_doubts) if run.annual_doubts else None,
        plant_changed=runs.plant_changed(run, plant) if plant else None,
        what_if=run.what_if,
        hazard_changed=runs.hazard_changed(db, run),
    )


class StoredStudy(Part):
    """A study made of a stored plant. With neither `hazard_id` nor `trigger`, the plant's own choice is taken."""

    plant_id: Name
    hazard_id: Name | None = None
    trigger: Trigger | None = None
    name: Name | None = None
    """What the study is called; by default, as the plant."""
    settings: StudySettings | None = None
    """Each section given here replaces the plant's own, for this study only."""

    @model_validator(mode="after")
    def _has_one_trigger(self) -> Self:
        if self.hazard_id is not None and self.trigger is not None:
            refuse([("trigger", "stands beside a hazard_id: keep one of the two")])
        return self

    def assemble(self, db: Session, plant: Plant) -> tuple[Study, str | None]:
        """The whole study, and the id of the stored hazard in it."""
        return runs.study_of_plant(
            db,
            plant,
            hazard_id=self.hazard_id,
            trigger=self.trigger.document() if self.trigger else None,
            name=self.name,
            overrides=self.settings.document() if self.settings else None,
        )
