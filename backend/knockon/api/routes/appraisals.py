"""Critical equipment, and measures: their ranking, the best set for a budget, and that set as a plant."""

from __future__ import annotations

from contextlib import suppress
from typing import Annotated

from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import Field

from knockon.api.access import make_router
from knockon.api.dependencies import CurrentCaller, Db
from knockon.api.routes.plants import StoredPlant, stored_plant
from knockon.api.shapes import AS_GIVEN, JobState
from knockon.api.study_jobs import ChosenStudy, StudyChoice, Submission, Submitting, add_job_routes, find_job
from knockon.engine.results.decisions import Appraisal, Criticality
from knockon.store import hazards, plants
from knockon.store.appraisals import stored_appraisal
from knockon.store.errors import NotFound
from knockon.store.jobs import records
from knockon.store.tables import Document
from knockon.study.base import Name, Part
from knockon.study.decisions import MOST_MEASURES, AppraisalRequest, Measure, PairedRequest
from knockon.study.errors import InputError, suggest
from knockon.study.study import PlantStudy, Study
from knockon.study.validation import validate
from knockon.version import VERSION

router = make_router("decisions")

_RECENT_APPRAISALS = 5


class NewCriticality(PairedRequest, StudyChoice):
    pass


class NewAppraisal(AppraisalRequest, StudyChoice):
    pass


class NewVariant(Part):
    name: Name | None = None
    measure_ids: Annotated[list[str], Field(min_length=1, max_length=MOST_MEASURES)] | None = None
    """Which of the appraised measures to take, or single items of them; by default, the proposed set."""


def _check_samples(body: PairedRequest, submission: Submission) -> None:
    if (body.samples or 0) > (most := submission.settings.most_samples):
        raise InputError.at("samples", f"is {body.samples:,}: this server takes at most {most:,}")


@router.post("/criticalities", status_code=202)
def start_criticality(body: NewCriticality, submission: Submitting) -> JobState:
    """Queue a ranking of the items by what would be gained if each could not fail."""
    from knockon.engine.analyses.decisions.baseline import with_paired_samples  # numba is slow to load

    chosen = submission.choose(body)
    _check_samples(body, submission)
    with_paired_samples(chosen.study, body.samples)
    return submission.submit("criticality", body, chosen)


add_job_routes(router, "criticality", "criticalities")


@router.get("/criticalities/{job_id}/results", response_model=Criticality)
def get_criticality_results(job_id: str, db: Db, caller: CurrentCaller) -> Response:
    job = find_job(db, caller, "criticality", job_id)
    return Response(records.result_json(db, job), media_type="application/json")


def _known_gains(submission: Submission, chosen: ChosenStudy, samples: int | None) -> Document:
    """What a recent appraisal of the same study found, so that a new budget or cost need not wait for it again."""
    if chosen.plant is None:
        return {}
    db, workspace_id = submission.db, submission.caller.workspace_id
    recent, _ = records.list_jobs(
        db, workspace_id=workspace_id, kind="appraisal", plant_id=chosen.plant.id, limit=_RECENT_APPRAISALS, offset=0
    )
    for job in recent:
        if job.status == "done" and job.version == VERSION:
            earlier = records.request_document(db, job.id)
            if earlier["study"] == chosen.study.document() and earlier["asked"].get("samples") == samples:
                return records.result_document(db, job)["alone"]
    return {}


@router.post("/appraisals", status_code=202)
def start_appraisal(body: NewAppraisal, submission: Submitting) -> JobState:
    """Queue a ranking of measures by benefit over cost, with a verdict and a set: within the `budget`, if any."""
    from knockon.engine.analyses.decisions.candidates import check_request

    body = body.model_copy(update={"grouped": bool(body.grouped)})  # programs written for 0.1.0 know no groups
    chosen = submission.choose(body)
    _check_samples(body, submission)
    submission.turn.compute(lambda: check_request(chosen.study, body))
    return submission.submit("appraisal", body, chosen, alone=_known_gains(submission, chosen, body.samples))


add_job_routes(router, "appraisal", "appraisals")


@router.get("/appraisals/{job_id}/results", response_model=Appraisal)
def get_appraisal_results(job_id: str, db: Db, caller: CurrentCaller) -> JSONResponse:
    return JSONResponse(stored_appraisal(db, find_job(db, caller, "appraisal", job_id)).document())


def _chosen_measures(appraisal: Appraisal, ids: list[str] | None) -> list[Measure]:
    by_id = {each.id: each for ranked in appraisal.measures for each in (ranked.measure, *ranked.measure.parts)}
    ids = ids or (appraisal.chosen.measure_ids if appraisal.chosen else [])
    if not ids:
        raise InputError.at("measure_ids", "is missing, and this appraisal proposes none: name the measures to take")
    for at, name in enumerate(ids):
        if name not in by_id:
            raise InputError.at(f"measure_ids[{at}]", f"no measure here has this id: {suggest(name, by_id)}")
    grouped = {part.id for name in ids if by_id[name].items for part in by_id[name].parts}
    return [by_id[name] for name in dict.fromkeys(ids) if name not in grouped]


@router.post("/appraisals/{job_id}/variant", status_code=201, **AS_GIVEN)
def save_variant(job_id: str, db: Db, caller: CurrentCaller, body: NewVariant | None = None) -> StoredPlant:
    """Store the plant as it was appraised, with the measures taken, as a new plant."""
    from knockon.engine.analyses.decisions.measure_effects import MeasureEffects
    from knockon.study.notes import Notes
    from knockon.study.resolve import resolve

    body, job = body or NewVariant(), find_job(db, caller, "appraisal", job_id)
    appraisal = stored_appraisal(db, job)
    measures, request = _chosen_measures(appraisal, body.measure_ids), records.request_document(db, job.id)
    db.commit()  # no transaction stays open while the variant is worked out
    study = validate(Study, request["study"])
    document = MeasureEffects(study, resolve(study, Notes()), appraisal.horizon_days).study_with(measures).document()
    counted = f"{len(measures)} measure{'s' if len(measures) > 1 else ''}"
    document["plant"]["name"] = body.name or f"{study.plant.name[:170]} with {counted}"
    trigger, hazard_id, variant_of = document["trigger"], None, None
    # The plant or its hazard may have been deleted or changed since.
    with suppress(NotFound):
        variant_of = job.plant_id and plants.get_plant(db, workspace_id=caller.workspace_id, plant_id=job.plant_id).id
    with suppress(NotFound):
        hazard = hazards.get_hazard(db, workspace_id=caller.workspace_id, hazard_id=request["hazard_id"] or "")
        if validate(Study, document | {"trigger": hazards.trigger_document(db, hazard)}).trigger == study.trigger:
            trigger, hazard_id = None, hazard.id
    plant = plants.create_plant(
        db,
        workspace_id=caller.workspace_id,
        study=validate(PlantStudy, {key: part for key, part in document.items() if key in PlantStudy.model_fields}),
        hazard_id=hazard_id,
        trigger=trigger,
        variant_of=variant_of,
    )
    return stored_plant(db, plant)
