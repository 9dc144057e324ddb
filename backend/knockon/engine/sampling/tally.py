"""What a range of samples leaves behind: sums and bounded lists that merge."""

from __future__ import annotations

import io
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from knockon.engine.sampling.kernels.counting import Keyed, Sums
from knockon.engine.sampling.kernels.typed import Array

_MOST_CHAINS = 2000
_LISTS = ("direct_chains", "domino_chains", "domino_starts", "links", "spread_examples", "harmful")


@dataclass(frozen=True)
class Tally:
    sums: Sums
    direct_chains: Array
    domino_chains: Array
    domino_starts: Array
    links: Array
    spread_examples: Array
    harmful: Array  # the samples of highest priority in which people could be harmed

    @property
    def item_count(self) -> int:
        return len(self.sums.fire_minutes)

    @property
    def most_harmful(self) -> int:
        """How many scenarios stand for all in a risk map; fewer where each has more items."""
        return min(max(400_000 // self.item_count, 1000), 50_000)

    @property
    def chains(self) -> Array:
        return np.concatenate([self.direct_chains, self.domino_chains])

    @property
    def direct_sets(self) -> Array:
        return _add_by_key(self.direct_chains, self.domino_starts)

    @staticmethod
    def total(tallies: Iterable[Tally]) -> Tally:
        """All together. Give them in the order of the chunks, or the last digits will differ from run to run."""
        each = iter(tallies)
        total = next(each)
        total = replace(total, sums=Sums(*(sums.copy() for sums in total.sums)))
        for later in each:
            total = total._taking_in(later)
        return total

    def _taking_in(self, later: Tally) -> Tally:
        for mine, theirs in zip(self.sums, later.sums, strict=True):
            mine += theirs  # a large plant's sums take longer to allocate than to add
        is_better = later.spread_examples["rank"] > self.spread_examples["rank"]
        return Tally(
            self.sums,
            _add_by_key(self.direct_chains, later.direct_chains),
            _add_by_key(self.domino_chains, later.domino_chains),
            _add_by_key(self.domino_starts, later.domino_starts),
            _add_by_key(self.links, later.links),
            np.where(is_better, later.spread_examples, self.spread_examples),
            np.concatenate([self.harmful, later.harmful]),
        ).bounded()

    def bounded(self) -> Tally:
        by_priority = np.argsort(-self.harmful["priority"], kind="stable")
        return Tally(
            self.sums,
            _worth_keeping(self.direct_chains, _MOST_CHAINS),
            _worth_keeping(self.domino_chains, _MOST_CHAINS),
            _worth_keeping(self.domino_starts, _MOST_CHAINS),
            _worth_keeping(self.links, _MOST_CHAINS + 20 * self.item_count),
            self.spread_examples,
            self.harmful[by_priority[: self.most_harmful + 1]],  # the one after the last sets the threshold
        )

    def to_bytes(self) -> bytes:
        file = io.BytesIO()
        np.savez_compressed(file, **_without_zeros(self.sums), **{name: getattr(self, name) for name in _LISTS})
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes) -> Tally:
        with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
            return cls(Sums(*(_with_zeros(arrays, name) for name in Sums._fields)), *(arrays[name] for name in _LISTS))


def _without_zeros(sums: Sums) -> dict[str, Any]:
    """Most bins of a chunk are empty, and compressing them took longer than a small plant's samples."""
    parts: dict[str, Any] = {}
    for name, values in sums._asdict().items():
        filled = values != 0
        parts |= {name: values[filled], f"{name} filled": np.packbits(filled), f"{name} shape": values.shape}
    return parts


def _with_zeros(parts: Any, name: str) -> Array:
    values = np.zeros(parts[f"{name} shape"])
    values.ravel()[np.unpackbits(parts[f"{name} filled"], count=values.size).view(bool)] = parts[name]
    return values


def heaviest(entries: Array, most: int) -> Array:
    """The `most` likeliest entries, likeliest first; those that were met only in annual strata come last."""
    return _worth_keeping(entries, most)[:most]


def _worth_keeping(entries: Array, most: int) -> Array:
    """The `most` likeliest entries, and up to as many of those that were met only in annual strata."""
    met = entries["probability"] > 0
    if met.all():
        return _largest(entries, "probability", most)
    return np.concatenate([_largest(entries[met], "probability", most), _largest(entries[~met], "annual", most)])


def _largest(entries: Array, field: str, most: int) -> Array:
    if len(entries) > most:
        entries = entries[entries[field] >= np.partition(entries[field], -most)[-most]]
    return entries[np.argsort(-entries[field], kind="stable")[:most]]


def _add_by_key(earlier: Array, later: Array) -> Array:
    both = np.concatenate([earlier, later])
    keys, first, group = np.unique(both["key"], return_index=True, return_inverse=True)
    total = Keyed.zeros(len(keys))
    total["key"], total["sample"] = keys, both["sample"][first]
    for field in ("probability", "probability_square", "annual", "annual_square"):
        total[field] = np.bincount(group, both[field], len(keys))
    return total
