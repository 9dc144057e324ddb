"""The results as tables for a spreadsheet. Each estimate has its standard error beside it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Literal

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.exceedance import Exceedance
from knockon.engine.results.run import Loss, Results
from knockon.formats.table_writers import XLSX_TYPE, File, TableFormat, Value, write_table, write_xlsx
from knockon.study.errors import InputError

TableName = Literal[
    "summary",
    "equipment",
    "recovery",
    "scenarios",
    "exceedance",
    "return-periods",
    "hazard",
    "shaking",
    "fn-curve",
    "assumptions",
]
Record = dict[str, Value]


def write_results(results: Results, kind: TableFormat, table: str | None = None) -> File:
    """One table; or, where none is named, all of them as XLSX and the equipment's as CSV."""
    tables = {name: list(records(results)) for name, records in _TABLES.items()}
    present = {name: _rows(records) for name, records in tables.items() if records}
    if table is None and kind == "xlsx":
        return File(write_xlsx({_title(name): rows for name, rows in present.items()}), "xlsx", XLSX_TYPE)
    name = table or "equipment"
    if name not in present:
        raise InputError.at("table", f"these results have no {name} table: use one of {', '.join(present)}")
    return write_table(_title(name), present[name], kind)


def _title(name: str) -> str:
    return "F-N curve" if name == "fn-curve" else name.replace("-", " ").capitalize()


def _rows(records: list[Record]) -> list[list[Value]]:
    header = list(dict.fromkeys(key for record in records for key in record))
    filled = [key for key in header if any(record.get(key) is not None for record in records)]
    return [list(filled), *([record.get(key) for key in filled] for record in records)]


def _pair(name: str, estimate: Estimate | None) -> Record:
    return {name: estimate.mean if estimate else None, f"{name}, standard error": estimate.se if estimate else None}


def _figure(name: str, value: Estimate | Value, unit: str = "") -> Record:
    mean, se = (value.mean, value.se) if isinstance(value, Estimate) else (value, None)
    return {"Figure": name, "Value": mean, "Standard error": se, "Unit": unit}


def _losses(title: str, loss: Loss, unit: str) -> Iterator[Record]:
    parts = {
        "direct": loss.direct,
        "interruption": loss.interruption,
        "lost product": loss.product,
        "total": loss.total,
        "part of the total due to escalation": loss.domino,
        "paid by the policy": loss.gross,
    }
    yield from (_figure(f"{title}: {name}", part, unit) for name, part in parts.items() if part)


def _period(results: Results) -> str:
    return f" in {results.hazard.exposure_years:g} years" if results.hazard else ""


def _summary(results: Results) -> Iterator[Record]:
    period, resilience = _period(results), results.resilience
    yield _figure("Study", results.name)
    if results.hazard:
        yield _figure(
            "Figures that are not yearly are for the strongest shaking in", results.hazard.exposure_years, "years"
        )
    yield _figure("Resilience index", resilience.index)
    yield _figure("Horizon", resilience.horizon_days, "days")
    yield _figure("Capacity left after the fires", resilience.residual_capacity, "share")
    yield _figure("Time to full recovery", resilience.recovery_days, "days")
    yield _figure(f"Chance of no damage{period}", results.no_damage)
    yield from _losses(f"Loss{period}", results.loss, results.currency)
    if results.annual:
        yield from _losses("Expected annual loss", results.annual.loss, f"{results.currency} a year")
        yield _figure("Damaging events", results.annual.damage_rate, "a year")
        if results.annual.deaths:
            yield _figure("Expected deaths", results.annual.deaths, "a year")
    if results.people and results.people.deaths:
        yield _figure("Expected deaths, given the trigger", results.people.deaths)
    yield _figure("Samples", results.provenance.samples)
    yield _figure("Seed", str(results.provenance.seed))
    yield _figure("Defaults", results.provenance.defaults)
    yield _figure("Knockon version", results.provenance.version)
    yield from (_figure("Warning", warning) for warning in results.warnings)


def _equipment(results: Results) -> Iterator[Record]:
    period, money = _period(results), results.currency
    for name, item in results.equipment.items():
        record: Record = {"Id": name}
        chances = {
            "direct damage": item.direct,
            "domino damage": item.domino,
            "damage": item.damaged,
            "fire": item.fire,
            "explosion": item.explosion,
        }
        for what, chance in chances.items():
            record |= _pair(f"Chance of {what}{period}", chance)
        record |= _pair("Time to fire (min)", item.fire_time_min) | _pair(f"Loss{period} ({money})", item.loss)
        if results.annual and (yearly := results.annual.equipment.get(name)):
            record |= _pair("Times damaged a year", yearly.damaged) | _pair("Fires a year", yearly.fire)
            record |= _pair(f"Annual loss ({money})", yearly.loss) | {"Share of annual loss": yearly.loss_share}
        yield record


