"""Variants of one study: the edits that they share, and the work that need not be done again for each."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from knockon.engine.models.effects.events import Event
from knockon.engine.sampling.preparing.physics import ConsequenceTables, prepare_consequences
from knockon.engine.sampling.preparing.prepare import Prepared, prepare
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.site import Site, SiteItem
from knockon.study.study import Study


def as_source(item: SiteItem) -> SiteItem:
    """The item without what makes it fail: all that decides what its releases do."""
    return replace(item, states=(), sloshing=(), scaled_as=None, anchored=False, fireproofing_min=0.0, water_spray=None)


def alike_as_sources(site: Site, other: Site) -> list[bool]:
    return [new == old or as_source(new) == as_source(old) for new, old in zip(site, other, strict=True)]


def prepare_like(base: Prepared, study: Study) -> Prepared:
    """Prepare a study that differs from `base` only in equipment, response and recovery. Its notes are incomplete."""

    def consequences_of(study: Study, site: Site, events: list[Event], notes: Notes) -> ConsequenceTables:
        if events == base.consequences.events and all(alike_as_sources(site, base.site)):
            return base.consequences
        return prepare_consequences(study, site, events, notes)

    pairs = zip(study.plant.equipment, base.study.plant.equipment, base.site, strict=True)
    site_of = partial(resolve, known={item.id: item for new, old, item in pairs if new == old})
    return prepare(
        study, site_of=site_of, shaking_of=lambda *_: base.shaking, consequences_of=consequences_of, with_advice=False
    )
