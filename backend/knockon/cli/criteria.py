"""The --criteria option of `knockon run` and `knockon report`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from knockon.cli.files import naming
from knockon.cli.import_files import option

if TYPE_CHECKING:
    from knockon.study.criteria import Criteria

CriteriaOption = Annotated[
    str | None, option("uk|netherlands|FILE.json", "What the risk to people is judged against; a file for your own.")
]


def read_criteria(given: str | None) -> Criteria | None:
    from knockon.study.criteria import PUBLISHED, CriteriaChoice
    from knockon.study.errors import InputError
    from knockon.study.reading import parse_json
    from knockon.study.validation import validate

    if given is None or given.lower() in PUBLISHED:
        return PUBLISHED.get((given or "").lower())
    if not (path := Path(given)).is_file():
        raise InputError.at("--criteria", f"is {given!r}: use {' or '.join(PUBLISHED)}, or name a file of your own")
    with naming(path):
        own = parse_json(path.read_bytes())
        return validate(CriteriaChoice, {"criteria": "own"} | own if isinstance(own, dict) else own).chosen()
