"""Runs a study at each point of a sweep, and tables the headline figures."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from knockon.engine.analyses.decisions.editing import pin_horizon
from knockon.engine.analyses.decisions.headlines import MONEY, headlines
from knockon.engine.analyses.decisions.sweep_points import (
    axes_of,
    naming_point,
    study_at,
    sweep_points,
    values_of_points,
)
from knockon.engine.results.decisions import SweepTable, SweptHeadline
from knockon.engine.results.run import Results
from knockon.engine.sampling.run import Prepared, prepare, run_prepared
from knockon.engine.threads import granting
from knockon.sizes import size_in_bytes
from knockon.study.decisions import SweepRequest
from knockon.study.study import Study
from knockon.study.validation import validate

_MOST_KEPT_BYTES = 200e6


class Sweep:
    """Its points are independent. Each one's study is made when it is wanted, and not kept."""

    def __init__(self, study: Study, request: SweepRequest) -> None:
        self.axes = axes_of(study, request)
        self.points = values_of_points(self.axes)
        self._study = study
        keeps_horizon = request.same_horizon or request.ready == "restoration_time"
        pins = keeps_horizon and all(each.recovery.horizon_days is None for _, each in sweep_points(study, self.axes))
        self._horizon_days = prepare(study).horizon_days if pins else None

    def study_at(self, point: int) -> Study:
        with naming_point(self.points[point]):
            study = study_at(self._study, self.points[point])
        if self._horizon_days is None:
            return study
        document = study.document()
        pin_horizon(document, study, self._horizon_days)
        return validate(Study, document)

    def prepared(self, point: int) -> Prepared:
        study = self.study_at(point)
        with naming_point(self.points[point]):
            return prepare(study)

    def run_all(self, threads: int | None = 1, on_progress: Callable[[float], None] | None = None) -> list[Results]:
        """Every point is prepared before any is run, so that a bad one stops all."""
        kept: dict[int, Prepared] = {}
        kept_bytes = 0
        for point in range(len(self.points)):
            prepared = self.prepared(point)
            kept_bytes += size_in_bytes(prepared)
            if kept_bytes <= _MOST_KEPT_BYTES:
                kept[point] = prepared
        return [self.run(at, threads, on_progress, kept.pop(at, None)) for at in range(len(self.points))]

    def run(
        self,
        part: int,
        threads: int | None = 1,
        on_progress: Callable[[float], None] | None = None,
        prepared: Prepared | None = None,
    ) -> Results:
        """`on_progress` is told the share of the whole sweep that is done, if the points are run in order."""
        prepared = prepared or self.prepared(part)
        with granting(threads):
            return run_prepared(prepared, on_progress and (lambda done: on_progress((part + done) / len(self.points))))

    def table(self, results: Sequence[Results]) -> SweepTable:
        figures, currencies = [headlines(each) for each in results], {each.currency for each in results}
        currency = results[0].currency if len(currencies) == 1 else None
        known = {key: figure for at_point in figures for key, figure in at_point.items()}
        rows = [
            SweptHeadline(
                key=key,
                label=figure.label,
                unit=figure.unit,
                estimates=[each[key].estimate if key in each else None for each in figures],
            )
            for key, figure in known.items()
            if currency or figure.unit not in MONEY
        ]
        warnings = [] if currency else ["The points differ in currency, so money is left out of the table."]
        return SweepTable(axes=self.axes, currency=currency, headlines=rows, warnings=warnings + _warnings(results))


def horizon_warning(results: Sequence[Results]) -> str | None:
    horizons = [each.resilience.horizon_days for each in results]
    if min(horizons) == max(horizons):
        return None
    return (
        f"The horizon runs from {min(horizons):,.0f} to {max(horizons):,.0f} days over the points, so their "
        "resilience indices cannot be compared. Give recovery.horizon_days, or ask for the same horizon."
    )


def _warnings(results: Sequence[Results]) -> list[str]:
    warnings = [moved] if (moved := horizon_warning(results)) else []
    for warning in dict.fromkeys(warning for each in results for warning in each.warnings):
        count = sum(warning in each.warnings for each in results)
        warnings.append(warning if count == len(results) else f"At {count} of {len(results)} points: {warning}")
    return warnings
