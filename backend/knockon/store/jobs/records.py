"""Submits, finds and cancels jobs, and reads what they asked for and gave."""

from __future__ import annotations

import gzip
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from pydantic_core import to_json
from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from knockon.store.accounts import Caller, lock_workspace
from knockon.store.database import paged
from knockon.store.errors import Conflict, NotFound, TooMany
from knockon.store.fingerprints import fingerprint
from knockon.store.settings import Settings
from knockon.store.tables import Chunk, Document, Job, JobDocument, Plant, Status, utc_now
from knockon.study.study import Study
from knockon.version import VERSION

PLAN = -1
UNFINISHED = Job.status.in_(("queued", "running"))
QUEUE_PLACE = func.coalesce(Job.portfolio_id, Job.id)


@dataclass(frozen=True)
class Idempotency:
    """A client's key for a request, and the body that came with it."""

    key: str
    body: Document


def _as_json(document: Document) -> bytes:
    """pydantic writes numbers several times as fast. What it cannot write, or should not have, is left to `json`."""
    with suppress(ValueError):
        content = to_json(document, inf_nan_mode="constants")
        if b"NaN" not in content and b"Infinity" not in content:
            return content
    return json.dumps(document, allow_nan=False, separators=(",", ":")).encode()


def pack(document: Document) -> bytes:
    return gzip.compress(_as_json(document), compresslevel=3)


def effort_of(study: Study, variants: int = 1) -> float:
    """Preparing an item costs about as much as a hundred samples of it, for each other item."""
    items = len(study.plant.equipment)
    return float(variants * items * (study.sampling.samples * (3 if study.uncertainty else 1) + 100 * items))


def submit_job(
    db: Session,
    settings: Settings,
    caller: Caller,
    *,
    kind: str,
    name: str,
    request: Document,
    effort: float = 0,
    plant: Plant | None = None,
    portfolio_id: str | None = None,
    idempotency: Idempotency | None = None,
    details: Callable[[Job], object] | None = None,
) -> Job:
    """Queue a job. `details` makes a row of the kind's own table, which is stored with it."""
    content = pack(request)
    lock_workspace(db, caller.workspace_id)
    if earlier := earlier_job(db, caller, kind=kind, idempotency=idempotency):
        db.commit()
        return earlier
    others = select(func.count(QUEUE_PLACE.distinct())).where(QUEUE_PLACE.is_distinct_from(portfolio_id))
    waiting = db.scalar(others.where(Job.workspace_id == caller.workspace_id, UNFINISHED)) or 0
    if waiting >= settings.most_queued_jobs:
        cure = "wait for one to end, or cancel one"
        raise TooMany("queue_full", f"This workspace has {waiting} unfinished runs, the most allowed: {cure}.")
    job = Job(workspace_id=caller.workspace_id, kind=kind, name=name, version=VERSION, created_by=caller.name)
    job.effort, job.portfolio_id = effort, portfolio_id
    if plant:
        job.plant_id, job.plant_revision = plant.id, plant.revision
    if idempotency:
        job.idempotency_key, job.request_hash = idempotency.key, fingerprint(idempotency.body)
    db.add(job)
    db.flush()
    db.add_all([JobDocument(job_id=job.id, name="request", content=content), Chunk(job_id=job.id, number=PLAN)])
    if details:
        db.add(details(job))
    db.commit()
    return job


def earlier_job(db: Session, caller: Caller, *, kind: str, idempotency: Idempotency | None) -> Job | None:
    """The job that this very request has already made."""
    if idempotency is None:
        return None
    job = db.scalar(select(Job).filter_by(workspace_id=caller.workspace_id, idempotency_key=idempotency.key))
    if job and (job.kind, job.request_hash) != (kind, fingerprint(idempotency.body)):
        raise Conflict("idempotency_key_reused", "This Idempotency-Key came with another request: use a new key.")
    return job


def get_job(db: Session, *, workspace_id: str, job_id: str, kind: str) -> Job:
    job = db.scalar(select(Job).filter_by(id=job_id, workspace_id=workspace_id, kind=kind))
    if job is None:
        raise NotFound(f"No {kind} has the id {job_id!r}: check the id.")
    return job


def list_jobs(
    db: Session, *, workspace_id: str, kind: str, plant_id: str | None, limit: int, offset: int
) -> tuple[Sequence[Job], int]:
    query = select(Job).filter_by(workspace_id=workspace_id, kind=kind)
    if plant_id is not None:
        query = query.filter_by(plant_id=plant_id)
    return paged(db, query.order_by(Job.created_at.desc(), Job.id), limit=limit, offset=offset)


def end_job(db: Session, job_id: str, status: Status, error: Document | None = None) -> bool:
    """End the job and drop its chunks, unless it has ended already. The caller commits."""
    end = update(Job).where(Job.id == job_id, UNFINISHED).values(status=status, error=error, finished_at=utc_now())
    ended = db.scalar(end.returning(Job.id)) is not None
    db.execute(delete(Chunk).filter_by(job_id=job_id))
    return ended


def cancel_job(db: Session, job: Job) -> None:
    """Workers notice within a second, and drop the chunks in hand."""
    end_job(db, job.id, "cancelled")
    db.commit()
    db.refresh(job)
    if job.status != "cancelled":
        raise Conflict("already_ended", f"This {job.kind} has already ended as {job.status}: there is nothing to stop.")


def _content(db: Session, job_id: str, name: Literal["request", "result"]) -> bytes:
    return db.scalars(select(JobDocument.content).filter_by(job_id=job_id, name=name)).one()


def request_document(db: Session, job_id: str) -> Document:
    return json.loads(gzip.decompress(_content(db, job_id, "request")))


def require_done(job: Job) -> None:
    if job.status in ("queued", "running"):
        raise Conflict("not_done", f"This {job.kind} is still {job.status}: ask again when its status is done.")
    if job.status == "cancelled":
        raise Conflict("cancelled", f"This {job.kind} was cancelled, so it has no results: start it again.")
    if job.error:
        raise Conflict("failed", f"This {job.kind} failed, so it has no results. {job.error['message']}")


def result_gzip(db: Session, job: Job) -> bytes:
    require_done(job)
    return _content(db, job.id, "result")


def result_json(db: Session, job: Job) -> bytes:
    return gzip.decompress(result_gzip(db, job))


def result_document(db: Session, job: Job) -> Document:
    return json.loads(result_json(db, job))
