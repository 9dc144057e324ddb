"""`knockon export plant` and `knockon export results`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from knockon.cli.files import naming
from knockon.formats.limits import read_limited

commands = typer.Typer(help="Write a plant or results for a spreadsheet or a GIS.", no_args_is_help=True)

Out = Annotated[Path, typer.Argument(metavar="OUT", help="The file to write. Its ending chooses the format.")]


def _format_of(out: Path, source: Path, formats: dict[str, str]) -> Any:
    from knockon.study.errors import InputError

    if out.resolve() == source.resolve():
        raise InputError.at(str(out), "is the file that is read: choose another name")
    if out.suffix.lower() not in formats:
        raise InputError.at(str(out), f"has no ending that Knockon writes: use {', '.join(formats)}")
    return formats[out.suffix.lower()]


@commands.command()
def plant(file: Annotated[Path, typer.Argument(metavar="FILE", help="A study or a plant.")], out: Out) -> None:
    """Write a plant as .csv, .xlsx, .geojson or .json. `knockon import layout` reads each back unchanged."""
    from knockon.formats.layout.reading import read_layout
    from knockon.formats.layout.writing import write_plant

    kind = _format_of(out, file, {".csv": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".json": "study"})
    with naming(file):
        study, trigger = read_layout(read_limited(file), file.name)
    with naming(out):
        out.write_bytes(write_plant(study, kind, trigger).content)


@commands.command()
def results(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="What `knockon run --json` printed.")],
    out: Out,
    table: Annotated[
        str | None, typer.Option(metavar="NAME", help="One table. [default: all in .xlsx, equipment in .csv]")
    ] = None,
) -> None:
    """Write result tables as .xlsx or .csv."""
    from knockon.engine.results.run import Results
    from knockon.formats.result_tables import write_results
    from knockon.study.reading import parse_json
    from knockon.study.validation import validate

    kind = _format_of(out, file, {".csv": "csv", ".xlsx": "xlsx"})
    with naming(file):
        written = write_results(validate(Results, parse_json(file.read_bytes())), kind, table)
    with naming(out):
        out.write_bytes(written.content)
