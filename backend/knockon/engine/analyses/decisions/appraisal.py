"""Weighs each measure against its cost, and chooses a set: within a budget, or else of those that pay."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

from knockon.engine.analyses.decisions.baseline import with_paired_samples
from knockon.engine.analyses.decisions.candidates import check_request, is_grouped, to_weigh
from knockon.engine.analyses.decisions.critical import CHAIN_FIELDS, Chains
from knockon.engine.analyses.decisions.measure_costs import Cost, annuity_years, cost_of, total
from knockon.engine.analyses.decisions.search import Choice, best_set, paying_set
from knockon.engine.analyses.decisions.trial import Trial, Tried
from knockon.engine.results.decisions import Appraisal, MeasureSet, Outcomes, Proposal, RankedMeasure
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.uncertainty import Range
from knockon.engine.threads import in_order
from knockon.study.decisions import AppraisalRequest, Goal, Measure
from knockon.study.notes import Notes
from knockon.study.resolve import resolve
from knockon.study.study import Study

_SEEDS = 2**53


# Every set is tried through one of these, by a name of its own, so that a caller can pause the search and resume it.
Remembered = Callable[[str, Callable[[], Tried]], Tried]


def _times(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(mean=estimate.mean * factor, se=estimate.se * factor)


class Appraiser:
    """The appraisal: one independent part for each measure, and then the choice of a set."""

    def __init__(self, study: Study, request: AppraisalRequest) -> None:
        check_request(study, request)
        self._request, self._study = request, with_paired_samples(study, request.samples)
        self._trial, self._notes = Trial(self._study, CHAIN_FIELDS), Notes()
        baseline = self._trial.baseline
        losses = Chains(baseline).costs()
        self.measures = to_weigh(study, request, baseline.prepared.site, self._trial.effects, losses, self._notes)
        self._costs = [cost_of(measure, self._trial.effects, study.plant) for measure in self.measures]
        self._years = annuity_years(request.discount_rate, request.life_years)
        asked = None if request.budget is None else request.goal
        self._goal: Goal = asked or ("net_benefit" if baseline.has_rates else "loss")

    def assess(self, part: int) -> Tried:
        return self._trial.tried([self.measures[part]], with_doubt=True)

    def finish(
        self, alone: Sequence[Tried], threads: int | None = 1, remembered: Remembered = lambda _, try_set: try_set()
    ) -> Appraisal:
        request, baseline, notes = self._request, self._trial.baseline, self._notes.fork()
        ranked = [self._ranked(*each) for each in zip(self.measures, alone, self._costs, strict=True)]
        ranked.sort(key=_most_for_its_cost)
        chosen = self._choose(alone, threads, remembered)
        proposal = None if chosen is None or request.budget is None else Proposal(**dict(chosen), budget=request.budget)
        self._note(notes)
        return Appraisal(
            **baseline.answer_fields(),
            discount_rate=request.discount_rate,
            life_years=request.life_years,
            value_per_life=request.value_per_life,
            grouped=is_grouped(self._study, request),
            measures=ranked,
            proposal=proposal,
            paying_set=None if proposal else chosen,
            not_counted=[each.not_counted for each in baseline.prepared.notes.ranked() if each.not_counted],
            assumptions=notes.assumptions,
            warnings=notes.warnings + baseline.warnings(),
        )

    def _present_cost(self, cost: Cost) -> float:
        return cost.once + self._years * cost.annual

    def _annual_benefit(self, tried: Tried) -> Estimate:
        loss, deaths, per_life = tried.gain.loss, tried.gain.deaths, self._request.value_per_life
        if deaths is None or not per_life:
            return loss
        # The two share samples, so their errors are added whole, which is an upper bound.
        return Estimate(mean=loss.mean + per_life * deaths.mean, se=loss.se + per_life * deaths.se)

    def _worth(self, tried: Tried, cost: Cost) -> dict[str, Any]:
        present_cost = self._present_cost(cost)
        benefit = _times(self._annual_benefit(tried), self._years) if self._trial.baseline.has_rates else None
        return {
            "gain": tried.gain,
            "cost": cost.once,
            "annual_cost": cost.annual,
            "present_cost": present_cost,
            "present_benefit": benefit,
            "benefit_cost_ratio": _times(benefit, 1 / present_cost) if benefit and present_cost > 1e-9 else None,
            "cost_per_life": self._cost_per_life(tried.gain, present_cost),
        } | self._odds(tried, cost)

    def _cost_per_life(self, gain: Outcomes, present_cost: float) -> float | None:
        unpaid, deaths = present_cost - self._years * gain.loss.mean, gain.deaths
        if self._trial.baseline.has_rates and unpaid > 0 and deaths and deaths.mean > 2 * deaths.se:
            return unpaid / (self._years * deaths.mean)
        return None

    def _odds(self, tried: Tried, cost: Cost) -> dict[str, Any]:
        if tried.doubt is None or self._trial.doubts is None:
            return {}
        benefit = tried.gain.loss.mean * np.array(tried.doubt.loss)
        if tried.gain.deaths and tried.doubt.deaths:
            benefit += (self._request.value_per_life or 0) * tried.gain.deaths.mean * np.array(tried.doubt.deaths)
        paid = self._present_cost(cost) * (self._trial.doubts.estimated_cost if cost.basis else np.ones(1))
        return {
            "chance_it_pays": float(np.mean(self._years * benefit > paid)),
            "benefit_cost_range": Range.of(self._years * benefit / paid) if paid.min() > 1e-9 else None,
        }

    def _ranked(self, measure: Measure, tried: Tried, cost: Cost) -> RankedMeasure:
        effect, item_ids = self._trial.effects.of(measure), self._trial.effects.item_ids(measure)
        named = {"id": measure.id, "label": effect.label, "effect": effect.description, "cost_basis": cost.basis}
        return RankedMeasure(**self._worth(tried, cost), measure=measure, item_ids=item_ids, **named)

    def _total_cost(self, choice: Iterable[int]) -> Cost:
        return total(self._costs[at] for at in sorted(choice))

    def _value(self, tried: Tried, choice: Iterable[int]) -> float:
        if self._goal == "net_benefit":
            return self._years * self._annual_benefit(tried).mean - self._present_cost(self._total_cost(choice))
        gain = {"loss": tried.gain.loss, "resilience": tried.gain.resilience, "lives": tried.gain.deaths}[self._goal]
        assert gain is not None
        return gain.mean

    def _choose(self, alone: Sequence[Tried], threads: int | None, remembered: Remembered) -> MeasureSet | None:
        if (budget := self._request.budget) is None and not self._trial.baseline.has_rates:
            return None
        needs_deaths = self._goal == "lives" or (self._goal == "net_benefit" and bool(self._request.value_per_life))

        def value(choice: Choice) -> float:
            measures = [self.measures[at] for at in choice]
            tried = remembered(str(sorted(choice)), lambda: self._trial.tried(measures, with_deaths=needs_deaths))
            return self._value(tried, choice)

        values = [self._value(tried, [at]) for at, tried in enumerate(alone)]
        pairs = zip(self.measures, self._costs, strict=True)
        costs = [math.inf if measure.ruled_out else self._present_cost(cost) for measure, cost in pairs]
        kinds = [measure.kind for measure in self.measures]
        value_of = partial(in_order, value, threads=threads)
        if budget is None:
            found = paying_set(value_of, values, costs, kinds)
            if not found.choice:
                return None
        else:
            found = best_set(value_of, values, costs, budget, kinds)
        chosen = sorted(found.choice, key=lambda at: -values[at])
        measures = [self.measures[at] for at in chosen]
        sampling = self._study.sampling.model_copy(update={"seed": (self._study.sampling.seed + 1) % _SEEDS})
        fresh_study = self._study.model_copy(update={"sampling": sampling})
        fresh = remembered("fresh", lambda: Trial(fresh_study).tried(measures, with_doubt=True))
        return MeasureSet(
            **self._worth(fresh, self._total_cost(chosen)),
            goal=self._goal,
            measure_ids=[measure.id for measure in measures],
            fresh_seed=sampling.seed,
            gain_when_chosen=remembered("chosen", lambda: self._trial.tried(measures)).gain,
            sum_of_parts=sum(alone[at].gain.loss.mean for at in chosen),
            sets_tried=found.sets_tried,
            tried_every_set=found.tried_every_set,
        )

    def _note(self, notes: Notes) -> None:
        for measure, cost in zip(self.measures, self._costs, strict=True):
            if cost.basis:
                notes.assume(
                    "measures.cost", {"cost": cost.once, "annual_cost": cost.annual}, cost.basis, item=measure.id
                )
        for key in ("discount_rate", "life_years"):
            if key not in self._request.model_fields_set:
                notes.assume(key, getattr(self._request, key), "Our judgement. Use your own organisation's.")
        sprayed, with_sprays = [measure for measure in self.measures if measure.kind == "water_spray"], Notes()
        resolve(self._trial.effects.study_with(sprayed), with_sprays)
        notes.assumptions += [each for each in with_sprays.assumptions if sprayed and "water_spray" in each.field]
        if any(cost.basis for cost in self._costs):
            notes.warn("Costs that you did not give are our rough judgement. Put in quotations before you decide.")
        if not self._trial.baseline.has_rates:
            notes.warn("The trigger has no annual rate, so gains are for one event and cannot be set against cost.")


def _most_for_its_cost(ranked: RankedMeasure) -> tuple[float, float]:
    benefit = (ranked.present_benefit or ranked.gain.loss).mean
    return -benefit / max(ranked.present_cost, 1e-9), -ranked.gain.resilience.mean
