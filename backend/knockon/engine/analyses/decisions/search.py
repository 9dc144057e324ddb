"""Finds the most valuable set of measures within a budget, where a set is not worth the sum of its parts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from knockon.engine.arrays import Floats

Choice = frozenset[int]
Valuer = Callable[[Sequence[Choice]], Iterable[float]]

FEW_SETS = 64
_ROUNDS = 6
_REPRICED, _EXCHANGES = 16, 16  # sets tried for each purpose in a round
_IN_EXCHANGES = 12  # measures on each side that an exchange may involve
_TEAM = 40
_HOPEFUL_RATIO = 0.5  # of benefit to cost alone, for a measure to be tried with the rest of its kind
_ROUNDING = 1e-9


class Found(NamedTuple):
    choice: Choice
    sets_tried: int
    tried_every_set: bool


def best_set(
    value_of: Valuer, alone: Sequence[float], costs: Sequence[float], budget: float, kinds: Sequence[str]
) -> Found:
    """`alone` is each measure's value by itself, and `value_of` gives the true value of sets."""
    search = _Search(value_of, alone, costs, budget)
    affordable = list(islice(search.affordable_sets(), FEW_SETS + 1))
    if len(affordable) <= FEW_SETS:
        search.try_sets(affordable)
    else:
        for kind in dict.fromkeys(kinds):
            search.price_as_team([at for at, each in enumerate(kinds) if each == kind])
        search.climb()
    return Found(search.best, len(search.values) - 1, len(affordable) <= FEW_SETS)


def paying_set(value_of: Valuer, alone: Sequence[float], costs: Sequence[float], kinds: Sequence[str]) -> Found:
    """With no budget, where values are net of cost: measures join and leave one by one, while that adds value."""
    pool = sorted((at for at, cost in enumerate(costs) if cost < math.inf), key=lambda at: -alone[at])
    values: dict[Choice, float] = {frozenset(): 0.0} | {frozenset([at]): alone[at] for at in pool}

    def better(*choices: Choice) -> Choice:
        new = [choice for choice in dict.fromkeys(choices) if choice not in values]
        values.update(zip(new, value_of(new), strict=True))
        return max(choices, key=values.__getitem__)

    # Some pay only together, like anchors on every stage of one flow.
    hopeful = [at for at in pool if alone[at] + costs[at] > _HOPEFUL_RATIO * costs[at]]
    teams = [frozenset(at for at in hopeful if kinds[at] == kind) for kind in dict.fromkeys(kinds)]
    best: Choice = frozenset()
    for joining in [*(frozenset([at]) for at in pool if alone[at] > 0), *teams]:
        best = better(best, best | joining)
    for at in reversed(pool):
        best = better(best - {at}, best)
    return Found(best, len(values) - 1, False)


