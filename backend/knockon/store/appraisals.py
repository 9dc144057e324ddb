"""Reads a finished appraisal."""

from __future__ import annotations

from sqlalchemy.orm import Session

from knockon.engine.results.decisions import Appraisal
from knockon.figures.verdict_on_measures import verdict_of
from knockon.store.jobs import records
from knockon.store.tables import Job


def stored_appraisal(db: Session, job: Job) -> Appraisal:
    """One that was stored without a verdict is given one, from its own figures."""
    appraisal = Appraisal.model_validate(records.result_document(db, job)["appraisal"])
    appraisal.verdict = appraisal.verdict or verdict_of(appraisal)
    return appraisal
