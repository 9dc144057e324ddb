"""What the `knockon import` commands share: the file, the flags for reading a table, and notes on standard error."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from knockon.formats.columns.options import ColumnMap


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


FileArgument = Annotated[Path, typer.Argument(metavar="FILE", show_default=False)]
Encoding = Annotated[str | None, option("NAME", "The text's encoding, such as cp1252.")]
Decimal = Annotated[str | None, option("point|comma", "The decimal mark, for numbers such as 12,500.")]
SheetName = Annotated[str | None, option("NAME", "The sheet, layer or file in an archive to read.")]
ColumnPairs = Annotated[list[str] | None, option("FIELD=HEADER", "The column that holds a field; FIELD= for none.")]
UnitPairs = Annotated[list[str] | None, option("FIELD=UNIT", "The unit of a field's column, such as diameter=ft.")]
Crs = Annotated[str | None, option("CODE", "The positions' system, such as EPSG:32633; local for a site grid.")]
Axes = Annotated[str | None, option("as_given|swapped", "Whether the file has east and north the other way round.")]


def pairs(flag: str, given: list[str] | None, *, last: bool = False) -> dict[str, str]:
    from knockon.study.errors import InputError

    split = [pair.rpartition("=") if last else pair.partition("=") for pair in given or []]
    if not all(sign for _, sign, _ in split):
        raise InputError.at(flag, "takes NAME=VALUE: add the equals sign")
    return {key: value for key, _, value in split}


def print_note(text: str) -> None:
    # A file's text must not reach the terminal as control codes.
    print("".join(letter if letter.isprintable() else "?" for letter in text), file=sys.stderr)


def print_columns(read: ColumnMap) -> None:
    for column in read.columns:
        if column.field:
            print_note(f"Column {column.name!r} is the {column.field}{f', in {column.unit}' if column.unit else ''}.")
        elif column.supplies:
            print_note(f"Column {column.name!r} is read as: {column.supplies}.")
