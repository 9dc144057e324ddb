"""Saved portfolios: made from stored plants or from a schedule of sites, run at once, and combined."""

from __future__ import annotations

from datetime import datetime
from typing import Annotated, Literal

from fastapi import Depends, Form, Response
from pydantic import Field
from sqlalchemy.orm import Session

from knockon.api.access import CHANGES_NOTHING, make_router
from knockon.api.dependencies import CurrentCaller, Db, JobRunner, Paging, ServerDatabase, ServerSettings, Upload
from knockon.api.downloads import FILE_RESPONSE
from knockon.api.import_options import describe_options, read_options
from knockon.api.routes import insurers
from knockon.api.routes.insurers import ExpectedAnnualLoss, LossFormat, PortfolioOfPlants, ReturnPeriods
from knockon.api.shapes import Listing
from knockon.api.turns import Turn
from knockon.formats.sites.options import SitesOptions, SitesPreview
from knockon.formats.sites.reading import preview_sites
from knockon.store import plants, portfolios
from knockon.store.errors import Conflict
from knockon.store.portfolios import MOST_PLANTS, Site, SiteState
from knockon.store.tables import Portfolio
from knockon.study.base import Name, Part, Place
from knockon.study.notes import Output, name_some
from knockon.study.study import PlantStudy
from knockon.study.validation import validate

router = make_router("insurers")

Options = Annotated[str, Form(description=describe_options(SitesOptions))]


class PortfolioContent(Part):
    name: Name
    plant_ids: list[Name] = Field(min_length=1, max_length=MOST_PLANTS)


class PortfolioHeading(Output):
    id: str
    name: str
    created_at: datetime
    updated_at: datetime


class PortfolioSite(Output):
    plant_id: str
    name: str
    origin: Place | None
    state: SiteState
    """out_of_date: the plant, its hazard or Knockon's version has changed since its latest annual run."""
    run_id: str | None
    """That run."""
    error: str | None
    """Why it failed."""
    layout_is_assumed: bool
    lacks_range: bool
    """Its figures have no range, and so neither has the portfolio until it is run."""


class StoredPortfolio(PortfolioHeading):
    status: Literal["running", "done", "out_of_date"]
    """done: every site is current."""
    progress: float
    """Of the runs that were last started, from 0 to 1."""
    sites: list[PortfolioSite]
    warnings: list[str]
    """Also those of the import, in its answer."""


def _portfolio(portfolio_id: str, db: Db, caller: CurrentCaller) -> Portfolio:
    return portfolios.get_portfolio(db, workspace_id=caller.workspace_id, portfolio_id=portfolio_id)


PortfolioInPath = Annotated[Portfolio, Depends(_portfolio)]


def _site(site: Site) -> PortfolioSite:
    plant, error = site.plant, site.job.error if site.job and site.state == "failed" else None
    return PortfolioSite(
        plant_id=plant.id,
        name=plant.name,
        origin=None if plant.lon is None or plant.lat is None else Place(lon=plant.lon, lat=plant.lat),
        state=site.state,
        run_id=site.figures.id if site.figures else None,
        error=error["message"] if error else None,
        lacks_range=site.lacks_range,
        layout_is_assumed=any(each["field"] == "x_m" for each in plant.study["plant"].get("assumed", ())),
    )


def _stored(db: Session, portfolio: Portfolio) -> StoredPortfolio:
    members = portfolios.plants_of(db, portfolio)
    sites = portfolios.sites_of(db, portfolio, members)
    states = {site.state for site in sites}
    started = [site.job.progress if site.state == "running" else 1 for site in sites if site.job]
    deleted = [plant.name for plant in members if plant.deleted_at]
    return StoredPortfolio(
        **{key: getattr(portfolio, key) for key in PortfolioHeading.model_fields},
        status="running" if "running" in states else "done" if states == {"current"} else "out_of_date",
        progress=sum(started) / len(started) if started else float(states == {"current"}),
        sites=[_site(site) for site in sites],
        warnings=[f"Left out, since they have been deleted: {name_some(deleted)}."] if deleted else [],
    )


@router.get("/portfolios")
def list_portfolios(db: Db, caller: CurrentCaller, page: Paging) -> Listing[PortfolioHeading]:
    """The workspace's portfolios, last changed first."""
    found, total = portfolios.list_portfolios(
        db, workspace_id=caller.workspace_id, limit=page.limit, offset=page.offset
    )
    return Listing(items=[PortfolioHeading.model_validate(each, from_attributes=True) for each in found], total=total)


@router.post("/portfolios", status_code=201)
def create_portfolio(body: PortfolioContent, db: Db, caller: CurrentCaller) -> StoredPortfolio:
    new = Portfolio(workspace_id=caller.workspace_id)
    return _stored(db, portfolios.save_portfolio(db, new, name=body.name, plant_ids=body.plant_ids))


