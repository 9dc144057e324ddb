"""The distinct lasting fires of a list of events."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from knockon.engine.arrays import Floats
from knockon.engine.models.effects.consequences import Consequences, Fire
from knockon.engine.models.effects.events import Event
from knockon.engine.models.effects.overlaps import Overlaps, find_overlaps, no_overlaps, visible_shares
from knockon.engine.models.effects.spreading import of_shape


@dataclass(frozen=True)
class Fires:
    """The fires of a shared bund are consecutive: those that fill it come first, the widest and hottest ahead."""

    fires: list[Fire]
    of_event: NDArray[np.int32]  # [E] or -1
    burn_s: Floats  # [E]
    brightness_kw_m2: list[float]

    @property
    def bund(self) -> NDArray[np.int32]:
        return np.array([fire.shared_bund for fire in self.fires], np.int32)

    @property
    def fills_bund(self) -> NDArray[np.bool_]:
        return np.array([fire.shared_bund >= 0 and fire.spill.fills_bund for fire in self.fires], bool)

    def overlaps(self) -> Overlaps:
        return find_overlaps(self.fires, self.brightness_kw_m2) if self.fires else no_overlaps(0)

    def joined(self, *, own_shape: bool) -> list[Fire]:
        """When all burn at once: pools that overlap as one, of their brightest fuel, and nothing that they hide."""
        overlaps, count = self.overlaps(), len(self.fires)
        shares = visible_shares(overlaps, np.zeros(count, np.int64), np.arange(count))
        groups = {
            at: [at] for at, fire in enumerate(self.fires) if shares[at] > (0 if fire.kind == "pool_fire" else 0.5)
        }
        for at in groups:
            for other in overlaps.other[overlaps.first[at] : overlaps.first[at + 1]].tolist():
                are_pools = self.fires[at].kind == self.fires[other].kind == "pool_fire"
                if are_pools and other in groups and groups[other] is not groups[at]:
                    both = groups[at] + groups[other]
                    groups.update(dict.fromkeys(both, both))
        return [self._as_one(group, own_shape) for at, group in groups.items() if at == group[0]]

    def _as_one(self, group: list[int], own_shape: bool) -> Fire:
        brightest = self.fires[max(group, key=self.brightness_kw_m2.__getitem__)]
        if len(group) == 1:
            return brightest
        union = shapely.union_all([self.fires[at].spill.shape for at in group])
        shape = union if isinstance(union, shapely.Polygon) else union.convex_hull
        return replace(brightest, spill=of_shape(shape, own_shape=own_shape))


def gather_fires(physics: Consequences, events: Sequence[Event]) -> Fires:
    started = [physics.fire(event) for event in events]

    def order(fire: Fire) -> tuple[int, bool, float, float]:
        if fire.shared_bund < 0 or not fire.spill.fills_bund:
            return fire.shared_bund, True, 0.0, 0.0
        return fire.shared_bund, False, -fire.spill.area_m2, -physics.calm_flame(fire).emissive_power_kw_m2

    fires = sorted(dict.fromkeys(start[0] for start in started if start), key=order)
    numbers = {fire: number for number, fire in enumerate(fires)}
    return Fires(
        fires=fires,
        of_event=np.array([numbers[start[0]] if start else -1 for start in started], np.int32),
        burn_s=np.array([start[1] if start else 0.0 for start in started], float),
        brightness_kw_m2=[physics.calm_flame(fire).emissive_power_kw_m2 for fire in fires],
    )
