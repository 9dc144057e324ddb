"""Runs, replays, sweeps and zones of a study."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from knockon.engine.analyses.decisions.sweep import Sweep, horizon_warning
from knockon.engine.analyses.run import run_whole
from knockon.engine.analyses.zones.compute import compute_zones
from knockon.engine.sampling import replay as replaying
from knockon.engine.sampling.run import prepare
from knockon.study.decisions import SweepRequest
from knockon.study.errors import InputError
from knockon.study.reading import parse_json
from knockon.study.study import PlantStudy, Study
from knockon.study.validation import validate
from knockon.study.zones import ZoneRequest

StudySource = Mapping[str, Any] | str | os.PathLike[str]


def _document(study: StudySource) -> Any:
    return parse_json(Path(study).read_bytes()) if isinstance(study, str | os.PathLike) else study


def _read(study: StudySource) -> Study:
    return validate(Study, _document(study))


def _checked(threads: int | None) -> int | None:
    if threads is not None and threads < 1:
        raise InputError.at("threads", f"is {threads}: give at least 1")
    return threads


def run(
    study: StudySource, *, threads: int | None = None, on_progress: Callable[[float], None] | None = None
) -> dict[str, Any]:
    """Run a study, given as a mapping or as the path of its file, and return what `knockon run --json` prints.

    `threads` defaults to every core and does not change the results. `on_progress` is called with the share of the
    samples that is done. A bad study raises InputError.
    """
    return run_whole(_read(study), _checked(threads), on_progress).document()


def replay(study: StudySource, sample: int) -> dict[str, Any]:
    """One sample of a study as a timeline of events and repairs. The results' `scenarios` name samples to look at."""
    return replaying.replay(prepare(_read(study)), sample).model_dump(mode="json", exclude_none=True)


def _axis(field: str, values: Any) -> dict[str, Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError.at(f"vary[{field!r}]", "give a list of the values that it takes")
    return {"field": field, "values": [each.item() if isinstance(each, np.generic) else each for each in values]}


def sweep(
    study: StudySource,
    vary: Mapping[str, Iterable[Any]] | str,
    *,
    same_horizon: bool = False,
    threads: int | None = None,
    on_progress: Callable[[float], None] | None = None,
) -> list[dict[str, Any]]:
    """Run a study at several values of one or two fields, and return what `knockon sweep --json` prints.

    `vary` maps each field to its values, as in `{"recovery.crews": [1, 2, 4]}`, or names a ready sweep. Each point is
    `{"values", "results"}`. `same_horizon` keeps the study's own horizon where its default would move.
    """
    if not isinstance(vary, str | Mapping):
        raise InputError.at("vary", "give a mapping from each field to its values, or the name of a ready sweep")
    asked = {"ready": vary} if isinstance(vary, str) else {"vary": [_axis(*each) for each in vary.items()]}
    plan = Sweep(_read(study), validate(SweepRequest, asked | {"same_horizon": same_horizon}))
    results = plan.run_all(_checked(threads), on_progress)
    if warning := horizon_warning(results):
        warnings.warn(warning, stacklevel=2)
    return [{"values": values, "results": each.document()} for values, each in zip(plan.points, results, strict=True)]


def zones(study: StudySource, **request: Any) -> dict[str, Any]:
    """The zones of chosen fires, explosions and leaks, and what to do about them: what `POST /zones` answers.

    The study needs no trigger. `request` holds that route's fields, such as `burning=["T1"]` and
    `wind={"from_deg": 270}`.
    """
    if isinstance(document := _document(study), Mapping):
        document = {key: part for key, part in document.items() if key not in ("name", "trigger")}
    answer = compute_zones(validate(PlantStudy, document), validate(ZoneRequest, request))
    return answer.model_dump(mode="json", by_alias=True)
