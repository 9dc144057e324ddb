"""How the vapour of one source thins as it drifts.

Every cloud takes the same way: it slumps for as long as its weight matters, which may be not at all, and goes on as a
Gaussian cloud from a virtual source that is matched in concentration. So nothing jumps from one model to the other.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from knockon.engine.arrays import Floats
from knockon.engine.models.effects import britter_mcquaid_1988 as dense
from knockon.engine.models.effects import gaussian, pool_plume
from knockon.engine.models.effects.air import GRAVITY_M_S2, Air
from knockon.engine.models.effects.evaporation import Vapour
from knockon.engine.models.effects.gaussian import ROOT_TWO_PI, Passive
from knockon.study.weather import Stability

SLOWEST_WIND_M_S = 1.0  # the models fail in a calm
FARTHEST_M = 10_000.0
_LIGHT = 0.1  # our judgement: a gas that is nearer than this to the air's density cools to it as it expands
_SHARE_OF_WAY = np.concatenate(([0.0], np.geomspace(2e-5, 1, 127)))


@dataclass(frozen=True, eq=False)
class Cloud:
    """The most that the ground sees of a cloud, at rising distances from its source's centre.

    Across the wind it has an even core and Gaussian flanks.
    """

    vapour: Vapour
    wind_m_s: float
    weight: float  # from 0 for a passive cloud to 1 for a fully dense one
    blanket: float  # from 0 for a pool that the wind sweeps clean to 1 for a source that lies under its own vapour
    upwind_m: float  # how far it creeps against the wind
    distance_m: Floats
    centre_kg_m3: Floats
    body_kg_m3: Floats  # on its own axis: richer than the ground under a light gas, leaner than a pool's surface
    core_half_width_m: Floats
    sigma_m: Floats
    passage_s: Floats
    arrival_s: Floats
    rises: bool = False

    def at(self, values: Floats, distance_m: Floats) -> Floats:
        return np.interp(distance_m, self.distance_m, values)

    def concentration_kg_m3(self, distance_m: Floats, aside_m: Floats | float = 0.0) -> Floats:
        flank = np.maximum(aside_m - self.at(self.core_half_width_m, distance_m), 0) / self.at(self.sigma_m, distance_m)
        return np.exp(self.at(np.log(self.centre_kg_m3), distance_m) - flank**2 / 2)

    def reach_m(self, concentration_kg_m3: float) -> float:
        return reach_m(self.distance_m, self.centre_kg_m3, concentration_kg_m3)

    def flammable(self, limit_kg_m3: float) -> tuple[float, float]:
        """(the mass richer than the limit, how far downwind its centre lies). It is never more than was given off."""
        vapour = self.vapour
        length_m = reach_m(self.distance_m, self.body_kg_m3, limit_kg_m3) - vapour.shell_m
        if length_m <= 0:
            return 0.0, 0.0
        if vapour.is_puff:
            return vapour.mass_kg, 0.0  # lit before it leaves the plant, which is worst for the equipment
        # Of a slice through a Gaussian plume, the share 1 - limit / centre is above the limit; of a dense one, all.
        slices_m = vapour.shell_m + (np.arange(64) + 0.5) * length_m / 64
        lean = limit_kg_m3 / np.exp(self.at(np.log(self.body_kg_m3), slices_m))
        shares = np.maximum(1 - (1 - self.weight * self.blanket) * lean, 1e-12)
        drift_m_s = self.wind_m_s * dense.DENSE_DRIFT**self.weight
        mass_kg = vapour.rate_kg_s / drift_m_s * length_m * float(shares.mean())
        centre_m = float((shares * slices_m).sum() / shares.sum()) - self.weight * self.upwind_m / 2
        grown = min(vapour.mass_kg / mass_kg, 1)  # a brief release is lit as it ends, short of a steady plume's length
        return grown * mass_kg, grown * max(centre_m, 0.0)


def reach_m(distance_m: Floats, falling_kg_m3: Floats, concentration_kg_m3: float) -> float:
    """How far a cloud is this rich; 0 if nowhere."""
    return float(np.interp(-math.log(concentration_kg_m3), -np.log(falling_kg_m3), distance_m, left=0.0))


def _unending(vapour: Vapour, gravity_m_s2: float, wind_m_s: float, stability: Stability, distance_m: Floats) -> Cloud:
    """A puff, or a plume that never ends."""
    passive = Passive(vapour, wind_m_s, stability)
    slumping = (dense.puff if vapour.is_puff else dense.plume)(vapour, gravity_m_s2, wind_m_s)
    last, weight, blanket = slumping.last_dilution, slumping.weight, 1.0
    dilution, end_m = slumping.dilution(distance_m), slumping.distance_m(last)
    if vapour.swept and not vapour.is_puff:
        # The charts are for a source under a blanket of its own vapour. Weighting the two so is Knockon's judgement.
        layer = pool_plume.dilution(vapour, gravity_m_s2, wind_m_s, stability, distance_m)
        blanket = 1 - vapour.swept * (1 - float(layer[0]))
        dilution = dilution**blanket * layer ** (1 - blanket)
        last = min(last, float(dilution[0]))
        end_m = max(reach_m(distance_m, dilution, last), float(distance_m[0]))
    slumped_m = np.minimum(distance_m, end_m)
    virtual_m = passive.distance_m(vapour.concentration_kg_m3 * np.maximum(dilution, last)) + distance_m - slumped_m
    along_m, across_m, up_m = passive.sigmas_m(virtual_m)
    centre_kg_m3 = passive.spread_kg_m3(along_m, across_m, up_m)
    outline_m = dense.puff_outline_m if vapour.is_puff else dense.plume_outline_m
    upwind_m, half_width_m = outline_m(vapour, gravity_m_s2, wind_m_s, slumped_m)
    arrival_s = np.maximum(distance_m - distance_m[0] - 2 * gaussian.spread_m(stability, distance_m)[0], 0) / wind_m_s
    if vapour.is_puff:
        drift_m_s = dense.DENSE_DRIFT * wind_m_s
        passage_s = np.maximum(ROOT_TWO_PI * along_m / wind_m_s, weight * 2 * half_width_m / drift_m_s)
        slumping_s = np.maximum(slumped_m - half_width_m, 0) / drift_m_s + (distance_m - slumped_m) / wind_m_s
        arrival_s = np.minimum(arrival_s, slumping_s)
    else:
        passage_s = np.full_like(distance_m, vapour.mass_kg / vapour.rate_kg_s)
    return Cloud(
        vapour=vapour,
        wind_m_s=wind_m_s,
        weight=weight,
        blanket=blanket,
        upwind_m=max(upwind_m, float(distance_m[0])),
        distance_m=distance_m,
        centre_kg_m3=centre_kg_m3,
        body_kg_m3=centre_kg_m3,
        core_half_width_m=np.maximum(weight * half_width_m - ROOT_TWO_PI / 2 * across_m, 0),
        sigma_m=across_m,
        passage_s=passage_s,
        arrival_s=arrival_s,
    )


def _ended(plume: Cloud, puff: Cloud) -> Cloud:
    """A release that ends makes no steady plume far away, and the briefest is a puff. Britter and McQuaid take the
    leaner of the plume and the puff of the same mass (unchecked); holding it to that puff's width is our judgement."""
    # A boiling pool's tail follows its first burst, so a passive one is cautiously smeared only as if it kept its rate.
    lasting = max(plume.vapour.tails_off_s / plume.passage_s[0], 1) ** (1 - puff.weight)
    puff_kg_m3, puff_s, radius_m = puff.centre_kg_m3 * lasting, puff.passage_s / lasting, plume.vapour.radius_m
    leaner_kg_m3, smeared_kg_m3 = (end(plume.centre_kg_m3, puff_kg_m3) for end in (np.minimum, gaussian.ended_kg_m3))
    centre_kg_m3 = leaner_kg_m3**puff.weight * smeared_kg_m3 ** (1 - puff.weight)
    same_dose_s = plume.passage_s * plume.centre_kg_m3 / centre_kg_m3
    steady = np.maximum(1 - (centre_kg_m3 / puff_kg_m3) ** 2, 0) * np.minimum(plume.passage_s / puff_s, 1)

    def between(of_plume: Floats, of_puff: Floats) -> Floats:
        return steady * of_plume + (1 - steady) * of_puff

    return replace(
        plume,
        upwind_m=min(plume.upwind_m, puff.upwind_m + radius_m),
        centre_kg_m3=centre_kg_m3,
        body_kg_m3=centre_kg_m3,
        core_half_width_m=np.minimum(
            between(plume.core_half_width_m, puff.core_half_width_m + plume.weight * radius_m),
            puff.core_half_width_m + ROOT_TWO_PI / 2 * puff.sigma_m + radius_m,
        ),
        sigma_m=between(plume.sigma_m, puff.sigma_m),
        passage_s=np.maximum(between(same_dose_s, puff_s), plume.passage_s),
        arrival_s=np.minimum(plume.arrival_s, puff.arrival_s + plume.passage_s),
    )


