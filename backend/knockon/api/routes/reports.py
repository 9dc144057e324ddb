"""A finished run, as a report or beside another."""

from __future__ import annotations

from typing import Annotated, Literal

from fastapi import Query, Response
from fastapi.responses import JSONResponse

from knockon.api.access import make_router
from knockon.api.dependencies import CurrentCaller, Db, RunInPath
from knockon.api.downloads import FILE_RESPONSE, download
from knockon.api.shapes import CriteriaQuery
from knockon.api.turns import Turn
from knockon.engine.results.decisions import Comparison
from knockon.store import runs
from knockon.store.appraisals import appraisal_for
from knockon.store.tables import PlotPlan
from knockon.study.base import Name
from knockon.study.title_block import TitleBlock

router = make_router("decisions")


@router.get("/runs/{run_id}/comparison", response_model=Comparison)
def compare_runs(
    run: RunInPath,
    before_run_id: Annotated[str, Query(description="The run that changes are counted from.")],
    db: Db,
    caller: CurrentCaller,
    turn: Turn,
) -> JSONResponse:
    """What differs in the inputs, and how each headline figure and each item changes; 409 unless both are done."""
    from knockon.engine.analyses.decisions.compare import Run, compare  # numba is slow to load

    before = runs.get_run(db, workspace_id=caller.workspace_id, run_id=before_run_id)
    both = [Run(runs.run_study(db, each), runs.run_results(db, each)) for each in (before, run)]
    return turn.compute(lambda: JSONResponse(compare(*both).document()))


class ReportQuery(TitleBlock, CriteriaQuery, extra="ignore"):
    units: Literal["si", "us"] = "si"
    measures: bool = True
    """Whether the report holds an appraisal of measures, where there is one."""
    appraisal_id: Name | None = None
    """By default, the plant's newest appraisal that is of the same plant and hazard as the run."""


@router.get("/runs/{run_id}/report", **FILE_RESPONSE)
def get_report(run: RunInPath, db: Db, turn: Turn, asked: Annotated[ReportQuery, Query()]) -> Response:
    """One self-contained HTML file, as `knockon report` writes it, with the plant's present plot plan."""
    from knockon.figures.maps import Underlay
    from knockon.figures.report.document import write_report

    study, results = runs.run_study(db, run), runs.run_results(db, run)
    plan, underlay = db.get(PlotPlan, run.job.plant_id or ""), None
    if plan and plan.details["is_placed"]:
        underlay = Underlay(plan.picture, plan.details["corners_m"], plan.details["opacity"])
    appraisal = appraisal_for(db, run, asked.appraisal_id) if asked.measures else None
    page = turn.compute(
        lambda: write_report(
            study,
            results,
            asked.units,
            title_block=asked,
            criteria=asked.chosen(),
            appraisal=appraisal,
            plot_plan=underlay,
        )
    )
    return download(page.encode(), filename=f"{run.job.name} report.html", media_type="text/html; charset=utf-8")
