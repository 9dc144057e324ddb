"""The parts that a report is laid out from: numbered sections, figures and tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from knockon.engine.results.decisions import Appraisal
from knockon.engine.results.run import Results
from knockon.figures.findings import findings
from knockon.figures.maps import Underlay
from knockon.figures.markup import Content, Markup, tag
from knockon.study.criteria import Criteria
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import Study

_ROWS_KEPT_TOGETHER, _LONGEST_UNBROKEN = 12, 14


class Sheets:
    """One report in the making. Numbers are given out in the order in which parts are made."""

    def __init__(
        self,
        study: Study,
        results: Results,
        criteria: Criteria | None,
        appraisal: Appraisal | None,
        plot_plan: Underlay | None,
    ) -> None:
        self.study, self.results, self.plot_plan = study, results, plot_plan
        self.criteria, self.appraisal = criteria, appraisal
        self.site = resolve(study, Notes())
        self.found = findings(study, results, criteria, appraisal)
        self.contents: list[tuple[str, str]] = []
        self._sections, self._appendices, self._figures, self._tables = count(1), count(ord("A")), count(1), count(1)

    def _part(self, mark: str, title: str, contents: Content, kind: str | None) -> Markup:
        self.contents.append((mark, title))
        return tag("section", tag("h2", tag("span", mark), title), contents, id=f"part-{mark}", class_=kind)

    def section(self, title: str, *contents: Content, kind: str | None = None) -> Markup:
        return self._part(str(next(self._sections)), title, contents, kind)

    def appendix(self, title: str, *contents: Content) -> Markup:
        return self._part(chr(next(self._appendices)), title, contents, "appendix")

    def figure(self, caption: str, *contents: Content) -> Markup:
        return tag("figure", *contents, tag("figcaption", tag("b", f"Figure {next(self._figures)}. "), caption))

    def table(
        self,
        caption: str,
        heads: Sequence[str],
        rows: Iterable[Sequence[Content]],
        *,
        align: str,
        dense: bool = False,
        percents: Sequence[int] = (),
    ) -> Markup:
        """`align` has an l or an r for each column, the last serving for the rest. `percents` are their widths.

        A column that is empty throughout is left out.
        """
        rows = list(rows)
        kept = [at for at in range(len(heads)) if any(row[at] for row in rows)]
        sides = ["number" if align[min(at, len(align) - 1)] == "r" else None for at in kept]

        def cell(content: Content, side: str | None) -> Markup:
            is_tag = isinstance(content, str) and len(content) <= _LONGEST_UNBROKEN and " " not in content
            return tag("td", content, class_=side or ("tag" if is_tag else None))

        body = [tag("tr", map(cell, (row[at] for at in kept), sides)) for row in rows]
        widths = [f"width:{percents[at]}%" if percents else None for at in kept]
        head = (
            tag("th", heads[at], class_=side, style=width) for at, side, width in zip(kept, sides, widths, strict=True)
        )
        classes = {
            "whole": len(body) <= _ROWS_KEPT_TOGETHER,
            "dense": dense,
            "narrow": len(heads) <= 2 and "r" in align,
        }
        return tag(
            "table",
            tag("caption", tag("b", f"Table {next(self._tables)}. "), caption),
            tag("thead", tag("tr", head)),
            tag("tbody", body),
            class_=" ".join(name for name, holds in classes.items() if holds) or None,
        )


def paragraph(*sentences: str | None) -> Markup:
    return tag("p", " ".join(filter(None, sentences)))


def bullets(entries: Iterable[Content], kind: str | None = None) -> Markup:
    return tag("ul", (tag("li", entry) for entry in entries), class_=kind)


def facts(named: Mapping[str, Content]) -> Markup:
    return tag("dl", ((tag("dt", name), tag("dd", value)) for name, value in named.items()))


def side_by_side(*parts: Markup | None) -> Markup:
    return tag("div", parts, class_="pair")
