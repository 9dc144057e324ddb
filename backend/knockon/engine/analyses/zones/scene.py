"""Events that happen together in one wind, and the ground that they cover."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from knockon.engine.analyses.zones.drawing import Band
from knockon.engine.analyses.zones.drifts import Drift, drifts_of
from knockon.engine.analyses.zones.schemes import scheme_for, with_levels_of_harm
from knockon.engine.analyses.zones.sources import Sources, covered, gather_sources
from knockon.engine.models.effects.clouds import Clouds
from knockon.engine.models.effects.consequences import Consequences
from knockon.engine.models.effects.events import Event
from knockon.engine.results.zones import WindUsed
from knockon.study.zones import Charge, ZoneRequest

_LEAST_M2 = 0.01  # a smaller zone would collapse when its corners are rounded


@dataclass(frozen=True)
class Scene:
    clouds: Clouds
    request: ZoneRequest
    wind: WindUsed
    events: Sequence[Event]
    charge: Charge | None

    @property
    def physics(self) -> Consequences:
        return self.clouds.physics

    def of(self, events: Sequence[Event], charge: Charge | None = None) -> Scene:
        """Other events in the same wind."""
        return replace(self, events=events, charge=charge)

    def for_orders(self) -> Scene:
        """The same, with zones that go as far as people are harmed."""
        request = with_levels_of_harm(self.request)
        return self if request is self.request else replace(self, request=request)

    @cached_property
    def sources(self) -> Sources:
        return gather_sources(self.clouds, self.events, self.charge, self.wind)

    @cached_property
    def drifts(self) -> list[Drift]:
        return drifts_of(self.clouds, self.events, self.request, self.wind)

    @cached_property
    def bands(self) -> list[Band]:
        bands = []
        for effect in ("heat", "fireball", "blast"):
            if len(centres_m := self.sources.centres_m(effect)):
                scheme = scheme_for(self.request, effect)
                self.physics.notes.use_model(f"{effect} zones", scheme.name, scheme.source)
                areas = covered(self.physics, self.sources, effect, scheme.thresholds, self.wind)
                bands += [
                    Band(effect, threshold, rank, area, centres_m)
                    for rank, (threshold, area) in enumerate(zip(scheme.thresholds, areas, strict=True))
                    if area.area > _LEAST_M2
                ]
        return bands + [band for drift in self.drifts for band in drift.bands()]