def _risen(cloud: Cloud, air: Air) -> Cloud:
    """Gas that passes overhead and comes down farther on counts as on the ground all the way."""
    share = gaussian.share_on_ground(
        cloud.vapour, air.density_kg_m3, cloud.wind_m_s, cloud.distance_m, cloud.sigma_m, cloud.passage_s
    )
    return replace(cloud, centre_kg_m3=np.maximum.accumulate((share * cloud.centre_kg_m3)[::-1])[::-1], rises=True)


def disperse(vapour: Vapour, air: Air, stability: Stability) -> Cloud:
    wind_m_s, excess = air.wind_at_m_s(10), vapour.density_kg_m3 / air.density_kg_m3 - 1
    first_m, shell_m = max(vapour.radius_m, 0.01), vapour.shell_m
    distance_m = first_m + (FARTHEST_M - shell_m - first_m) * _SHARE_OF_WAY
    way = (GRAVITY_M_S2 * max(excess, 0), wind_m_s, stability, distance_m)
    cloud = _unending(replace(vapour, rate_kg_s=math.inf), *way)
    if not vapour.is_puff:
        cloud = _ended(_unending(vapour, *way), cloud)
    if excess < -_LIGHT and vapour.may_rise:
        cloud = _risen(cloud, air)
    # However hard it blows, the air that lies on a pool is saturated.
    at_source_kg_m3 = cloud.centre_kg_m3[0] if cloud.rises else vapour.concentration_kg_m3
    return replace(
        cloud,
        distance_m=distance_m + shell_m,
        upwind_m=cloud.upwind_m + shell_m,
        centre_kg_m3=np.append(at_source_kg_m3, cloud.centre_kg_m3[1:]),
    )
