"""`knockon plan`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from knockon.cli.files import naming
from knockon.cli.progress import showing_progress
from knockon.cli.report import Out, Units, check_html_output
from knockon.formats.limits import read_limited


def plan(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study or a plant.")],
    output: Out = Path("plan.html"),
    item: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this item; may be repeated.")] = None,
    wind_from: Annotated[
        float | None, typer.Option(metavar="DEG", min=0, max=360, help="[default: any direction]")
    ] = None,
    wind_speed: Annotated[
        float | None, typer.Option(metavar="M/S", min=0, max=60, help="[default: the study's]")
    ] = None,
    stability: Annotated[str | None, typer.Option(metavar="A-F", help="Pasquill class. [default: the study's]")] = None,
    scheme: Annotated[
        str, typer.Option(metavar="NAME", help="Heat and blast levels: aloha, italy or france.")
    ] = "aloha",
    toxic_levels: Annotated[str, typer.Option(metavar="NAME", help="aegl, erpg or idlh.")] = "aegl",
    units: Units = "si",
) -> None:
    """Write a site's pre-incident plan: a sheet for every tank, in one HTML file that any browser prints."""
    from knockon.engine.analyses.zones.site_plan import plan_for
    from knockon.figures.plan_sheets import write_sheets
    from knockon.figures.units import written_in
    from knockon.formats.layout.reading import read_layout
    from knockon.study.errors import InputError, Problem
    from knockon.study.notes import Notes
    from knockon.study.resolve import resolve
    from knockon.study.validation import validate
    from knockon.study.zones import ZoneRequest

    check_html_output(output)
    wind = {"from_deg": wind_from, "speed_m_s": wind_speed, "stability": stability and stability.upper()}
    settings = validate(ZoneRequest, {"wind": wind, "scheme": scheme.lower(), "toxic_levels": toxic_levels.lower()})
    with showing_progress("Planning") as on_progress, naming(file):
        study, _ = read_layout(read_limited(file), file.name)
        if problems := study.plant.unknown_items([("--item", name) for name in item or ()]):
            raise InputError(Problem(*problem) for problem in problems)
        items, answers = [one for one in resolve(study, Notes(), with_costs=False) if not item or one.id in item], []
        for one in items:
            answers.append(plan_for(study, one, settings))
            on_progress(len(answers) / len(items))
        with written_in(units):
            page = write_sheets(study, answers, [one.id for one in items])
    with naming(output):
        output.write_text(page, encoding="utf-8")
    print(f"Wrote {output}", file=sys.stderr)
