"""Knockon from Python: plain JSON values in and out."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from knockon.engine.analyses.run import run_whole
from knockon.engine.sampling import replay as replaying
from knockon.engine.sampling.run import prepare
from knockon.study.errors import InputError
from knockon.study.reading import parse_study
from knockon.study.study import Study
from knockon.study.validation import validate

StudySource = Mapping[str, Any] | str | os.PathLike[str]


def _read(study: StudySource) -> Study:
    return parse_study(Path(study).read_bytes()) if isinstance(study, str | os.PathLike) else validate(Study, study)


def run(
    study: StudySource, *, threads: int | None = None, on_progress: Callable[[float], None] | None = None
) -> dict[str, Any]:
    """Run a study, given as a mapping or as the path of its file, and return what `knockon run --json` prints.

    `threads` defaults to every core and does not change the results. `on_progress` is called with the share of the
    samples that is done. A bad study raises InputError.
    """
    if threads is not None and threads < 1:
        raise InputError.at("threads", f"is {threads}: give at least 1")
    return run_whole(_read(study), threads, on_progress).document()


def replay(study: StudySource, sample: int) -> dict[str, Any]:
    """One sample of a study as a timeline of events and repairs. The results' `scenarios` name samples to look at."""
    return replaying.replay(prepare(_read(study)), sample).model_dump(mode="json", exclude_none=True)
