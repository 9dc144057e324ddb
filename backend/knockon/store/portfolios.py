"""Saved portfolios: named lists of plants, which are run together."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Row, delete, insert, select
from sqlalchemy.orm import Session, undefer

from knockon.store import plants, runs
from knockon.store.accounts import Caller
from knockon.store.database import paged
from knockon.store.errors import NotFound
from knockon.store.jobs import records
from knockon.store.settings import Settings
from knockon.store.tables import Document, Job, Plant, Portfolio, PortfolioPlant, utc_now
from knockon.study.errors import InputError, Problem
from knockon.study.study import Study
from knockon.version import VERSION

MOST_PLANTS = 1000

SiteState = Literal["current", "out_of_date", "not_run", "running", "failed", "no_hazard"]


@dataclass(frozen=True)
class Site:
    plant: Plant
    figures: Row[Any] | None
    """Of its latest run with annual figures."""
    job: Job | None
    """Its part in the portfolio's last run."""

    @property
    def has_own_hazard(self) -> bool:
        """Whether the trigger that was last chosen for it gives annual figures."""
        if (trigger := self.plant.trigger) is None:
            return self.plant.hazard_id is not None
        return trigger["kind"] == "faults" or trigger.get("annual_rate") is not None

    @property
    def ranges_asked(self) -> Document:
        """As in the page: ranges, unless the plant has its own `uncertainty` or says null."""
        return {} if "uncertainty" in self.plant.study else {"uncertainty": {}}

    @property
    def lacks_range(self) -> bool:
        """Whether its figures have no range, and would get one from another run."""
        if self.figures is None or self.plant.study.get("uncertainty", {}) is None:
            return False
        return not (self.figures.annual_doubts or {}).get("total_range")

    @property
    def state(self) -> SiteState:
        figures, status = self.figures, self.job.status if self.job else None
        if status in ("queued", "running"):
            return "running"
        if figures and not (figures.plant_changed or figures.hazard_changed) and figures.version == VERSION:
            return "current"
        if status == "failed":
            return "failed"
        return "out_of_date" if figures else "not_run" if self.has_own_hazard else "no_hazard"

    @property
    def is_due(self) -> bool:
        return self.state in ("out_of_date", "not_run", "failed") or (self.state == "current" and self.lacks_range)


def get_portfolio(db: Session, *, workspace_id: str, portfolio_id: str) -> Portfolio:
    portfolio = db.scalar(select(Portfolio).filter_by(id=portfolio_id, workspace_id=workspace_id))
    if portfolio is None:
        raise NotFound(f"No portfolio has the id {portfolio_id!r}: take one from the list of portfolios.")
    return portfolio


def list_portfolios(db: Session, *, workspace_id: str, limit: int, offset: int) -> tuple[Sequence[Portfolio], int]:
    query = select(Portfolio).filter_by(workspace_id=workspace_id).order_by(Portfolio.updated_at.desc(), Portfolio.id)
    return paged(db, query, limit=limit, offset=offset)


def save_portfolio(db: Session, portfolio: Portfolio, *, name: str, plant_ids: Sequence[str]) -> Portfolio:
    if len(set(plant_ids)) < len(plant_ids):
        raise InputError.at("plant_ids", "names a plant twice, which would count its loss twice: name each once")
    for plant_id in plant_ids:
        plants.get_plant(db, workspace_id=portfolio.workspace_id, plant_id=plant_id)
    portfolio.name, portfolio.updated_at = name, utc_now()
    db.add(portfolio)
    db.flush()
    db.execute(delete(PortfolioPlant).filter_by(portfolio_id=portfolio.id))
    rows = [{"portfolio_id": portfolio.id, "plant_id": each, "position": at} for at, each in enumerate(plant_ids)]
    db.execute(insert(PortfolioPlant), rows)
    db.commit()
    return portfolio


def delete_portfolio(db: Session, portfolio: Portfolio) -> None:
    cancel_runs(db, portfolio)
    db.delete(portfolio)
    db.commit()


def plants_of(db: Session, portfolio: Portfolio) -> Sequence[Plant]:
    """Also those that have been deleted since."""
    query = select(Plant).join(PortfolioPlant).where(PortfolioPlant.portfolio_id == portfolio.id)
    return db.scalars(
        query.options(undefer(Plant.trigger), undefer(Plant.study)).order_by(PortfolioPlant.position)
    ).all()


def sites_of(db: Session, portfolio: Portfolio, members: Sequence[Plant]) -> list[Site]:
    # Jobs first: one that ends between the two questions then still shows as running, and never as not run.
    query = select(Job).where(Job.portfolio_id == portfolio.id, Job.created_at >= (portfolio.run_at or utc_now()))
    jobs = {job.plant_id: job for job in db.scalars(query.order_by(Job.created_at))}
    standing = [plant for plant in members if not plant.deleted_at]
    figures = runs.latest_annual_figures_of(db, [plant.id for plant in standing])
    return [Site(plant, figures.get(plant.id), jobs.get(plant.id)) for plant in standing]


def _study_of(db: Session, site: Site) -> tuple[Study, str | None]:
    """With its own hazard, or else with that of its latest annual run."""
    chosen: dict[str, Any] = {"overrides": site.ranges_asked}
    if not site.has_own_hazard and site.figures:
        run = site.figures
        try:
            return runs.study_of_plant(db, site.plant, hazard_id=run.hazard_id or "", **chosen)
        except NotFound:
            chosen["trigger"] = records.request_document(db, run.id)["trigger"]
    return runs.study_of_plant(db, site.plant, **chosen)


def run_out_of_date(
    db: Session, settings: Settings, caller: Caller, portfolio: Portfolio, wake: Callable[[], None]
) -> None:
    """Queue a run of each plant that needs one. Those that cannot be run are refused after the others are queued."""
    sites = sites_of(db, portfolio, plants_of(db, portfolio))
    due = [site for site in sites if site.is_due]
    if due and not any(site.state == "running" for site in sites):
        portfolio.run_at = utc_now()
    problems = []
    for site in due:
        try:
            study, hazard_id = _study_of(db, site)
            runs.submit_run(
                db, settings, caller, study=study, plant=site.plant, hazard_id=hazard_id, portfolio_id=portfolio.id
            )
        except InputError as error:
            problems += [Problem(each.field, f"of {site.plant.name!r}: {each.message}") for each in error.problems]
    wake()
    if problems:
        raise InputError(problems)


def cancel_runs(db: Session, portfolio: Portfolio) -> None:
    for job_id in db.scalars(select(Job.id).where(Job.portfolio_id == portfolio.id, records.UNFINISHED)).all():
        records.end_job(db, job_id, "cancelled")
    db.commit()
