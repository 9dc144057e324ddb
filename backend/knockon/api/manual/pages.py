"""Reads the manual's Markdown into pages, whose links lead to each other as they do in a repository."""

from __future__ import annotations

import posixpath
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from knockon.bundled import bundled_folder

ROOT_URL = "/manual/"
_FRONT_PAGE = "README.md"
_MARKDOWN = MarkdownIt("commonmark").enable("table")


@dataclass
class Part:
    """A heading and the text up to the next."""

    level: int
    heading: str
    anchor: str
    passages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Page:
    url: str
    html: str
    parts: list[Part]
    linked_by_row: list[list[str]]  # the URLs in each row of its tables

    @property
    def title(self) -> str:
        return self.parts[0].heading


@dataclass(frozen=True)
class Manual:
    pages: dict[str, Page]
    pictures: dict[str, Path]

    @property
    def contents(self) -> list[list[Page]]:
        """In the groups and the order of the front page's table."""
        front = self.pages[ROOT_URL]
        groups = [[self.pages[url] for url in row if url in self.pages] for row in front.linked_by_row]
        return [[front], *filter(None, groups)]


@cache
def read_manual() -> Manual:
    docs = bundled_folder("docs")
    texts = {
        path.relative_to(docs.parent).as_posix(): path for path in [docs.parent / _FRONT_PAGE, *docs.rglob("*.md")]
    }
    pictures = {path.relative_to(docs.parent).as_posix(): path for path in docs.rglob("*.png")}
    urls = {name: _url_of(name) for name in texts | pictures}
    return Manual(
        {urls[name]: _page(name, path.read_text(encoding="utf-8"), urls) for name, path in texts.items()},
        {urls[name]: path for name, path in pictures.items()},
    )


def _url_of(name: str) -> str:
    return ROOT_URL if name == _FRONT_PAGE else ROOT_URL + name.removeprefix("docs/").removesuffix(".md")


def _page(name: str, text: str, urls: dict[str, str]) -> Page:
    tokens, parts, rows = _MARKDOWN.parse(text), list[Part](), list[list[str]]()
    anchors, in_row = Counter[str](), False
    for before, token in zip(tokens, tokens[1:], strict=False):
        if token.type == "tr_open":
            rows.append([])
            parts[-1].passages.append("")
        in_row = token.type == "tr_open" or (in_row and token.type != "tr_close")
        if token.type in ("fence", "code_block"):
            parts[-1].passages.append(token.content)
            token.attrSet("tabindex", "0")  # it may scroll
        if token.type != "inline":
            continue
        linked, words = _relink(token, name, urls), _plain(token)
        if before.type == "heading_open":
            before.attrSet("id", anchor := _anchor(words, anchors))
            parts.append(Part(int(before.tag[1]), words, anchor))
        elif in_row:
            rows[-1] += linked
            parts[-1].passages[-1] = " · ".join(filter(None, [parts[-1].passages[-1], words]))
        else:
            parts[-1].passages.append(words)
    return Page(urls[name], _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}), parts, rows)


def _plain(inline: Token) -> str:
    shown = (child for child in inline.children or [] if child.type != "html_inline")
    return "".join(" " if child.type == "softbreak" else child.content for child in shown)


def _anchor(heading: str, taken: Counter[str]) -> str:
    """As GitHub makes them, so that one link serves both."""
    anchor = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
    taken[anchor] += 1
    return anchor if taken[anchor] == 1 else f"{anchor}-{taken[anchor] - 1}"


def _relink(inline: Token, page_name: str, urls: dict[str, str]) -> list[str]:
    """Gives the URLs that it links to. A link to source code, which a wheel does not hold, is left as text."""
    linked = []
    for child in inline.children or []:
        attribute = {"link_open": "href", "image": "src"}.get(child.type)
        target = urlsplit(str(child.attrs[attribute])) if attribute else None
        if attribute is None or target is None or target.scheme or not target.path:
            continue
        if url := urls.get(posixpath.normpath(posixpath.join(posixpath.dirname(page_name), target.path))):
            child.attrSet(attribute, f"{url}#{target.fragment}" if target.fragment else url)
            linked.append(url)
        else:
            del child.attrs[attribute]
    return linked
