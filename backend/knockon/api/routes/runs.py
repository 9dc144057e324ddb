"""Starts runs, follows them, and gives their results."""

from __future__ import annotations

import logging
from typing import Annotated

from fastapi import Body, Query, Request, Response
from pydantic import Discriminator, Tag

from knockon.api.access import ADMINS_ONLY, make_router
from knockon.api.dependencies import CurrentCaller, Db, IdempotencyKey, JobRunner, Paging, RunInPath, ServerSettings
from knockon.api.shapes import AS_GIVEN, CriteriaQuery, Listing, RunSummary, StoredStudy, run_summary
from knockon.engine.results.run import Results
from knockon.figures.findings import Findings, findings
from knockon.store import plants, removing, runs
from knockon.store.appraisals import appraisal_for
from knockon.store.jobs import records
from knockon.store.logs import log_fields
from knockon.store.tables import Status
from knockon.study.study import Study

log = logging.getLogger(__name__)

router = make_router("runs")


def _form_of(body: object) -> str:
    return "StoredStudy" if isinstance(body, dict) and ("plant_id" in body or "hazard_id" in body) else "Study"


StudyOrStored = Annotated[
    Annotated[Study, Tag("Study")] | Annotated[StoredStudy, Tag("StoredStudy")], Discriminator(_form_of), Body()
]


@router.post("/runs", status_code=202)
def start_run(
    body: StudyOrStored,
    db: Db,
    caller: CurrentCaller,
    settings: ServerSettings,
    runner: JobRunner,
    request: Request,
    response: Response,
    idempotency_key: IdempotencyKey = None,
) -> RunSummary:
    """Queue a whole study, or a stored plant with a hazard or trigger. Follow it at the Location of the answer."""
    idempotency = records.Idempotency(idempotency_key, body.document()) if idempotency_key else None
    if earlier := records.earlier_job(db, caller, kind=runs.KIND, idempotency=idempotency):
        run = runs.get_run(db, workspace_id=caller.workspace_id, run_id=earlier.id)
    elif isinstance(body, StoredStudy):
        plant = plants.get_plant(db, workspace_id=caller.workspace_id, plant_id=body.plant_id)
        study, hazard_id = body.assemble(db, plant)
        run = runs.submit_run(
            db, settings, caller, study=study, plant=plant, hazard_id=hazard_id, idempotency=idempotency
        )
    else:
        run = runs.submit_run(db, settings, caller, study=body, idempotency=idempotency)
    with log_fields(run_id=run.id):
        log.info("run submitted again" if earlier else "run submitted")
    runner.wake()
    response.headers["Location"] = f"{request.url.path}/{run.id}"
    return run_summary(db, run)


@router.get("/runs")
def list_runs(
    db: Db,
    caller: CurrentCaller,
    page: Paging,
    plant_id: Annotated[str | None, Query(description="Only the runs of this plant.")] = None,
    status: Status | None = None,
) -> Listing[RunSummary]:
    """The workspace's runs, newest first."""
    found, total = runs.list_runs(
        db, workspace_id=caller.workspace_id, plant_id=plant_id, status=status, limit=page.limit, offset=page.offset
    )
    return Listing(items=[run_summary(db, run) for run in found], total=total)


@router.get("/runs/{run_id}")
def get_run(run: RunInPath, db: Db) -> RunSummary:
    """Its status and progress, and its headline figures once it is done."""
    return run_summary(db, run)


@router.get("/runs/{run_id}/results", response_model=Results)
def get_run_results(run: RunInPath, db: Db, request: Request) -> Response:
    """The same document as `knockon run --json` prints; 409 unless the run is done."""
    if "gzip" in request.headers.get("Accept-Encoding", ""):  # as they are stored
        headers = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
        return Response(records.result_gzip(db, run.job), headers=headers, media_type="application/json")
    return Response(records.result_json(db, run.job), media_type="application/json")


@router.get("/runs/{run_id}/findings")
def get_run_findings(run: RunInPath, db: Db, choice: Annotated[CriteriaQuery, Query()]) -> Findings:
    """Its results in words: headlines with their ranges, the verdicts, what to find out first, and the warnings."""
    return findings(runs.run_study(db, run), runs.run_results(db, run), choice.chosen(), appraisal_for(db, run))


@router.get("/runs/{run_id}/study", **AS_GIVEN)
def get_run_study(run: RunInPath, db: Db) -> Study:
    """The study as it was run, whatever has become of its plant."""
    return runs.run_study(db, run)


@router.delete("/runs/{run_id}", status_code=204, openapi_extra=ADMINS_ONLY)
def remove_run(run: RunInPath, db: Db) -> None:
    """Remove it for good, with its study and results. The run before it becomes its plant's latest."""
    removing.remove_job(db, run.job)


@router.post("/runs/{run_id}/cancel")
def cancel_run(run: RunInPath, db: Db) -> RunSummary:
    records.cancel_job(db, run.job)
    with log_fields(run_id=run.id):
        log.info("run cancelled")
    return run_summary(db, run)
