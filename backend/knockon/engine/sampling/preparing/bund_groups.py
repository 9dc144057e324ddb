"""The groups of items by which a large plant's chains of damage are counted."""

from __future__ import annotations

from collections import defaultdict

from knockon.study.site import Site
from knockon.study.study import Study

_MOST_ITEMS_UNGROUPED = 14  # as in the papers' plants, whose chains can be listed one by one


def bund_groups(study: Study, site: Site) -> dict[str, list[int]]:
    """The items of each shared bund by its id, and each other item by its own. Empty where chains are not grouped."""
    if len(site) <= _MOST_ITEMS_UNGROUPED or study.escalation.rule == "none":
        return {}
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