def _recovery(results: Results) -> Iterator[Record]:
    curve = results.resilience.curve
    columns = {"Day": curve.days, "Mean performance": curve.mean, "Mean performance, standard error": curve.se}
    columns |= {f"Percentile {level}": getattr(curve, f"p{level}") for level in (10, 20, 50, 80, 90)}
    return _across(columns)


def _across(columns: dict[str, list[float]]) -> Iterator[Record]:
    return (dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True))


def _scenarios(results: Results) -> Iterator[Record]:
    for chain in results.scenarios:
        chance = _pair(f"Chance{_period(results)}", chain.probability) | _pair("Times a year", chain.annual_rate)
        yield {"Chain of damage": chain.name} | chance | {"Sample that replays it": chain.sample}


def _exceedance(results: Results) -> Iterator[Record]:
    for basis, curve in _loss_curves(results).items():
        columns = {
            f"Loss ({results.currency})": curve.loss,
            "Events a year with a greater loss": curve.annual_rate,
            "Chance in a year of a greater event loss (OEP)": curve.occurrence_probability,
            "Chance of a greater loss in a year (AEP)": curve.aggregate_probability,
        }
        yield from ({"Basis": basis, **record} for record in _across(columns))


def _loss_curves(results: Results) -> dict[str, Exceedance]:
    annual = results.annual
    curves = {"ground-up": annual.exceedance, "gross": annual.gross_exceedance} if annual else {}
    return {basis: curve for basis, curve in curves.items() if curve}


def _return_periods(results: Results) -> Iterator[Record]:
    money = results.currency
    for basis, curve in _loss_curves(results).items():
        for loss in curve.return_periods:
            yield {
                "Basis": basis,
                "Return period (years)": loss.years,
                f"Largest event loss, OEP ({money})": loss.occurrence,
                f"OEP tail mean ({money})": loss.occurrence_tail_mean,
                f"Loss in the year, AEP ({money})": loss.aggregate,
                f"AEP tail mean ({money})": loss.aggregate_tail_mean,
                f"OEP standard error ({money})": loss.occurrence_se,
                f"OEP tail mean standard error ({money})": loss.occurrence_tail_mean_se,
                f"AEP standard error ({money})": loss.aggregate_se,
                f"AEP tail mean standard error ({money})": loss.aggregate_tail_mean_se,
            }


def _hazard(results: Results) -> Iterator[Record]:
    if hazard := results.hazard:
        by_source = {f"Rate from {name}": source.annual_rate for name, source in (hazard.sources or {}).items()}
        yield from _across({"PGA (g)": hazard.pga_g, "Annual rate of exceedance": hazard.annual_rate} | by_source)


def _shaking(results: Results) -> Iterator[Record]:
    for band in results.by_pga or []:
        record: Record = {"From PGA (g)": band.from_g, "To PGA (g)": band.to_g, "Times a year": band.annual_rate}
        record |= _pair("Chance of no damage", band.no_damage) | _pair("Resilience index", band.resilience)
        yield record | _pair(f"Loss ({results.currency})", band.loss) | {"Share of annual loss": band.annual_loss_share}


def _fn_curve(results: Results) -> Iterator[Record]:
    for section, title in ((results.annual, "Times a year"), (results.people, "Chance, given the trigger")):
        if section and section.fn_curve:
            yield from _across({"Deaths, at least": section.fn_curve.deaths, title: section.fn_curve.frequency})


def _assumptions(results: Results) -> Iterator[Record]:
    for entry in results.assumptions:
        for item, value in (entry.items or {"": entry.value}).items():
            plain = value if isinstance(value, str | int | float) and not isinstance(value, bool) else json.dumps(value)
            yield {"Field": entry.field, "Item": item, "Assumed value": plain, "Reason": entry.reason}


_TABLES: dict[str, Callable[[Results], Iterator[Record]]] = {
    "summary": _summary,
    "equipment": _equipment,
    "recovery": _recovery,
    "scenarios": _scenarios,
    "exceedance": _exceedance,
    "return-periods": _return_periods,
    "hazard": _hazard,
    "shaking": _shaking,
    "fn-curve": _fn_curve,
    "assumptions": _assumptions,
}
