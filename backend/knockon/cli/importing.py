"""`knockon import layout`, `sites`, `heat-flux`, `wind-rose` and `population`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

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
    from knockon.formats.layout.preview import LayoutPreview
    from knockon.formats.report import Preview
    from knockon.study.plant import Plant

commands = typer.Typer()

_MOST_FINDINGS_SHOWN = 50


ProductPairs = Annotated[list[str] | None, option("NAME=SUBSTANCE", "What a product in the file is.")]
RepeatedIds = Annotated[str | None, option("number|keep_first", "What to do with rows that share an id.")]
Currency = Annotated[str | None, option("CODE", "The currency of its money, such as CAD for $.")]
ExchangeRate = Annotated[float | None, option("RATE", "Units of that currency to one euro.")]
PlantFile = Annotated[Path | None, option("FILE", "The plant or study that the file belongs to.")]


def _given(**options: object) -> dict[str, object]:
    return {key: value for key, value in options.items() if value is not None}


def _origin(text: str | None) -> dict[str, float] | None:
    from knockon.study.errors import InputError

    if text is None:
        return None
    try:
        return dict(zip(("lon", "lat"), map(float, text.split(",")), strict=True))
    except ValueError:
        raise InputError.at("--origin", "takes longitude and latitude, such as 15.19,37.21") from None


def _finish(preview: Preview, document: object) -> None:
    from knockon.formats.report import assumed_in_words

    preview.require_ready()
    for entry in preview.assumptions:
        print_note(f"Assumed: {assumed_in_words(entry)}")
    for warning in preview.warnings:
        print_note(f"Warning: {warning}")
    for finding in preview.findings[:_MOST_FINDINGS_SHOWN]:
        print_note(f"Warning: {finding.place}: {finding.message}")
    if len(preview.findings) > _MOST_FINDINGS_SHOWN:
        print_note(f"... and {len(preview.findings) - _MOST_FINDINGS_SHOWN} more warnings")
    print(json.dumps(document, indent=1))


def _describe(preview: LayoutPreview, study: dict[str, Any], *, whole: bool) -> None:
    from knockon.formats.report import assumed_in_words

    plant = study["plant"]
    where = "at latitude {lat}, longitude {lon}".format(**plant["origin"]) if plant.get("origin") else "on a local grid"
    print_note(f"Read {len(plant['equipment']):,} items from {preview.format}, {where}.")
    print_columns(preview)
    if unused := [repr(column.name) for column in preview.columns if not (column.field or column.supplies)]:
        print_note(f"Not used: {', '.join(unused[:30])}.")
    for product in preview.products:
        if product.how == "matched" and product.name != product.substance:
            print_note(f"Product {product.name!r} is {product.substance}.")
    for entry in preview.estimates:
        if entry.field.removeprefix("equipment.") in ("diameter_m", "height_m", "volume_m3", "fill", "substance"):
            print_note(f"Not in the file, so a run assumes: {assumed_in_words(entry)}")
    if not whole and (settings := [key for key in study if key != "plant"]):
        print_note(f"The file also holds {', '.join(settings)}: add --study to print them, too.")


@commands.command()
def layout(
    file: FileArgument,
    name: Annotated[str | None, option("TEXT", "The plant's name. [default: the file's]")] = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    column: ColumnPairs = None,
    unit: UnitPairs = None,
    product: ProductPairs = None,
    crs: Crs = None,
    axes: Axes = None,
    origin: Annotated[str | None, option("LON,LAT", "Where the 0, 0 of a local grid lies.")] = None,
    rotation_deg: Annotated[float | None, option("DEGREES", "How far a local grid is turned clockwise.")] = None,
    repeated_ids: RepeatedIds = None,
    nested_circles: Annotated[str | None, option("inner|outer", "Which circles of a drawing are the tanks.")] = None,
    currency: Currency = None,
    currency_per_eur: ExchangeRate = None,
    skip_row: Annotated[list[int] | None, option("N", "A row or feature to leave out.")] = None,
    study: Annotated[bool, typer.Option("--study", help="Print a study, with any settings in the file.")] = False,
) -> None:
    """Print the plant in a tank register, map or drawing.

    FILE is CSV, TSV, XLSX, XLS, ODS, GeoJSON, GeoPackage, KML, KMZ, OpenStreetMap, a zipped shapefile or DXF.
    Notes go to standard error.
    """
    from knockon.formats.layout.options import LayoutOptions
    from knockon.formats.layout.reading import preview_layout
    from knockon.study.validation import validate

    given = _given(
        name=name, sheet=sheet, encoding=encoding, decimal=decimal, crs=crs, axes=axes, origin=_origin(origin)
    )
    given |= _given(rotation_deg=rotation_deg, repeated_ids=repeated_ids, skip_rows=skip_row)
    given |= _given(nested_circles=nested_circles, currency=currency, currency_per_eur=currency_per_eur)
    given |= _given(columns=pairs("--column", column), units=pairs("--unit", unit))
    options = validate(LayoutOptions, given | {"products": pairs("--product", product, last=True)})
    with naming(file):
        preview = preview_layout(read_limited(file), file.name, options)
        preview.require_ready()
    assert preview.study is not None
    _describe(preview, preview.study, whole=study)
    _finish(preview, preview.study | _given(trigger=preview.trigger) if study else preview.study["plant"])


@commands.command()
def sites(
    file: FileArgument,
    sheet: SheetName = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    column: ColumnPairs = None,
    unit: UnitPairs = None,
    product: ProductPairs = None,
    crs: Crs = None,
    axes: Axes = None,
    repeated_ids: RepeatedIds = None,
    currency: Currency = None,
    currency_per_eur: ExchangeRate = None,
    values_of: Annotated[str | None, option("site|row", "What a value that a site's rows repeat is of.")] = None,
    soil_code: Annotated[str | None, option("en1998|asce7", "Whose letters the soil classes are.")] = None,
    pga_g: Annotated[float | None, option("G", "The 475-year PGA of sites that have none.")] = None,
    skip_row: Annotated[list[int] | None, option("N", "A row to leave out.")] = None,
    study: Annotated[bool, typer.Option("--study", help="Print studies, with hazard and policy terms.")] = False,
) -> None:
    """Print the list of plants in a schedule of sites, or in an Oasis OED location file."""
    from knockon.formats.sites.options import SitesOptions
    from knockon.formats.sites.reading import preview_sites
    from knockon.study.validation import validate

    given = _given(sheet=sheet, encoding=encoding, decimal=decimal, crs=crs, axes=axes, repeated_ids=repeated_ids)
    given |= _given(currency=currency, currency_per_eur=currency_per_eur, values_of=values_of, soil_code=soil_code)
    given |= _given(pga_g=pga_g, skip_rows=skip_row, columns=pairs("--column", column), units=pairs("--unit", unit))
    options = validate(SitesOptions, given | {"products": pairs("--product", product, last=True)})
    with naming(file):
        preview = preview_sites(read_limited(file), file.name, options)
        preview.require_ready()
    print_note(f"Read {len(preview.sites):,} sites from {preview.format}.")
    print_columns(preview)
    if not study and any(site.trigger or "policy" in site.study for site in preview.sites):
        print_note("The file also holds design PGAs or policy terms: add --study to print them, too.")
    studies = [site.study | _given(name=site.name, trigger=site.trigger) for site in preview.sites]
    _finish(preview, studies if study else [each["plant"] for each in studies])


def _plant(path: Path | None) -> Plant | None:
    from knockon.formats.layout.reading import read_layout

    if path is None:
        return None
    with naming(path):
        return read_layout(read_limited(path), path.name)[0].plant


@commands.command()
def heat_flux(
    file: FileArgument,
    plant: PlantFile = None,
    rows: Annotated[str | None, option("sources|targets", "What the rows of a matrix are.")] = None,
    unit: Annotated[str | None, option("kW/m2|W/m2|Btu/h/ft2", "The unit of its numbers.")] = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    column: ColumnPairs = None,
) -> None:
    """Print a flux matrix, or a list of source, target and flux, as a plant's heat_flux_kw_m2."""
    from knockon.formats.heat_flux import HeatFluxOptions, preview_heat_flux
    from knockon.study.validation import validate

    given = _given(rows=rows, unit=unit, sheet=sheet, encoding=encoding, decimal=decimal)
    options = validate(HeatFluxOptions, given | {"columns": pairs("--column", column)})
    known = _plant(plant)
    with naming(file):
        preview = preview_heat_flux(read_limited(file), known, options)
        preview.require_ready()
    _finish(preview, preview.heat_flux_kw_m2)


