"""The report's first page: the title block and the contents."""

from __future__ import annotations

import textwrap

from knockon.figures.markup import Markup, tag
from knockon.figures.printed_page import css_text
from knockon.figures.report.sheets import Sheets
from knockon.figures.wording import SETS_IN_WORDS
from knockon.study.title_block import TitleBlock
from knockon.study.trigger import Earthquake

_LONGEST_IN_FOOT = 45


def running_foot(block: TitleBlock) -> str:
    """CSS that names the document on every printed page."""
    named = (block.title, block.document_number, block.revision and f"Revision {block.revision}", str(block.date))
    foot = " · ".join(textwrap.shorten(each, _LONGEST_IN_FOOT, placeholder="…") for each in named if each)
    return f"@page {{ @bottom-left {{ content: {css_text(foot)}; }} }}"


def _box(label: str, text: str | None, columns: int = 2) -> Markup:
    return tag("div", tag("dt", label), tag("dd", text), style=f"grid-column:span {columns}")


def _contents(title: str, entries: list[tuple[str, str]]) -> Markup:
    links = (tag("li", tag("a", tag("span", mark), name, href=f"#part-{mark}")) for mark, name in entries)
    return tag("div", tag("h2", title), tag("ol", links))


def cover(sheets: Sheets, block: TitleBlock) -> Markup:
    study, provenance = sheets.study, sheets.results.provenance
    signing = {"Prepared by": block.author, "Checked by": block.checked_by, "Approved by": block.approved_by}
    made = f"Knockon {provenance.version} · {provenance.samples:,} samples · seed {provenance.seed}"
    is_judged = sheets.found.people.standing not in ("not_assessed", "not_judged")
    criteria = sheets.criteria.name if sheets.criteria and is_judged else "nothing: it is not judged"
    boxes = (
        _box("Site", study.plant.name),
        _box("Prepared for", block.client),
        _box("Issued by", block.organisation),
        _box("Document number", block.document_number),
        _box("Revision", block.revision),
        _box("Date", str(block.date)),
        (_box(role, name) for role, name in signing.items()),
        (_box("Signature", None) for _ in signing),
        _box(
            "Risk to people judged against",
            criteria[0].upper() + criteria[1:],
        ),
        _box("Calculation", f"{made} · {SETS_IN_WORDS[provenance.defaults]}", 4),
    )
    sections = [entry for entry in sheets.contents if entry[0].isdigit()]
    appendices = sheets.contents[len(sections) :]
    kind = "Earthquake (Natech) risk assessment" if isinstance(study.trigger, Earthquake) else "Domino risk assessment"
    return tag(
        "header",
        tag("p", kind, class_="kicker"),
        tag("h1", block.title),
        tag("p", "Damage, domino effects, risk to people, recovery and loss"),
        tag("dl", boxes, class_="title-block"),
        tag("nav", _contents("Contents", sections), _contents("Appendices", appendices), aria_label="Contents"),
        class_="cover",
    )
