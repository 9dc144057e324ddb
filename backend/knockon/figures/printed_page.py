"""What the report and the planner's sheets share: a page that asks for nothing from outside."""

from __future__ import annotations

from importlib.resources import files

from knockon.figures.markup import Markup, tag

_NOTHING_FROM_OUTSIDE = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def css_text(text: str) -> str:
    """A CSS string in which a user's words can end neither the string nor the style sheet."""
    return '"' + "".join(sign if sign.isascii() and sign.isalnum() else f"\\{ord(sign):06x}" for sign in text) + '"'


def page_head(title: str, more_style: str = "") -> Markup:
    return tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_NOTHING_FROM_OUTSIDE),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Markup(files("knockon.figures").joinpath("report.css").read_text(encoding="utf-8") + more_style)),
    )
