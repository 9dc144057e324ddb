"""`knockon report`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from knockon.cli.criteria import CriteriaOption, read_criteria
from knockon.cli.files import naming, read_study
from knockon.cli.import_files import option
from knockon.cli.progress import showing_progress
from knockon.cli.run import StudyFile, Threads

if TYPE_CHECKING:
    from knockon.engine.results.decisions import Appraisal
    from knockon.study.decisions import AppraisalRequest
    from knockon.study.study import Study
    from knockon.study.title_block import TitleBlock

Out = Annotated[Path, typer.Option("--output", "-o", metavar="FILE.html", help="The file to write.")]


def check_html_output(output: Path) -> None:
    from knockon.study.errors import InputError

    if output.suffix.lower() not in (".html", ".htm") or output.is_dir():
        raise InputError.at(str(output), "name a file that ends in .html; for a PDF, print that file from a browser")
    if not output.resolve().parent.is_dir():
        raise InputError.at(str(output), "is in a folder that does not exist: make it first")


Units = Annotated[Literal["si", "us"], typer.Option(help="us: feet, barrels, psi, mph and Btu/h/ft2.")]


def _title_block(**given: str | None) -> TitleBlock:
    from knockon.study.errors import InputError, Problem
    from knockon.study.title_block import TitleBlock
    from knockon.study.validation import validate

    try:
        return validate(TitleBlock, {key: text for key, text in given.items() if text})
    except InputError as error:
        flags = (Problem(f"--{each.field.replace('_', '-')}", each.message) for each in error.problems)
        raise InputError(flags) from None


def _appraisal_request(study: Study, terms_file: Path | None, budget: float | None) -> AppraisalRequest:
    from knockon.engine.analyses.decisions.appraisal import check_request
    from knockon.study.decisions import AppraisalRequest
    from knockon.study.reading import parse_json
    from knockon.study.validation import validate

    with naming(terms_file or Path("--measures")):
        terms = parse_json(terms_file.read_bytes()) if terms_file else {}
        is_capped = budget is not None and isinstance(terms, dict)
        request = validate(AppraisalRequest, terms | {"budget": budget} if is_capped else terms)
        check_request(study, request)
    return request


def _appraise(study: Study, request: AppraisalRequest, threads: int | None) -> Appraisal:
    from knockon.engine.analyses.decisions.appraisal import Appraiser
    from knockon.engine.threads import in_order
    from knockon.figures.verdict_on_measures import verdict_of

    with showing_progress("Weighing measures") as on_progress:
        appraiser, alone = Appraiser(study, request), []
        for tried in in_order(appraiser.assess, range(len(appraiser.measures)), threads):
            alone.append(tried)
            on_progress(len(alone) / len(appraiser.measures))
        appraisal = appraiser.finish(alone, threads)
    appraisal.verdict = verdict_of(appraisal)
    return appraisal


def report(
    study_file: StudyFile,
    output: Out = Path("report.html"),
    threads: Threads = None,
    units: Units = "si",
    criteria: CriteriaOption = None,
    measures: Annotated[bool, typer.Option("--measures", help="Weigh the usual measures, and propose a set.")] = False,
    budget: Annotated[float | None, typer.Option(metavar="AMOUNT", min=0, help="The same, within this budget.")] = None,
    appraisal: Annotated[Path | None, option("FILE.json", "The same, with your own measures, costs and terms.")] = None,
    title: Annotated[
        str | None, option("TEXT", "For the title block, as are the rest. [default: the study's name]")
    ] = None,
    client: Annotated[str | None, option("TEXT", "Who it is prepared for.")] = None,
    organisation: Annotated[str | None, option("TEXT", "Who issues it.")] = None,
    document_number: Annotated[str | None, option("TEXT", "")] = None,
    revision: Annotated[str | None, option("TEXT", "")] = None,
    date: Annotated[str | None, option("YYYY-MM-DD", "[default: today]")] = None,
    author: Annotated[str | None, option("NAME", "")] = None,
    checked_by: Annotated[str | None, option("NAME", "")] = None,
    approved_by: Annotated[str | None, option("NAME", "")] = None,
) -> None:
    """Run a study, with ranges, and write its report: one HTML file, which any browser prints as a PDF."""
    study, chosen = read_study(study_file).with_ranges(), read_criteria(criteria)
    check_html_output(output)
    block = _title_block(
        title=title,
        client=client,
        organisation=organisation,
        document_number=document_number,
        revision=revision,
        date=date,
        author=author,
        checked_by=checked_by,
        approved_by=approved_by,
    )
    request = _appraisal_request(study, appraisal, budget) if measures or appraisal or budget is not None else None
    with showing_progress("Sampling") as on_progress, naming(study_file):
        from knockon.engine.analyses.run import run_whole
        from knockon.figures.report.document import write_report

        results = run_whole(study, threads, on_progress)
    weighed = _appraise(study, request, threads) if request else None
    page = write_report(study, results, units, title_block=block, criteria=chosen, appraisal=weighed)
    with naming(output):
        output.write_text(page, encoding="utf-8")
    print(f"Wrote {output}", file=sys.stderr)
