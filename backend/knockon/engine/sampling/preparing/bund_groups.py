"""The groups of items by which a large plant's chains of damage are counted."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.study.site import Site
from knockon.study.study import Study

_MOST_ITEMS_UNGROUPED = 14  # as in the papers' plants, whose chains can be listed one by one
_MOST_NEAR = 16


class BundGroups(NamedTuple):
    members: dict[str, list[int]]  # empty where chains are not grouped
    group_of: NDArray[np.int32]  # by item
    nearest: NDArray[np.int32]  # [group, place] the others, by the distance between their closest items


def group_by_bund(study: Study, site: Site) -> BundGroups:
    group_of = np.zeros(len(site), np.int32)
    if len(site) <= _MOST_ITEMS_UNGROUPED or study.escalation.rule == "none":
        return BundGroups({}, group_of, np.zeros((0, 0), np.int32))
    members = _members(site)
    places = np.array([complex(item.x_m, item.y_m) for item in site])
    by_group = places[np.concatenate(list(members.values()))]
    firsts = np.cumsum([0, *map(len, members.values())])[:-1]
    nearest = np.zeros((len(members), min(_MOST_NEAR, len(members) - 1)), np.int32)
    for number, own in enumerate(members.values()):
        group_of[own] = number
        apart_m = np.minimum.reduceat(reduce(np.minimum, (np.abs(by_group - places[at]) for at in own)), firsts)
        apart_m[number] = np.inf
        near = np.flatnonzero(apart_m <= np.partition(apart_m, nearest.shape[1])[nearest.shape[1]])
        nearest[number] = near[np.argsort(apart_m[near], kind="stable")][: nearest.shape[1]]
    return BundGroups(members, group_of, nearest)


def _members(site: Site) -> dict[str, list[int]]:
    """The items of each shared bund by its id, and each other item by its own."""
    in_bund = defaultdict(list)
    for at, item in enumerate(site):
        if item.bund:
            in_bund[item.bund.id].append(at)
    groups = {name: members for name, members in in_bund.items() if len(members) > 1}
    shared = {at for members in groups.values() for at in members}
    for at, item in enumerate(site):
        if at not in shared:
            name = item.id
            while name in groups:
                name += " (item)"
            groups[name] = [at]
    return groups
