import os
from pathlib import Path

import pytest

from knockon.bundled import PAGE_FOLDER
from support.browser import chromium, watched_page


@pytest.fixture(scope="package")
def browser():
    # Closed after this folder's tests: Playwright keeps an event loop running, which asyncio tests would trip over.
    with chromium() as launched:
        built = Path(os.environ.get("KNOCKON_PAGE_DIR", PAGE_FOLDER)) / "index.html"
        assert built.is_file(), "the page is not built: run `make page`"
        yield launched


@pytest.fixture
def refusals():
    """The HTTP errors that a test provokes on purpose: `@pytest.mark.parametrize("refusals", [[422]])`."""
    return []


@pytest.fixture
def page(browser, server, refusals):
    # The same layout in a quarter of the pixels, which the processor has to draw.
    with watched_page(browser, server.url, refusals, device_scale_factor=0.5) as watched:
        yield watched
