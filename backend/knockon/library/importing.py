"""Reads layouts and hazards from files. What a command would note on standard error comes as a Python warning."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from knockon.formats.hazard.curve_values import CurveOptions
from knockon.formats.hazard.curves import read_hazard_curve
from knockon.formats.hazard.fault_drafts import FaultOptions
from knockon.formats.hazard.faults import read_faults
from knockon.formats.hazard.shakemap import read_shakemap, shaking_inside, trigger_at
from knockon.formats.layout.options import LayoutOptions
from knockon.formats.layout.reading import preview_layout
from knockon.formats.limits import read_limited
from knockon.formats.questions import Unsettled
from knockon.formats.report import assumed_in_words
from knockon.study.base import Place
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Assumption, Notes
from knockon.study.trigger import Trigger
from knockon.study.validation import validate

_MAPS = (".geojson", ".gpkg", ".kml", ".kmz")  # which never hold a curve
_MOST_NOTES = 50


@contextmanager
def _asking_for_keywords() -> Iterator[None]:
    try:
        yield
    except Unsettled as unsettled:
        raise InputError(Problem(asked.option, asked.in_python()) for asked in unsettled.questions) from None


def _warn(path: Path, assumptions: Iterable[Assumption], doubts: Iterable[str]) -> None:
    lines = [*doubts, *(f"Assumed {assumed_in_words(entry)}" for entry in assumptions)]
    if lines:
        more = [f"... and {len(lines) - _MOST_NOTES} more"] * (len(lines) > _MOST_NOTES)
        warnings.warn("\n  ".join([f"In reading {path.name}:", *lines[:_MOST_NOTES], *more]), stacklevel=3)


def import_layout(file: str | os.PathLike[str], *, study: bool = False, **options: Any) -> dict[str, Any]:
    """The plant in a tank register, map or drawing: what `knockon import layout` prints.

    With `study`, a study that holds the plant and any settings in the file. `options` are those of the API's import,
    such as `crs="EPSG:32633"` or `units={"diameter": "ft"}`. A file that leaves something open raises InputError,
    which names the option to give.
    """
    path = Path(file)
    with _asking_for_keywords():
        preview = preview_layout(read_limited(path), path.name, validate(LayoutOptions, options))
        if preview.questions:
            raise Unsettled(preview.questions)
    preview.require_ready()
    assert preview.study is not None
    whole = preview.study | ({"trigger": preview.trigger} if preview.trigger else {})
    doubts = [*preview.warnings, *(f"{each.place}: {each.message}" for each in preview.findings)]
    if not study and (settings := [key for key in whole if key != "plant"]):
        doubts.insert(0, f"The file also holds {', '.join(settings)}: pass study=True to get them, too.")
    _warn(path, preview.assumptions, doubts)
    return whole if study else whole["plant"]


def import_hazard(
    file: str | os.PathLike[str], *, kind: Literal["curve", "faults", "shakemap"] | None = None, **options: Any
) -> dict[str, Any]:
    """A study's trigger from a file: what `knockon import hazard`, `import faults` or `import shakemap` prints.

    Without `kind`, a map is read as faults and anything else as a hazard curve. `options` are those of the API's
    import, such as `lon` and `lat`. A file that leaves something open raises InputError, which names the option
    to give.
    """
    path, notes = Path(file), Notes()
    kind = kind or ("faults" if path.suffix.lower() in _MAPS else "curve")
    trigger: Trigger
    with _asking_for_keywords():
        if kind == "curve":
            trigger = read_hazard_curve(read_limited(path), notes, validate(CurveOptions, options))
        elif kind == "faults":
            imported = read_faults(read_limited(path), notes, validate(FaultOptions, options))
            trigger = imported.trigger
            notes.warnings += [f"{each.action.capitalize()} {each.id}: {each.reason}" for each in imported.report]
        elif kind == "shakemap":
            place = validate(Place, options)
            with path.open("rb") as stream:
                event, grid = read_shakemap(stream, notes, None)
            shaking_inside(grid, place, notes)
            trigger = trigger_at(event, grid, place)
        else:
            raise InputError.at("kind", f"is {kind!r}: use one of curve, faults, shakemap")
    _warn(path, notes.assumptions, notes.warnings)
    return {"kind": trigger.kind} | trigger.document()