@commands.command()
def wind_rose(
    file: FileArgument,
    direction: Annotated[
        str | None, option("from|to", "Whether the wind blows from its directions, or to them.")
    ] = None,
    unit: Annotated[str | None, option("m/s|km/h|kn|mph|ft/s", "The unit of its speeds.")] = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    column: ColumnPairs = None,
) -> None:
    """Print a wind rose as a study's weather."""
    from knockon.formats.wind_rose import WindRoseOptions, preview_wind_rose
    from knockon.study.validation import validate

    given = _given(direction=direction, unit=unit, sheet=sheet, encoding=encoding, decimal=decimal)
    options = validate(WindRoseOptions, given | {"columns": pairs("--column", column)})
    with naming(file):
        preview = preview_wind_rose(read_limited(file), options)
        preview.require_ready()
    _finish(preview, preview.model_dump(include={"day_rose", "night_rose"}, exclude_none=True))


@commands.command()
def population(
    file: FileArgument,
    plant: PlantFile = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    column: ColumnPairs = None,
    unit: UnitPairs = None,
    crs: Crs = None,
    axes: Axes = None,
) -> None:
    """Print a table or map of people as a plant's population. Positions on the globe need --plant."""
    from knockon.formats.columns.options import MappingOptions
    from knockon.formats.population import preview_population
    from knockon.study.validation import validate

    given = _given(sheet=sheet, encoding=encoding, decimal=decimal, crs=crs, axes=axes)
    options = validate(MappingOptions, given | _given(columns=pairs("--column", column), units=pairs("--unit", unit)))
    known = _plant(plant)
    with naming(file):
        preview = preview_population(read_limited(file), known.origin if known else None, options)
        preview.require_ready()
    _finish(preview, preview.population)
