"""Annual loss and exceedance as plain tables, and as those of the Oasis Open Results Data standard (ORD)."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from knockon.engine.results.exceedance import Perspective, PlantLoss
from knockon.formats.table_writers import Value, write_csv, write_xlsx

Table = list[list[Value]]

_SAMPLED = 2  # ORD's SampleType
_FULL_UNCERTAINTY = 2  # ORD's EPCalc: the scatter of each event's loss is in the curve
_EP_TYPES = {1: "occurrence", 2: "occurrence_tail_mean", 3: "aggregate", 4: "aggregate_tail_mean"}


class LossReport(NamedTuple):
    currency: str
    whole: PlantLoss
    """One plant, or a portfolio under a name of its own."""
    parts: Sequence[PlantLoss]
    """The plants of a portfolio."""
    notes: Sequence[tuple[str, str]]
    """(topic, text): the runs behind the figures, the method and the warnings."""


def _perspectives(report: LossReport) -> Iterator[tuple[str, str, Perspective]]:
    for summary in (report.whole, *report.parts):
        yield summary.name, "ground_up", summary.ground_up
        if summary.gross is not None:
            yield summary.name, "gross", summary.gross


def _annual_table(report: LossReport) -> Table:
    rows: Table = [["name", "perspective", "currency", "annual_loss", "standard_error", "annual_sd"]]
    return rows + [
        [name, kind, report.currency, loss.annual_loss.mean, loss.annual_loss.se, loss.exceedance.annual_sd]
        for name, kind, loss in _perspectives(report)
    ]


def _return_period_table(report: LossReport) -> Table:
    rows: Table = [["name", "perspective", "currency", "annual_loss", "return_period_years", *_EP_TYPES.values()]]
    return rows + [
        [name, kind, report.currency, loss.annual_loss.mean, row.years, *(getattr(row, k) for k in _EP_TYPES.values())]
        for name, kind, loss in _perspectives(report)
        for row in loss.exceedance.return_periods
    ]


def _curve_table(report: LossReport) -> Table:
    columns = ["loss", "annual_rate", "occurrence_probability", "aggregate_probability"]
    rows: Table = [["name", "perspective", "currency", *columns]]
    return rows + [
        [name, kind, report.currency, *point]
        for name, kind, loss in _perspectives(report)
        for point in zip(*(getattr(loss.exceedance, column) for column in columns), strict=True)
    ]


def _range_table(report: LossReport) -> Table:
    rows: Table = [["name", "perspective", "currency", "figure", "return_period_years", "p5", "p50", "p95", "mean"]]
    for name, kind, loss in _perspectives(report):
        if (doubt := loss.uncertainty) and doubt.annual_loss:
            rows.append([name, kind, report.currency, "annual_loss", None, *dict(doubt.annual_loss).values()])
            rows += [
                [name, kind, report.currency, basis, each.years, *dict(ends).values()]
                for basis in ("occurrence", "aggregate")
                for each in doubt.return_periods or ()
                if (ends := getattr(each, basis))
            ]
    return rows


def _notes_table(report: LossReport) -> Table:
    return [[topic, text] for topic, text in [("topic", "text"), *report.notes]]


def loss_csv(report: LossReport) -> bytes:
    return write_csv(_return_period_table(report))


def loss_xlsx(report: LossReport) -> bytes:
    return write_xlsx(
        {
            "Annual loss": _annual_table(report),
            "Return periods": _return_period_table(report),
            "Curves": _curve_table(report),
            "Notes": _notes_table(report),
        }
        | ({"Ranges": ranges} if len(ranges := _range_table(report)) > 1 else {})
    )


def _alt(losses: Sequence[Perspective]) -> Table:
    rows: Table = [["SummaryId", "SampleType", "MeanLoss", "SDLoss"]]
    return rows + [
        [summary_id, _SAMPLED, loss.annual_loss.mean, loss.exceedance.annual_sd]
        for summary_id, loss in enumerate(losses, start=1)
    ]


def _ept(losses: Sequence[Perspective]) -> Table:
    rows: Table = [["SummaryId", "EPCalc", "EPType", "ReturnPeriod", "Loss"]]
    return rows + [
        [summary_id, _FULL_UNCERTAINTY, ep_type, row.years, getattr(row, measure)]
        for summary_id, loss in enumerate(losses, start=1)
        for ep_type, measure in _EP_TYPES.items()
        for row in sorted(loss.exceedance.return_periods, key=lambda row: -row.years)
    ]


def ord_archive(report: LossReport) -> bytes:
    """A zip of ALT and EPT files under Oasis's names: gul is ground-up and il gross; S1 the whole and S2 each plant."""
    tables = {"notes.csv": _notes_table(report)}
    if len(ranges := _range_table(report)) > 1:
        tables["ranges.csv"] = ranges
    for level, summaries in (("S1", [report.whole]), ("S2", report.parts)):
        perspectives = {"gul": [summary.ground_up for summary in summaries]}
        if report.whole.gross is not None:
            perspectives["il"] = [summary.gross or summary.ground_up for summary in summaries]
        names: Table = [[at, summary.name, report.currency] for at, summary in enumerate(summaries, start=1)]
        for prefix, losses in perspectives.items():
            if losses:
                tables[f"{prefix}_{level}_palt.csv"] = _alt(losses)
                tables[f"{prefix}_{level}_ept.csv"] = _ept(losses)
                tables[f"{prefix}_{level}_summary-info.csv"] = [["summary_id", "name", "currency"], *names]
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, table in sorted(tables.items()):
            archive.writestr(zipfile.ZipInfo(name), write_csv(table, mark=False), zipfile.ZIP_DEFLATED)
    return out.getvalue()
