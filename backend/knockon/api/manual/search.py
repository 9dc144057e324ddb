"""Finds the parts of the manual that hold some words."""

from __future__ import annotations

import re
from typing import NamedTuple

from knockon.api.manual.pages import Manual, Page, Part

_MOST_WORDS = 12
_HEADING_WEIGHT = 5


class Hit(NamedTuple):
    page: Page
    part: Part
    passage: str  # the one that holds most of the words


def patterns_of(query: str) -> list[re.Pattern[str]]:
    """Each word of the query, at the start of a word and in any case."""
    return [re.compile(rf"(?<![^\W_]){re.escape(word)}", re.IGNORECASE) for word in query.split()[:_MOST_WORDS]]


def search(manual: Manual, patterns: list[re.Pattern[str]]) -> list[Hit]:
    """The parts that hold every word. The glossary comes first, then those that have them in their heading."""

    def held(text: str) -> int:
        return sum(bool(pattern.search(text)) for pattern in patterns)

    def weight(hit: Hit) -> tuple[bool, int]:
        whole = sum(held(passage) == len(patterns) for passage in hit.part.passages)
        defines = whole > 0 and hit.page.url.endswith("/glossary")
        return defines, _HEADING_WEIGHT * held(hit.part.heading) + min(whole, _HEADING_WEIGHT)

    hits = [
        Hit(page, part, max(part.passages, key=held, default=""))
        for group in manual.contents
        for page in group
        for part in page.parts
        if patterns and held("\n".join([part.heading, *part.passages])) == len(patterns)
    ]
    return sorted(hits, key=weight, reverse=True)
