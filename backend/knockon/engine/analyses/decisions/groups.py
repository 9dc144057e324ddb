"""The items that people decide on together, and what to call them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from knockon.study.catalogue.bund_groups import MOST_TANKS
from knockon.study.notes import name_some
from knockon.study.site import Site, SiteBund, SiteItem

_NOUNS = {"atmospheric_tank": "tanks", "pressurised_tank": "pressure vessels", "process_unit": "process units"}
_MOST_NAMED = 2


def bund_in_words(bund: SiteBund) -> str:
    if bund.is_estimated:
        return f"the {bund.id[0].lower()}{bund.id[1:]}"
    return bund.id if {"bund", "dike", "dyke"} & set(bund.id.lower().split()) else f"bund {bund.id}"


class Groups:
    def __init__(self, site: Site) -> None:
        self._items = {item.id: item for item in site}
        members: defaultdict[SiteBund, list[SiteItem]] = defaultdict(list)
        for item in site:
            if item.bund:
                members[item.bund].append(item)
        self.bunds = {bund.id: items for bund, items in members.items() if len(items) > 1}
        """Those that are shared, by id."""
        self._bund_of = {item.id: name for name, items in self.bunds.items() for item in items}

    def usual(self, costliest_first: Sequence[str]) -> list[list[str]]:
        """Each shared bund. The rest go by kind, and tanks by what they hold, up to as many as a bund would have."""
        alike: defaultdict[tuple[str, str | None], list[str]] = defaultdict(list)
        for item in (self._items[name] for name in costliest_first if name not in self._bund_of):
            alike[item.kind, item.substance_name if item.kind == "atmospheric_tank" else None].append(item.id)
        rest = [names[at : at + MOST_TANKS] for names in alike.values() for at in range(0, len(names), MOST_TANKS)]
        return [[item.id for item in items] for items in self.bunds.values()] + rest

    def in_words(self, ids: list[str]) -> str:
        items, bunds = [self._items[name] for name in ids], {self._bund_of.get(name) for name in ids}
        noun = _NOUNS[items[0].kind] if len({item.kind for item in items}) == 1 else "items"
        if len(ids) > 1 and len(bunds) == 1 and (name := bunds.pop()) and (bund := items[0].bund):
            whole = len(self.bunds[name])
            return f"{f'{len(ids)} of ' * (len(ids) < whole)}the {whole} {noun} in {bund_in_words(bund)}"
        if len(ids) <= _MOST_NAMED:
            return " and ".join(ids)
        held = {item.substance_name for item in items}
        of = f" of {substance.replace('_', ' ')}" if len(held) == 1 and (substance := held.pop()) else ""
        return f"{len(ids)} {noun}{of} ({name_some(ids, _MOST_NAMED + (len(ids) == _MOST_NAMED + 1))})"
