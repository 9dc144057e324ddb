"""`knockon import hazard`, `knockon import faults` and `knockon import shakemap`."""

from __future__ import annotations

import json
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from knockon.cli.files import naming
from knockon.cli.import_files import (
    Axes,
    ColumnPairs,
    Crs,
    Decimal,
    Encoding,
    FileArgument,
    SheetName,
    UnitPairs,
    option,
    pairs,
    print_columns,
    print_note,
)
from knockon.formats.limits import read_limited

if TYPE_CHECKING:
    from knockon.formats.hazard.files import PlacedOptions
    from knockon.study.notes import Notes

commands = typer.Typer()
Options = TypeVar("Options", bound="PlacedOptions")

Lon = Annotated[float | None, typer.Option(help="The plant's longitude, in degrees east.")]
Lat = Annotated[float | None, typer.Option(help="The plant's latitude, in degrees north.")]
Column = Annotated[str | None, typer.Option(help="The column, by its header or its number.")]


@commands.command("hazard")
def import_hazard(
    context: typer.Context,
    file: FileArgument,
    lon: Lon = None,
    lat: Lat = None,
    site: Annotated[str | None, typer.Option(help="One of several sites, by its name or its number.")] = None,
    values: Annotated[
        str | None, typer.Option(help="annual_rate, return_period, annual_probability, probability or percent.")
    ] = None,
    years: Annotated[float | None, typer.Option(help="The time span of the probabilities.")] = None,
    pga_unit: Annotated[str | None, typer.Option(help="g, %g, g/10, m/s2 or cm/s2.")] = None,
    pga_column: Column = None,
    value_column: Column = None,
    column: ColumnPairs = None,
    soil: Annotated[
        str | None, typer.Option(help="For a table of one row: rock, very_dense, stiff, soft or shallow_alluvium.")
    ] = None,
    extend_to_g: Annotated[float | None, typer.Option(help="Carry the curve on to this PGA.")] = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    decimal: Decimal = None,
) -> None:
    """Print a hazard curve (a table, OpenQuake, USGS or the Italian grid) as a study's trigger."""
    from knockon.formats.hazard.curve_values import CurveOptions
    from knockon.formats.hazard.curves import read_hazard_curve
    from knockon.formats.questions import Unsettled
    from knockon.study.errors import InputError, Problem
    from knockon.study.notes import Notes

    options, notes = _options(CurveOptions, context), Notes()
    with naming(file):
        try:
            trigger = read_hazard_curve(read_limited(file), notes, options)
        except Unsettled as unsettled:
            if lon is not None or unsettled.questions[0].option != "site":
                raise
            nearest = Problem("", "Or give the plant's --lon and --lat, and the nearest site is taken.")
            raise InputError([*unsettled.problems, nearest]) from None
    _print(trigger.document(), notes)


@commands.command("faults")
def import_faults(
    context: typer.Context,
    file: FileArgument,
    lon: Lon = None,
    lat: Lat = None,
    within_km: Annotated[float | None, typer.Option(help="Keep faults this near to the plant; 300 by default.")] = None,
    missing_slip_mm_per_year: Annotated[
        float | None, typer.Option(help="The slip rate of faults that have none; else they are skipped.")
    ] = None,
    trust_trace_direction: Annotated[
        bool, typer.Option("--trust-trace-direction", help="Take GEM's faults to dip to the right of their traces.")
    ] = False,
    keep_pieces: Annotated[
        bool, typer.Option("--keep-pieces", help="Do not join the pieces that share a name or a parent.")
    ] = False,
    column: ColumnPairs = None,
    unit: UnitPairs = None,
    crs: Crs = None,
    axes: Axes = None,
    keep_plate_boundaries: Annotated[
        bool, typer.Option("--keep-plate-boundaries", help="Take all plate boundaries as crustal faults.")
    ] = False,
    encoding: Encoding = None,
    sheet: SheetName = None,
    decimal: Decimal = None,
) -> None:
    """Print active faults (a map such as GEM's, a table or NRML) as a study's trigger."""
    from knockon.formats.columns.options import ColumnMap
    from knockon.formats.hazard.fault_drafts import FaultOptions
    from knockon.formats.hazard.faults import read_faults
    from knockon.study.notes import Notes

    options, notes, columns = _options(FaultOptions, context), Notes(), ColumnMap()
    with naming(file):
        imported = read_faults(read_limited(file), notes, options, columns)
    print_columns(columns)
    for note in imported.report:
        print_note(f"{note.action.capitalize()} {note.id}: {note.reason}")
    _print(imported.trigger.document(), notes)


@commands.command("shakemap")
def import_shakemap(
    file: FileArgument,
    lon: Annotated[float, typer.Option(help="The plant's longitude, in degrees east.")],
    lat: Annotated[float, typer.Option(help="The plant's latitude, in degrees north.")],
    uncertainty: Annotated[Path | None, option("FILE", "The ShakeMap's uncertainty.xml.")] = None,
) -> None:
    """Print the shaking that a USGS ShakeMap grid.xml gives at the plant, as a study's trigger."""
    from knockon.formats.hazard.shakemap import read_shakemap, shaking_inside, trigger_at
    from knockon.study.base import Place
    from knockon.study.notes import Notes
    from knockon.study.validation import validate

    place, notes = validate(Place, {"lon": lon, "lat": lat}), Notes()
    with ExitStack() as opened:
        with naming(uncertainty or file):
            deviations = opened.enter_context(uncertainty.open("rb")) if uncertainty else None
        opened.enter_context(naming(file))
        event, grid = read_shakemap(opened.enter_context(file.open("rb")), notes, deviations)
        shaking_inside(grid, place, notes)
    _print(trigger_at(event, grid, place).document(), notes)


def _options(model: type[Options], context: typer.Context) -> Options:
    """The flags that were given, which are named as the model's fields."""
    from knockon.study.errors import InputError, Problem
    from knockon.study.validation import validate

    given = {key: value for key, value in context.params.items() if key != "file" and value is not None}
    for flag in ("column", "unit"):
        if listed := given.pop(flag, None):
            given[f"{flag}s"] = pairs(f"--{flag}", listed)
    try:
        return validate(model, given)
    except InputError as error:
        flagged = [Problem(f"--{problem.field.replace('_', '-')}", problem.message) for problem in error.problems]
        raise InputError(flagged) from None


def _print(trigger: dict[str, Any], notes: Notes) -> None:
    for assumed in notes.assumptions:
        print_note(f"Assumed {assumed.field}: {assumed.value}. {assumed.reason}")
    for warning in notes.warnings:
        print_note(f"Warning: {warning}")
    print(json.dumps({"kind": trigger["kind"]} | trigger))