class _Search:
    def __init__(self, value_of: Valuer, alone: Sequence[float], costs: Sequence[float], budget: float) -> None:
        self._value_of, self._costs, self._budget = value_of, np.array(costs, float), budget * (1 + _ROUNDING)
        self._pool = [at for at in np.argsort(self._costs, kind="stable").tolist() if costs[at] <= self._budget]
        self._alone = np.array(alone, float)
        self._margins = self._alone.copy()  # what each added to the best set when last tried against it
        self._in_team = self._alone.copy()
        self.values: dict[Choice, float] = {frozenset(): 0.0} | {frozenset([at]): alone[at] for at in self._pool}

    @property
    def best(self) -> Choice:
        """Of equally good sets, the cheapest and then the smallest."""
        within = {choice: value for choice, value in self.values.items() if self._fits(choice)}
        least = max(within.values()) * (1 - _ROUNDING)
        return min((choice for choice in within if within[choice] >= least), key=lambda c: (self._cost(c), len(c)))

    def affordable_sets(self, chosen: Choice = frozenset(), start: int = 0) -> Iterator[Choice]:
        yield chosen
        for place in range(start, len(self._pool)):
            larger = chosen | {self._pool[place]}
            if not self._fits(larger):
                return
            yield from self.affordable_sets(larger, place + 1)

    def try_sets(self, choices: Iterable[Choice]) -> None:
        new = [choice for choice in dict.fromkeys(choices) if choice not in self.values]
        self.values.update(zip(new, self._value_of(new), strict=True))

    def price_as_team(self, members: list[int]) -> None:
        """Some measures pay only together, like anchors on tanks in one bund. Learn what each adds to the rest."""
        team = frozenset(sorted(set(members) & set(self._pool), key=lambda at: -self._alone[at])[:_TEAM])
        self.try_sets([team])
        apart = self._alone[sorted(team)]
        if self.values[team] > max(apart.sum() + _ROUNDING * np.abs(apart).sum(), 0):
            self.try_sets(team - {at} for at in sorted(team))
            for at in team:
                self._in_team[at] = max(self._alone[at], self.values[team] - self.values[team - {at}])

    def climb(self) -> None:
        """Pack a knapsack, price the doubtful measures against it, pack again and try exchanges, until none helps."""
        self.try_sets(map(self._packed, (self._alone, (self._alone + self._in_team) / 2, self._in_team)))
        for _ in range(_ROUNDS):
            best = self.best
            self._reprice(best)
            self.try_sets([self._packed(self._margins), *self._exchanges(best)])
            if self.best == best:
                return

    def _cost(self, choice: Iterable[int]) -> float:
        return float(self._costs[sorted(choice)].sum())

    def _fits(self, choice: Choice) -> bool:
        return self._cost(choice) <= self._budget

    def _packed(self, worth: Floats) -> Choice:
        """The best set if each measure added just this."""
        useful = np.array([at for at in self._pool if worth[at] > 0], int)
        if self._fits(frozenset(useful.tolist())):
            return frozenset(useful.tolist())
        within = LinearConstraint(self._costs[useful] / self._budget, ub=1)
        found = milp(-worth[useful] / worth[useful].max(), constraints=within, integrality=1, bounds=Bounds(0, 1))
        return frozenset(useful[found.x > 0.5].tolist())

    def _bounds(self) -> tuple[Floats, Floats]:
        """The least and the most that each measure has been seen to add."""
        return np.minimum(self._alone, self._margins), np.maximum(self._in_team, self._margins)

    def _sides(self, best: Choice) -> tuple[list[int], list[int]]:
        """The members, weakest for its cost first, and the others, most promising first."""
        costs = np.maximum(self._costs, _ROUNDING * self._budget + 1e-300)
        lowest, highest = self._bounds()
        inside = sorted(sorted(best), key=lambda at: lowest[at] / costs[at])
        return inside, sorted((at for at in self._pool if at not in best), key=lambda at: -highest[at] / costs[at])

    def _reprice(self, best: Choice) -> None:
        inside, outside = self._sides(best)
        weakest = inside[: max(_REPRICED // 2, _REPRICED - len(outside))]
        doubtful = weakest + outside[: _REPRICED - len(weakest)]
        self.try_sets(best ^ {at} for at in doubtful)
        for at in doubtful:
            self._margins[at] = self.values[best | {at}] - self.values[best - {at}]

    def _exchanges(self, best: Choice) -> list[Choice]:
        """Untried sets with up to two members dropped and two others added, that could at best beat `best`."""
        inside, outside = (side[:_IN_EXCHANGES] for side in self._sides(best))
        lowest, highest = self._bounds()
        hopes = {}
        for dropped in _up_to_two(inside):
            for added in _up_to_two(outside):
                choice = best.difference(dropped).union(added)
                hope = sum(highest[at] for at in added) - sum(lowest[at] for at in dropped)
                if hope > 0 and choice not in self.values and self._fits(choice):
                    hopes[choice] = hope
        return sorted(hopes, key=lambda choice: -hopes[choice])[:_EXCHANGES]


def _up_to_two(among: list[int]) -> list[tuple[int, ...]]:
    return [chosen for size in range(3) for chosen in combinations(among, size)]