@router.post("/imports/sites", openapi_extra=CHANGES_NOTHING)
def import_sites(file: Upload, turn: Turn, options: Options = "{}") -> SitesPreview:
    """How a schedule of sites or an Oasis OED location file reads. Store it with POST /schedules."""
    given = read_options(SitesOptions, options)
    return turn.compute(lambda: preview_sites(file.content, file.name, given))


@router.post("/schedules", status_code=201)
def import_portfolio(
    file: Upload, db: Db, caller: CurrentCaller, turn: Turn, options: Options = "{}"
) -> StoredPortfolio:
    """Store each site of a schedule as a plant, and all as a portfolio. With a question or a bad row, store nothing."""
    preview = import_sites(file, turn, options)
    preview.require_ready()
    studies = [(validate(PlantStudy, site.study), site.trigger) for site in preview.sites]
    ids = [
        plants.create_plant(db, workspace_id=caller.workspace_id, study=study, trigger=trigger).id
        for study, trigger in studies
    ]
    stored = create_portfolio(PortfolioContent(name=preview.name, plant_ids=ids), db, caller)
    stored.warnings += [*preview.warnings, *(f"{each.place}: {each.message}" for each in preview.findings)]
    stored.warnings += [f"Assumed: {each.value}. {each.reason}" for each in preview.assumptions if each.items is None]
    return stored


@router.get("/portfolios/{portfolio_id}")
def get_saved_portfolio(portfolio: PortfolioInPath, db: Db) -> StoredPortfolio:
    """The state of each site, and the progress of their runs."""
    return _stored(db, portfolio)


@router.put("/portfolios/{portfolio_id}")
def replace_portfolio(portfolio: PortfolioInPath, body: PortfolioContent, db: Db) -> StoredPortfolio:
    return _stored(db, portfolios.save_portfolio(db, portfolio, name=body.name, plant_ids=body.plant_ids))


@router.delete("/portfolios/{portfolio_id}", status_code=204)
def delete_portfolio(portfolio: PortfolioInPath, db: Db) -> None:
    """Its plants and their finished runs stay."""
    portfolios.delete_portfolio(db, portfolio)


@router.post("/portfolios/{portfolio_id}/runs", status_code=202)
def run_portfolio(
    portfolio: PortfolioInPath, db: Db, caller: CurrentCaller, settings: ServerSettings, runner: JobRunner
) -> StoredPortfolio:
    """Run every site that is out of date, lacks a range or was never run. Poll until the status is not running."""
    portfolios.run_out_of_date(db, settings, caller, portfolio, runner.wake)
    return _stored(db, portfolio)


@router.post("/portfolios/{portfolio_id}/cancel")
def cancel_portfolio_runs(portfolio: PortfolioInPath, db: Db) -> StoredPortfolio:
    portfolios.cancel_runs(db, portfolio)
    return _stored(db, portfolio)


def _with_figures(
    stored: StoredPortfolio, database: ServerDatabase, caller: CurrentCaller
) -> tuple[list[ExpectedAnnualLoss], list[str]]:
    """A loss that left sites out would pass for that of all, so it is refused."""
    if stored.status == "running":
        raise Conflict("not_done", "This portfolio is still running: ask again when its status is done.")
    if missing := [site.name for site in stored.sites if site.run_id is None]:
        cure = "give each a hazard and run the portfolio, or take them out of it"
        raise Conflict("no_annual_run", f"There are no annual figures for {name_some(missing)}: {cure}.")
    warnings = list(stored.warnings)
    if stale := [site.name for site in stored.sites if site.state != "current"]:
        warnings.append(f"The figures of {name_some(stale)} are out of date: run the portfolio again.")
    return [insurers.headline(database, caller.workspace_id, site.plant_id) for site in stored.sites], warnings


@router.get("/portfolios/{portfolio_id}/loss")
def get_portfolio_loss(
    portfolio: PortfolioInPath,
    db: Db,
    database: ServerDatabase,
    caller: CurrentCaller,
    turn: Turn,
    years: ReturnPeriods,
) -> PortfolioOfPlants:
    """The annual loss and the losses at return periods, with each site's part of the first and of the tail."""
    chosen, warnings = _with_figures(_stored(db, portfolio), database, caller)
    whole = insurers.get_portfolio(chosen, db, turn, years)
    whole.warnings[:0] = warnings
    return whole


@router.get("/portfolios/{portfolio_id}/export", **FILE_RESPONSE)
def export_saved_portfolio(
    portfolio: PortfolioInPath,
    db: Db,
    database: ServerDatabase,
    caller: CurrentCaller,
    turn: Turn,
    years: ReturnPeriods,
    file_format: LossFormat,
) -> Response:
    chosen, warnings = _with_figures(_stored(db, portfolio), database, caller)
    return insurers.portfolio_file(portfolio.name, chosen, db, turn, years, file_format, warnings)
