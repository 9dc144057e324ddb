"""A world is one way in which the doubts could turn out: the prepared tables, with their levers moved."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar, cast

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from knockon.engine.analyses.uncertainty.factors import Doubts
from knockon.engine.arrays import Floats
from knockon.engine.sampling.kernels.records import NEVER, NONE, AmountRecord, Measure, Shape, Tables
from knockon.engine.sampling.kernels.thermal.records import Fireground
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.preparing.rows import drawn_mean
from knockon.study.settings import Policy

Records = TypeVar("Records", bound=Array)

MONEY_LEVERS = ("cost", "days", "contents")
DAMAGE_LEVERS = ("strength", "roof", "freeboard")
PLANT_LEVERS = (*MONEY_LEVERS, *DAMAGE_LEVERS, "ignition", "flame", "thickness", "response", "supplies", "spread")


@lru_cache(16)
def normal_points(count: int, factors: int) -> Floats:
    """[count, factor] standard normal, from a scrambled Sobol sequence. They are the same for every study."""
    points = ndtri(qmc.Sobol(max(factors, 1), rng=np.random.default_rng(count)).random(count))[:, :factors]
    points.flags.writeable = False
    return points


def most_paid(policy: Policy) -> float:
    """For one event."""
    covers = (policy.property_limit or NEVER) + (policy.interruption_limit or NEVER)
    return policy.share * min(max(covers - policy.deductible, 0), policy.limit or NEVER)


def _copied(records: Records) -> Records:
    """As bytes. numpy copies records field by field, which is slow for small tables."""
    return cast("Records", records.view(np.uint8).copy().view(records.dtype))


def _repeated(records: Array, worlds: int) -> Array:
    """[world, record]"""
    return np.tile(records.view(np.uint8), worlds).view(records.dtype).reshape(worlds, len(records))


def _with_own_amounts(base: Tables) -> Tables:
    """Amounts are shared, so each that a lever moves gets one of its own, after the others and in this order."""
    settings, states, amounts = _copied(base.settings), _copied(base.states), [base.amounts]
    moved: list[tuple[Array, str]] = [(states, "cost"), (states, "days")]
    for records, field in [*moved, (settings, "response_min"), (settings, "heat_resistance_kw_m2")]:
        first = sum(map(len, amounts))
        amounts.append(base.amounts[records[field]])
        records[field] = np.where(records[field] == NONE, NONE, first + np.arange(len(records)))
    every = cast("Table[AmountRecord]", np.concatenate(amounts, dtype=base.amounts.dtype))
    return base._replace(settings=settings, states=states, amounts=every)


def _scale(amounts: Array, ln_factor: Floats) -> None:
    in_logs = amounts["shape"] == Shape.LOGNORMAL.value
    factor = np.where(in_logs, 1, np.exp(ln_factor))
    amounts["centre"] = amounts["centre"] * factor + ln_factor * in_logs
    amounts["spread"] *= factor


def _odds_gain(chance: Floats, factor: Floats) -> Floats:
    """What a chance is multiplied by, when its odds are by `factor`."""
    return factor / (1 + chance * (factor - 1))


class Worlds:
    def __init__(self, prepared: Prepared, doubts: Doubts) -> None:
        self._base, self._doubts, self._own_tables = prepared, doubts, _with_own_amounts(prepared.tables)
        items, states, branches = prepared.tables.items, prepared.tables.states, prepared.tables.branches
        numbers = np.arange(len(states))
        self._owner = np.searchsorted(items["trigger_state"], numbers)  # which is an item's last
        self._is_sloshing = numbers < items["first_state"][self._owner]
        self._rebuild_costs = np.array([drawn_mean(item.rebuild_cost) for item in prepared.site])
        self._event_owner = np.array([event.item for event in prepared.consequences.events], int)

        # A release is a run of leaves that ignite, and then the one that does not.
        self._state = np.repeat(numbers, states["end_branch"] - states["first_branch"])
        self._first = states["first_branch"][self._state]
        starts = self._first == np.arange(len(branches))
        events = prepared.tables.events
        self._lit = np.append(events["burns"] | events["explodes"], False)[branches["event"]]
        self._chance = branches["reach"] - np.where(starts, 0, np.roll(branches["reach"], 1))
        release = np.cumsum(starts | ~np.roll(self._lit, 1))
        lit, whole = (np.bincount(release, each)[release] for each in (self._chance * self._lit, self._chance))
        # A roof's fires have no such leaf: they take from the chance that nothing happens.
        self._lit_share = lit / np.where(self._is_sloshing[self._state], 1, np.maximum(whole, 1e-300))

    def at(self, z: Floats, ln_shaking: float) -> Prepared:
        """The plant as z has it, under shaking that is so much stronger."""
        return next(self.each(z[None], np.array([ln_shaking])))

    def each(self, z: Floats, ln_shaking: Floats) -> Iterator[Prepared]:
        """The same for each row. A small plant's worlds take longer to make one by one than to sample."""
        base, damage = self._base, self._base.damage
        fills = _repeated(damage.fills, len(z))
        if fills.size:
            freeboard = self._doubts.of_items("freeboard", z)
            fills["ln_overtopping_m"] += np.repeat(freeboard, damage.designs["fills"], axis=1)
        grounds = self._firegrounds(base.fireground, z) if base.fireground else [None] * len(z)
        for tables, own_fills, ground, shift in zip(self._tables(z), fills, grounds, ln_shaking, strict=True):
            tables.settings["ln_median_g"] += shift
            yield replace(
                base,
                tables=tables,
                damage=damage._replace(fills=own_fills),
                conditions=base.conditions._replace(curve_ln_pga=base.conditions.curve_ln_pga + shift),
                fireground=ground,
            )

    def add_spread(self, z: Floats, measures: Floats) -> None:
        """Bunds cannot be redrawn in the tables, so their lever scales the loss that came of spreading.

        It cannot wreck more than the whole plant.
        """
        if (gain := math.expm1(self._doubts.of_plant("spread", z))) == 0:
            return
        whole = self._rebuild_costs @ np.exp(self._doubts.of_items("cost", z))
        direct, total = measures[:, Measure.DIRECT], measures[:, Measure.TOTAL]
        room = np.divide(
            total * np.maximum(whole - direct, 0), direct, out=np.full(len(total), NEVER), where=direct > 0
        )
        more = np.minimum(gain * measures[:, Measure.DOMINO], room)
        measures[:, Measure.TOTAL] += more
        if policy := self._base.study.policy:
            gross = measures[:, Measure.GROSS]
            gross[:] = np.clip(gross + policy.share * more * (gross > 0), 0, most_paid(policy))

    def _of_plant(self, lever: str, z: Floats) -> Floats:
        """[world, 1] ln of the lever."""
        return self._doubts.of_plant(lever, z)[:, None]

    def _tables(self, z: Floats) -> Iterator[Tables]:
        base, doubts = self._own_tables, self._doubts
        settings, amounts, items, states, branches, events = tables = [_repeated(each, len(z)) for each in base]

        def of_states(lever: str) -> Floats:
            return doubts.of_items(lever, z)[:, self._owner]

        states["ln_median_g"] += np.where(self._is_sloshing, of_states("roof"), of_states("strength"))
        for field in ("mean_days", "priority"):
            states[field] *= np.exp(of_states("days"))
        events["product_loss"] *= np.exp(doubts.of_items("contents", z))[:, self._event_owner]

        # The papers' rules get a weaker plant in place of hotter flames, which spares a copy of their large table.
        ln_flame = self._of_plant("flame", z)
        items["ttf_log2_scale"] -= items["ttf_power"] * ln_flame / math.log(2)
        settings["threshold_kw_m2"] *= np.exp(-ln_flame)
        ln_factors = np.hstack([of_states("cost"), of_states("days"), self._of_plant("response", z), -ln_flame])
        _scale(amounts[:, -ln_factors.shape[1] :], ln_factors)

        chance = settings["ignition_probability"]
        chance *= _odds_gain(chance, np.exp(self._of_plant("ignition", z)))
        odds = np.exp(of_states("ignition"))[:, self._state]
        gain = _odds_gain(self._lit_share, odds) / np.where(self._lit, 1, odds)
        change = np.pad(np.cumsum(self._chance * (gain - 1), axis=1), ((0, 0), (1, 0)))
        branches["reach"] = np.minimum(branches["reach"] + (change[:, 1:] - change[:, self._first]).round(12), 1)
        return map(Tables._make, zip(*tables, strict=True))

    def _firegrounds(self, ground: Fireground, z: Floats) -> Iterator[Fireground]:
        forces, shells, flames = (_repeated(each, len(z)) for each in (ground.forces, ground.shells, ground.flames))
        for field in ("water_m3_h", "foam_m3"):
            forces[field] *= np.exp(self._of_plant("supplies", z))
        forces["heat_factor"] *= np.exp(self._of_plant("flame", z))
        shells["thickness_mm"] *= np.exp(self._doubts.of_items("thickness", z))
        flames["setup_s"] *= np.exp(self._of_plant("response", z))
        for world in range(len(z)):
            yield ground._replace(forces=forces[world], shells=shells[world], flames=flames[world])
