"""How much Knockon reads."""

from pathlib import Path

from knockon.study.errors import InputError

MOST_BYTES = 50 * 1024 * 1024
MOST_DEPTH = 64
MOST_ARCHIVE_MEMBERS = 2000
MOST_ROWS = 200_000
MOST_CELLS = 26_000_000  # a heat-flux matrix of the largest plant
MOST_SHAKEMAP_BYTES = 500 * 1024 * 1024
MOST_SHAKEMAP_NODES = 5_000_000


def check_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise InputError.at("", "the file is larger than 50 MB: keep only the part that you need")
    if not content or content.isspace():
        raise InputError.at("", "the file is empty: check that it was saved")


def read_limited(path: Path) -> bytes:
    """Enough of the file to tell that it is over the limit, and no more."""
    with path.open("rb") as stream:
        return stream.read(MOST_BYTES + 1)
