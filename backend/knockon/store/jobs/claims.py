"""Hands out the chunks of jobs under leases, and takes their outputs.

Each change first locks the job's row. So a chunk is held by one worker at a time, and counts once even if a worker
that was given up for dead delivers it after all.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Delete,
    Select,
    and_,
    bindparam,
    case,
    delete,
    func,
    insert,
    or_,
    select,
    true,
    update,
)
from sqlalchemy.orm import Session, aliased

from knockon.store.database import clock_s
from knockon.store.jobs.records import PLAN, QUEUE_PLACE, UNFINISHED, end_job
from knockon.store.settings import Settings
from knockon.store.tables import Chunk, Document, Job, JobDocument, utc_now
from knockon.version import VERSION

# Outputs wait in the database until all before them are in. This bounds how many can pile up behind a lost one.
MOST_PARTS_AHEAD = 256
# For so long after its start a job goes before older ones, so that a short one need not wait for a round of turns.
_YOUNG = timedelta(seconds=4)


@dataclass(frozen=True)
class Claim:
    job_id: str
    kind: str
    number: int
    attempt: int
    part_count: int | None
    effort: float

    @property
    def step(self) -> str:
        if self.number == PLAN:
            return "preparing"
        return "summing up" if self.number == self.part_count else f"chunk {self.number + 1} of {self.part_count}"


def _next_free_chunk() -> ColumnElement[Any]:
    """The lowest number that could be claimed, of the job in the enclosing query."""
    other = aliased(Chunk)
    first_open = select(func.min(other.number)).where(other.job_id == Job.id, ~other.done).correlate(Job)
    lowest = first_open.scalar_subquery()
    ready = or_(Chunk.number == lowest, and_(Chunk.number < Job.part_count, ~Chunk.gathers))
    free = and_(Chunk.job_id == Job.id, ~Chunk.done, Chunk.lease_until_s <= bindparam("now_s"), ready)
    query = select(func.min(Chunk.number)).where(free, Chunk.number < lowest + bindparam("ahead"))
    return query.correlate(Job).scalar_subquery()


def _ours() -> ColumnElement[bool]:
    return and_(UNFINISHED, Job.version == VERSION)


class Need(NamedTuple):
    job_id: str
    effort: float


def _queue() -> Select[str, float]:
    """The jobs that have a chunk to claim.

    Young jobs come first, the smallest at their head. Workspaces take turns, and so do the older jobs within each.
    A portfolio takes its turns as one older job, and finishes its runs in order.
    """
    workspaces, places = (
        select(key.label("key"), func.max(Job.served_at_s).label("served_at_s"))
        .where(UNFINISHED)
        .group_by(key)
        .subquery()
        for key in (Job.workspace_id.expression, QUEUE_PLACE)
    )
    is_new = or_(Job.started_at.is_(None), Job.started_at > bindparam("young_since"))
    young = and_(Job.portfolio_id.is_(None), is_new)
    order = (young.desc(), workspaces.c.served_at_s, case((young, Job.effort), else_=places.c.served_at_s))
    waiting = (_ours(), Job.id.not_in(bindparam("but_for", expanding=True)), _next_free_chunk().is_not(None))
    query = select(Job.id, Job.effort).join(workspaces, workspaces.c.key == Job.workspace_id)
    query = query.join(places, places.c.key == QUEUE_PLACE).where(*waiting)
    return query.order_by(*order, Job.created_at)


# Building these takes longer than the database takes to answer them, and every chunk asks.
_NEXT_JOB = _queue().limit(1)
_JOB_AND_CHUNK = select(Job, _next_free_chunk()).where(Job.id == bindparam("job_id"))
_TOUCH = (
    update(Job)
    .where(Job.id == bindparam("job_id"), _ours())
    .values(parts_done=Job.parts_done)
    .returning(Job.id)
    .execution_options(synchronize_session=False)
)


def job_in_need(db: Session, but_for: Collection[str] = ()) -> Need | None:
    asked = {
        "now_s": clock_s(db),
        "ahead": MOST_PARTS_AHEAD,
        "young_since": utc_now() - _YOUNG,
        "but_for": list(but_for),
    }
    row = db.execute(_NEXT_JOB, asked).first()
    return Need(*row) if row else None


def queued_count(db: Session) -> int:
    """Of the jobs that have not been started."""
    return db.scalar(select(func.count()).where(_ours(), Job.status == "queued")) or 0


def ended_among(db: Session, job_ids: Collection[str]) -> set[str]:
    """Also those that have been removed, or have gone to another version."""
    return set(job_ids) - set(db.scalars(select(Job.id).where(Job.id.in_(job_ids), _ours())))


def _lock(db: Session, job_id: str) -> bool:
    """False if the job has ended, or has gone to another version."""
    return db.scalar(_TOUCH, {"job_id": job_id}) is not None


def _this_chunk(claim: Claim) -> ColumnElement[bool]:
    return and_(Chunk.job_id == claim.job_id, Chunk.number == claim.number, ~Chunk.done)


def _still_held(claim: Claim) -> ColumnElement[bool]:
    return and_(_this_chunk(claim), Chunk.attempts == claim.attempt, Chunk.lease_until_s > 0)


def claim_chunk(db: Session, settings: Settings, job_id: str) -> Claim | None:
    if not _lock(db, job_id):
        return None
    now_s = clock_s(db)
    job, number = db.execute(_JOB_AND_CHUNK, {"job_id": job_id, "now_s": now_s, "ahead": MOST_PARTS_AHEAD}).one()
    if number is None:
        return None
    chunk = db.get_one(Chunk, (job_id, number))
    if chunk.attempts >= settings.most_attempts:
        give_up(
            db, Claim(job_id, job.kind, number, chunk.attempts, job.part_count, job.effort), "its worker died or hung"
        )
        return None
    chunk.attempts, chunk.lease_until_s = chunk.attempts + 1, now_s + settings.lease_s
    job.status, job.served_at_s, job.started_at = "running", now_s, job.started_at or utc_now()
    db.commit()
    return Claim(job_id, job.kind, number, chunk.attempts, job.part_count, job.effort)


def renew_lease(db: Session, settings: Settings, claim: Claim) -> None:
    if _lock(db, claim.job_id):
        db.execute(update(Chunk).where(_still_held(claim)).values(lease_until_s=clock_s(db) + settings.lease_s))
    db.commit()


def release_chunk(db: Session, claim: Claim, *, count_attempt: bool) -> None:
    if _lock(db, claim.job_id):
        attempts = claim.attempt if count_attempt else claim.attempt - 1
        db.execute(update(Chunk).where(_still_held(claim)).values(lease_until_s=0, attempts=attempts))
    db.commit()


def fail_job(db: Session, job_id: str, *, code: str, message: str, problems: Sequence[Document] = ()) -> None:
    if _lock(db, job_id):
        end_job(db, job_id, "failed", {"code": code, "message": message, "problems": list(problems)})
    db.commit()


def give_up(db: Session, claim: Claim, reason: str) -> None:
    cure = f"The log has more under the id {claim.job_id}; check that the workers have enough memory."
    message = f"{claim.step.capitalize()} failed {claim.attempt} times, the last time because {reason}. {cure}"
    fail_job(db, claim.job_id, code="crashed", message=message)


def save_plan(db: Session, claim: Claim, part_count: int, gathering: Collection[int] = ()) -> None:
    if _lock(db, claim.job_id) and db.scalar(delete(Chunk).where(_this_chunk(claim)).returning(Chunk.job_id)):
        rows = [{"job_id": claim.job_id, "number": at, "gathers": at in gathering} for at in range(part_count + 1)]
        db.execute(insert(Chunk), rows)
        db.execute(update(Job).filter_by(id=claim.job_id).values(part_count=part_count))
    db.commit()


def save_part(db: Session, claim: Claim, output: bytes, gathered_from: int | None = None) -> None:
    save = update(Chunk).where(_this_chunk(claim)).values(done=True, output=output).returning(Chunk.job_id)
    if _lock(db, claim.job_id) and db.scalar(save):
        db.execute(update(Job).filter_by(id=claim.job_id).values(parts_done=Job.parts_done + 1))
        if gathered_from is not None:
            db.execute(_drop_parts(claim.job_id, gathered_from, claim.number))
    db.commit()


def save_progress(db: Session, claim: Claim, progress: bytes) -> None:
    """Hand back the last chunk unfinished, with what it has found so far."""
    if _lock(db, claim.job_id):
        db.execute(update(Chunk).where(_still_held(claim)).values(output=progress, lease_until_s=0, attempts=0))
    db.commit()


def _drop_parts(job_id: str, first: int, stop: int) -> Delete:
    return delete(Chunk).where(Chunk.job_id == job_id, Chunk.number >= first, Chunk.number < stop)


def outputs_in_order(db: Session, job_id: str, first: int = 0, last: int | None = None) -> dict[int, bytes]:
    """Of the parts up to the first unfinished one. One that others were folded or gathered into stands for them."""
    other = aliased(Chunk)
    first_open = select(func.min(other.number)).where(other.job_id == job_id, ~other.done).scalar_subquery()
    # One statement, so that a fold by another worker is seen whole or not at all.
    query = select(Chunk.number, Chunk.output).where(Chunk.job_id == job_id, Chunk.output.is_not(None))
    query = query.where(Chunk.number.between(first, first_open), true() if last is None else Chunk.number <= last)
    return {row.number: row.output for row in db.execute(query.order_by(Chunk.number))}


def fold_leading_parts(
    db: Session, job_id: str, fold: Callable[[Sequence[bytes]], bytes], first: int = 0, last: int | None = None
) -> None:
    """Replace the leading outputs from `first` to `last` by their merger."""
    outputs = outputs_in_order(db, job_id, first, last)
    db.rollback()
    if len(outputs) < 2:
        return
    merged, last = fold(list(outputs.values())), max(outputs)
    earlier = _drop_parts(job_id, first, last).returning(Chunk.number)
    if _lock(db, job_id) and len(db.scalars(earlier).all()) == len(outputs) - 1:  # else another worker was quicker
        db.execute(update(Chunk).filter_by(job_id=job_id, number=last).values(output=merged))
        db.commit()


def save_result(db: Session, claim: Claim, content: bytes, record: Callable[[Session], None]) -> bool:
    saved = _lock(db, claim.job_id) and end_job(db, claim.job_id, "done")
    if saved:
        db.add(JobDocument(job_id=claim.job_id, name="result", content=content))
        record(db)
    db.commit()
    return saved
