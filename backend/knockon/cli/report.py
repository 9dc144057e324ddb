"""`knockon report`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from knockon.cli.files import naming, read_study
from knockon.cli.progress import showing_progress
from knockon.cli.run import StudyFile, Threads

Out = Annotated[Path, typer.Option("--output", "-o", metavar="FILE.html", help="The file to write.")]


def check_html_output(output: Path) -> None:
    from knockon.study.errors import InputError

    if output.suffix.lower() not in (".html", ".htm") or output.is_dir():
        raise InputError.at(str(output), "name a file that ends in .html; for a PDF, print that file from a browser")
    if not output.resolve().parent.is_dir():
        raise InputError.at(str(output), "is in a folder that does not exist: make it first")


Units = Annotated[Literal["si", "us"], typer.Option(help="us: feet, barrels, psi, mph and Btu/h/ft2.")]


def report(
    study_file: StudyFile, output: Out = Path("report.html"), threads: Threads = None, units: Units = "si"
) -> None:
    """Run a study and write its report: one HTML file, which any browser prints as a PDF."""
    study = read_study(study_file)
    check_html_output(output)
    with showing_progress("Sampling") as on_progress, naming(study_file):
        from knockon.engine.analyses.run import run_whole
        from knockon.figures.report.document import write_report

        page = write_report(study, run_whole(study, threads, on_progress), units)
    with naming(output):
        output.write_text(page, encoding="utf-8")
    print(f"Wrote {output}", file=sys.stderr)
