"""The deaths in a plant's accidents, and how many a variant of it avoids in those same accidents."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from knockon.engine.analyses.decisions.scope import Scope
from knockon.engine.analyses.decisions.variants import alike_as_sources
from knockon.engine.analyses.paired_samples import Numbers, Sampled, Weights, event_flags, sample
from knockon.engine.arrays import Floats
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.results.estimate import Estimate
from knockon.engine.sampling.kernels.records import NONE
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.risk.assess import people_near
from knockon.engine.sampling.risk.dangers import DangerCatalogue, Happenings
from knockon.engine.sampling.risk.seeking import seek_accidents
from knockon.engine.sampling.risk.stakes import catalogue_of, stakes_of
from knockon.engine.sampling.risk.tiles import Dangers
from knockon.study.notes import Notes

_UNLIKE_ANY = -2
_NO_DEATHS = 1e-6  # in one accident; the models of harm are themselves cut off about here


class Deaths(NamedTuple):
    estimate: Estimate
    by_stratum: Floats  # its parts


def _harmful(prepared: Prepared, played: Sampled) -> NDArray[np.int32]:
    """[accident, item] the events that can harm, as the effect models number them."""
    numbers = np.where(event_flags(prepared, "harms"), prepared.consequences.modelled_number, NONE)
    return numbers[played.fates["event"]]


class PairedDeaths:
    """Where a run seeks out the deadly accidents, so does this; else it takes the plain samples with their `period`."""

    def __init__(self, prepared: Prepared, period: Weights, notes: Notes) -> None:
        physics = Consequences(prepared.study, prepared.site, Notes())
        self._prepared, self._catalogue = prepared, catalogue_of(prepared, physics)
        self._estimate: Callable[[Floats], Estimate] = period.estimate
        self._numbers, self._weight = np.arange(len(period.of_sample)), period.of_sample
        if prepared.seeks_accidents:
            sought = seek_accidents(prepared, stakes_of(prepared, self._catalogue))
            self._numbers, self._weight, self._estimate = sought.kept.number, sought.happenings.weight, sought.estimate
        self._played = sample(prepared, self._numbers, ["event", "level"], with_recovery=False)
        self._events = _harmful(prepared, self._played)
        dangers = self._dangers(self._catalogue, np.arange(len(self._numbers)), self._events)
        # Every variant meets the same stand-ins for the people, or their cells would add noise to its gain.
        self._people = people_near(dangers, prepared.study, prepared.site, physics.notes)
        self._deaths = dangers.deaths(*self._people)
        self.base = self._summed(self._deaths)
        physics.note_warnings()
        notes.warnings += [warning for warning in physics.notes.warnings if warning not in notes.warnings]

    def avoided(self, variant: Prepared, scope: Scope) -> Deaths:
        """Deaths are slow to work out, so only accidents with other releases than in the base are."""
        rows, catalogue = scope.of_releases(self._played), self._catalogue
        events = _harmful(variant, sample(variant, self._numbers[rows], ["event"], with_recovery=False))
        if variant.consequences is self._prepared.consequences:
            differs = (events != self._events[rows]).any(axis=1)
        else:
            twins = self._twins(variant)
            differs = (twins[events] != self._events[rows]).any(axis=1)
            catalogue = catalogue_of(variant, Consequences(variant.study, variant.site, Notes()))
            catalogue.borrow_patches(self._catalogue, twins)
        rows, avoided = rows[differs], np.zeros(len(self._numbers))
        if len(rows):
            avoided[rows] = self._deaths[rows] - self._dangers(catalogue, rows, events[differs]).deaths(*self._people)
        return self._summed(np.where(np.abs(avoided) > _NO_DEATHS, avoided, 0))

    def _dangers(self, catalogue: DangerCatalogue, rows: Numbers, events: NDArray[np.int32]) -> Dangers:
        accident, item = np.nonzero(events != NONE)
        happenings = Happenings(
            np.ones(len(rows)),
            self._played.samples["weather"][rows].astype(int),
            accident,
            events[accident, item].astype(int),
        )
        # A cloud's turn within its wind sector goes by the sample, so that it is the same in every variant.
        turns = self._numbers[rows] // len(self._prepared.conditions.strata)
        return catalogue.dangers(self._prepared.consequences.effect_tables.weather, happenings, turns)

    def _summed(self, deaths: Floats) -> Deaths:
        strata = len(self._prepared.conditions.strata)
        parts = np.bincount(self._played.samples["stratum"], self._weight * deaths, strata)
        return Deaths(self._estimate(deaths), parts.astype(float))

    def _twins(self, variant: Prepared) -> Numbers:
        """For each of the variant's events, the base's event that does just the same; a last entry for no event."""
        alike, events = alike_as_sources(variant.site, self._prepared.site), self._prepared.consequences.modelled_events
        known = {event: number for number, event in enumerate(events) if alike[event.item]}
        return np.array([*(known.get(event, _UNLIKE_ANY) for event in variant.consequences.modelled_events), NONE])
