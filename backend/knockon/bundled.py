"""Finds the folders that a wheel carries inside the package and a checkout keeps at its top."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent

PAGE_FOLDER = _PACKAGE / "page"


def bundled_folder(name: Literal["docs", "examples", "migrations"]) -> Path:
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parents[1] / name
