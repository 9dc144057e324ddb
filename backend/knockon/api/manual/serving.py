"""Answers a request for the manual: a page in its frame, a picture, or a search."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path

from starlette.responses import FileResponse, HTMLResponse, RedirectResponse, Response

from knockon.api.manual.pages import ROOT_URL, Manual, Page, read_manual
from knockon.api.manual.search import patterns_of, search
from knockon.version import VERSION

_STYLE_URL, _SEARCH_URL = f"{ROOT_URL}manual.css", f"{ROOT_URL}search"
_MOST_HITS = 40
_LONGEST_QUERY = 200


def manual_response(url: str, query: str) -> Response:
    manual = read_manual()
    if url == ROOT_URL.rstrip("/"):
        return RedirectResponse(ROOT_URL)
    if url == _STYLE_URL:
        return FileResponse(Path(__file__).with_name("manual.css"), media_type="text/css")
    if url in manual.pictures:
        return FileResponse(manual.pictures[url], media_type="image/png")
    if url == _SEARCH_URL:
        query = query[:_LONGEST_QUERY]
        return HTMLResponse(_framed(manual, "Search", _found(manual, query), query=query))
    if page := manual.pages.get(url):
        return HTMLResponse(_framed(manual, page.title, page.html, current=page))
    missing = "<h1>The manual has no such page</h1><p>Search it, or choose a page from the contents.</p>"
    return HTMLResponse(_framed(manual, "No such page", missing), 404)


def _found(manual: Manual, query: str) -> str:
    patterns = patterns_of(query)
    hits = search(manual, patterns)
    if not hits:
        return "<h1>Search</h1><p>No part of the manual holds all these words. Try fewer, or shorter ones.</p>"
    any_word = re.compile(f"({'|'.join(pattern.pattern for pattern in patterns)})", re.IGNORECASE)
    entries = []
    for page, part, passage in hits[:_MOST_HITS]:
        pieces = enumerate(any_word.split(passage))
        marked = "".join(f"<mark>{escape(piece)}</mark>" if at % 2 else escape(piece) for at, piece in pieces)
        place = page.title if part.level == 1 else f"{page.title} › {part.heading}"
        entries.append(f'<li><a href="{page.url}#{part.anchor}">{escape(place)}</a><p>{marked}</p></li>')
    more = f"<p>And {len(hits) - _MOST_HITS} more. Add a word to narrow them.</p>" * (len(hits) > _MOST_HITS)
    return f'<h1>Search</h1><ol class="hits">{"".join(entries)}</ol>{more}'


def _entry(page: Page, current: Page | None) -> str:
    if page is not current:
        return f'<li><a href="{page.url}">{escape(page.title)}</a></li>'
    parts = "".join(
        f'<li><a href="#{each.anchor}">{escape(each.heading)}</a></li>' for each in page.parts if each.level == 2
    )
    return f'<li><a href="{page.url}" aria-current="page">{escape(page.title)}</a><ul>{parts}</ul></li>'


def _framed(manual: Manual, title: str, body: str, *, current: Page | None = None, query: str = "") -> str:
    contents = "".join(f"<ul>{''.join(_entry(page, current) for page in group)}</ul>" for group in manual.contents)
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)} · Knockon manual</title>
<link rel="icon" href="/icon.svg"><link rel="stylesheet" href="{_STYLE_URL}">
</head>
<body>
<header>
<a href="/"><img src="/icon.svg" alt="" width="28" height="28">Knockon</a><span>Manual, {VERSION}</span>
<form action="{_SEARCH_URL}" role="search">
<input type="search" name="q" value="{escape(query)}" aria-label="Search the manual" placeholder="Search the manual">
</form>
</header>
<main>{body}</main>
<nav aria-label="Contents">{contents}</nav>
</body>
</html>
"""
