"""Reads a finished appraisal."""

from __future__ import annotations

from sqlalchemy.orm import Session

from knockon.engine.results.decisions import Appraisal
from knockon.figures.verdict_on_measures import verdict_of
from knockon.store.errors import Conflict
from knockon.store.fingerprints import fingerprint, plant_fingerprint
from knockon.store.jobs import records
from knockon.store.tables import Job, Run

_RECENT = 10


def stored_appraisal(db: Session, job: Job) -> Appraisal:
    """One that was stored without a verdict is given one, from its own figures."""
    appraisal = Appraisal.model_validate(records.result_document(db, job)["appraisal"])
    appraisal.verdict = appraisal.verdict or verdict_of(appraisal)
    return appraisal


def _fits(db: Session, job: Job, run: Run) -> bool:
    study = records.request_document(db, job.id)["study"]
    return (plant_fingerprint(study), fingerprint(study["trigger"])) == (run.plant_fingerprint, run.trigger_fingerprint)


def appraisal_for(db: Session, run: Run, job_id: str | None = None) -> Appraisal | None:
    """The one named, or else the plant's newest, but only if it weighed the very plant and hazard of the run."""
    workspace_id, plant_id = run.job.workspace_id, run.job.plant_id
    if job_id is not None:
        named = records.get_job(db, workspace_id=workspace_id, job_id=job_id, kind="appraisal")
        if not _fits(db, named, run):
            cure = "run the plant and weigh its measures again, with no change in between"
            raise Conflict("other_study", f"These measures were weighed for another plant or hazard: {cure}.")
        return stored_appraisal(db, named)
    if plant_id is None:
        return None
    jobs, _ = records.list_jobs(
        db, workspace_id=workspace_id, kind="appraisal", plant_id=plant_id, limit=_RECENT, offset=0
    )
    return next((stored_appraisal(db, job) for job in jobs if job.status == "done" and _fits(db, job, run)), None)
