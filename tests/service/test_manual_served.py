"""The manual as the server gives it."""

import json
import re
from urllib.parse import urldefrag, urljoin

import pytest

from support.paths import ROOT


@pytest.fixture(scope="module")
def served(server):
    """Everything that can be reached from the front page, by its address."""
    found, waiting = {}, ["/manual/"]
    while waiting:
        if (url := waiting.pop()) not in found:
            found[url] = server.api.get(server.url + url)
            waiting += [urldefrag(link).url for link in links_of(url, found[url])]
    return found


def links_of(url, response):
    if not response.headers["content-type"].startswith("text/html"):
        return []
    links = (urljoin(url, link) for link in re.findall(r'(?:href|src)="([^"]*)"', response.text))
    return [link for link in links if link.startswith("/manual")]


def leads_nowhere(served, link):
    url, anchor = urldefrag(link)
    return url not in served or not served[url].is_success or bool(anchor and f'id="{anchor}"' not in served[url].text)


def test_every_page_is_in_the_contents_and_every_picture_is_shown(served):
    contents = served["/manual/"].text.partition("<nav")[2]
    names = [path.relative_to(ROOT / "docs").as_posix() for path in (ROOT / "docs").rglob("*.*")]
    assert [name for name in names if name.endswith(".md") and f'"/manual/{name[:-3]}"' not in contents] == []
    assert {served[f"/manual/{name}"].content[1:4] for name in names if not name.endswith(".md")} == {b"PNG"}


def test_every_link_finds_its_heading(served):
    links = [(url, link) for url, response in served.items() for link in links_of(url, response)]
    assert [(url, link) for url, link in links if leads_nowhere(served, link)] == []


def test_each_view_finds_its_part(served):
    parts = json.loads((ROOT / "frontend" / "src" / "app" / "help.json").read_text())
    assert {view: part for view, part in parts.items() if leads_nowhere(served, f"/manual/{part}")} == {}


def test_nothing_comes_from_another_host(served):
    assert [url for url, response in served.items() if re.search(rb'src="(?!/\w)|<script', response.content)] == []


@pytest.mark.parametrize(
    "term",
    [
        "return period",
        "annual frequency",
        "P10 to P90",
        "AAL",
        "OEP",
        "AEP",
        "TVaR",
        "BLEVE",
        "horizontal vessel",
        "ignite",
        "loss of containment",
        "business interruption",
        "dike",
    ],
)
def test_a_search_for_a_term_of_the_field_leads_to_its_meaning(server, term):
    hits = server.api.get(f"{server.url}/manual/search", params={"q": term.lower()}).text.partition('class="hits"')[2]
    assert re.search(r'href="([^"#]*)', hits)[1] == "/manual/glossary"


def test_a_search_is_plain_text_and_a_wrong_address_says_so(server):
    found = server.api.get(f"{server.url}/manual/search", params={"q": '"><b>(['}).text
    assert "<b>" not in found and "No part of the manual" in found
    for name in ("nothing", "analysts.md", "methods"):
        missing = server.api.get(f"{server.url}/manual/{name}")
        assert missing.status_code == 404 and "no such page" in missing.text
