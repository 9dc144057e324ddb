"""`knockon run`."""

from __future__ import annotations

import gc
import json
from pathlib import Path
from typing import Annotated

import typer

from knockon.cli.criteria import CriteriaOption, read_criteria
from knockon.cli.files import naming, read_study
from knockon.cli.progress import showing_progress

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY.json", help="The study file.", show_default=False)]
Threads = Annotated[int | None, typer.Option(min=1, max=1024, help="Threads to use; every core by default.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print only the results, as JSON.")]


def run(
    study_file: StudyFile,
    as_json: AsJson = False,
    threads: Threads = None,
    ranges: Annotated[bool, typer.Option("--ranges", help="Give each figure its range, as the page does.")] = False,
    criteria: CriteriaOption = None,
    details: Annotated[bool, typer.Option("--details", help="Also print items, chains and every warning.")] = False,
    assumptions: Annotated[bool, typer.Option("--assumptions", help="Also print the assumptions and models.")] = False,
) -> None:
    """Run a study and print a summary that fits one screen."""
    gc.set_threshold(200_000)  # loading makes many objects and little garbage: this spares a tenth of a short run
    study, chosen = read_study(study_file), read_criteria(criteria)
    study = study.with_ranges() if ranges else study
    with showing_progress("Sampling") as on_progress, naming(study_file):
        from knockon.engine.analyses.run import run_whole

        results = run_whole(study, threads, on_progress)
    if as_json:
        print(json.dumps(results.document(), allow_nan=False))
    else:
        from knockon.cli.summary import print_summary

        print_summary(study, results, chosen, details=details, assumptions=assumptions)
    gc.freeze()  # or Python would walk them all once more on its way out
