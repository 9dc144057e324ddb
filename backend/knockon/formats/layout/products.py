"""From the product names in a register to the catalogue's substances."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from knockon.formats.text import words
from knockon.formats.vocabulary.terms import data
from knockon.study.substance import Substance

_KNOWN = data("products")


class Product(NamedTuple):
    substance: str
    how: Literal["matched", "assumed", "chosen"]


@lru_cache(4096)  # each site of a schedule asks for all the known names
def _key(name: str) -> str:
    return words(name).replace(" ", "")


def _by_key(names: dict[str, str]) -> dict[str, str]:
    return {_key(name): substance for substance, listed in names.items() for name in listed.split("|")}


class ProductNames:
    def __init__(self, substances: Mapping[str, Substance], *, on_a_map: bool) -> None:
        self.substances = substances
        self.exact = _by_key(_KNOWN["names"])
        for name, substance in substances.items():
            self.exact |= {_key(substance.label or name): name, _key(name): name}
        # In a register, gas may be short for gasoline, so it is asked about. OpenStreetMap means a gas by it.
        self.vague = _by_key(_KNOWN["vague"]) | ({"gas": "lpg"} if on_a_map else {})

    def find(self, name: str) -> Product | None:
        if name in self.substances:
            return Product(name, "matched")
        # Grades are those of fuels: sour water gives off a gas that burns.
        ungraded = name if "water" in name.lower() else re.sub(_KNOWN["grades"], "", words(name))
        for key in filter(None, (_key(name), _key(ungraded))):
            if key in self.exact:
                return Product(self.exact[key], "matched")
        # With a grade, a vague name may mean something else altogether.
        return Product(self.vague[_key(name)], "assumed") if _key(name) in self.vague else None
