"""What follows from the chosen events if nobody fights them, by a short run of the study's own rule."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from knockon.engine.analyses.zones.mishaps import burns
from knockon.engine.analyses.zones.sources import bursts
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.kernels.records import NONE
from knockon.engine.sampling.kernels.thermal.records import Entry, empty_blaze
from knockon.engine.sampling.preparing.prepare import Prepared, prepare
from knockon.study.fragility import Release
from knockon.study.settings import Sampling
from knockon.study.study import PlantStudy, Study
from knockon.study.trigger import BlastTrigger
from knockon.study.zones import Charge, ChosenReleases

COURSES = 100
ONE_IN = 10


@dataclass(frozen=True)
class Sequel:
    event: Event
    minutes: float  # by which it has happened in one course in ONE_IN
    share: float  # of the courses in which it happens at all


def _lit(physics: Consequences, event: Event) -> Event:
    """A cloud that can burn finds a flame in the end."""
    finds_flame = event.outcome == "no_ignition" and burns(physics.site[event.item])
    return replace(event, outcome="flash_fire") if finds_flame else event


def _trigger(physics: Consequences, events: Sequence[Event], charge: Charge | None) -> ChosenReleases | BlastTrigger:
    if charge and not events:
        return BlastTrigger(kind="blast", x_m=charge.x_m, y_m=charge.y_m, tnt_kg=charge.tnt_kg)
    if charge:
        physics.notes.warn("The growth follows from the chosen items alone: it leaves out what the charge breaks.")
    releases = {
        physics.site[event.item].id: Release.model_construct(
            probability=1,
            mode=event.mode,
            hole_mm=event.hole_mm,
            outcomes={} if event.outcome == "no_ignition" else {event.outcome: 1.0},
        )
        for event in events
    }
    return ChosenReleases(kind="damage", probability=dict.fromkeys(releases, 1.0), releases=releases)


def _unfought(study: PlantStudy, trigger: ChosenReleases | BlastTrigger, *, with_burst: bool) -> Study:
    """Losses and risk are not asked for, so nothing that only they need can be missing."""
    # Only the thermal rule knows what a bursting vessel does to its neighbours.
    rule = study.escalation.rule if study.escalation.has_clock and not with_burst else "thermal"
    changes: dict[str, Any] = {
        "escalation": study.escalation.model_copy(update={"rule": rule, "response_min": None}),
        "plant": study.plant.model_copy(
            update={"population": [], "currency_per_eur": study.plant.currency_per_eur or 1}
        ),
        "sampling": Sampling(samples=COURSES),
        "risk": None,
        "policy": None,
        "trigger": trigger,
    }
    return Study.model_construct(study.model_fields_set, **(dict(study) | changes))


def _course(prepared: Prepared, sample: int) -> list[tuple[float, int]]:
    """(seconds, event number)"""
    blaze = empty_blaze(prepared.fireground, with_journal=True) if prepared.fireground else None
    fates = next(run_blocks(prepared, np.array([sample]), with_recovery=False, blaze=blaze)).fates[0]
    if blaze and blaze.clock["entries"][0]:
        journal = blaze.journal[: blaze.clock["entries"][0]]
        return [(float(one["time_s"]), int(one["number"])) for one in journal[journal["kind"] == Entry.EVENT]]
    return [(float(fate["event_s"]), int(fate["event"])) for fate in fates if fate["event"] != NONE]


def sequels_of(physics: Consequences, events: Sequence[Event], charge: Charge | None) -> list[Sequel]:
    """Soonest first. Events of an item that differ only in how much comes out count as one, the commonest.

    A cloud that explodes also burns back to its spill.
    """
    lit = [_lit(physics, event) for event in events]
    with_burst = any(bursts(physics, event) for event in events)
    prepared = prepare(_unfought(physics.study, _trigger(physics, lit, charge), with_burst=with_burst))
    first_s: defaultdict[tuple[int, str, str], dict[int, float]] = defaultdict(dict)
    forms: defaultdict[tuple[int, str, str], Counter[Event]] = defaultdict(Counter)
    for sample in range(COURSES):
        for seconds, number in _course(prepared, sample):
            event = prepared.consequences.events[number]
            key = (event.item, event.mode, event.outcome)
            first_s[key].setdefault(sample, seconds)
            forms[key][event] += 1
    chosen, least = {(event.item, event.mode, event.outcome) for event in events}, math.ceil(COURSES / ONE_IN)
    sequels = [
        Sequel(forms[key].most_common(1)[0][0], sorted(times.values())[least - 1] / 60, len(times) / COURSES)
        for key, times in first_s.items()
        if len(times) >= least and key not in chosen and physics.site[key[0]].contents_m3 > 0
    ]
    blasts = [
        one for one in (*(Sequel(event, 0.0, 1.0) for event in events), *sequels) if one.event.outcome == "explosion"
    ]
    burning_back = [replace(one, event=replace(one.event, outcome="flash_fire")) for one in blasts]
    listed = {(one.event.item, one.event.mode, one.event.outcome) for one in sequels}
    sequels += [
        one
        for one in burning_back
        if physics.fire(one.event) and (one.event.item, one.event.mode, "flash_fire") not in listed
    ]
    return sorted(sequels, key=lambda sequel: (sequel.minutes, sequel.event.item))
