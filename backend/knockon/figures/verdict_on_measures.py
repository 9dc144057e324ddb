"""What an appraisal of measures comes to, in words: written once, for the page and the report."""

from __future__ import annotations

from typing import Literal

from knockon.engine.results.decisions import Appraisal, MeasureSet, RankedMeasure, Verdict, Worth
from knockon.figures.numbers import SPACE, number, percent
from knockon.figures.ranges_in_words import in_money
from knockon.figures.wording import listed

Finding = Literal["pays", "too_close", "does_not_pay", "no_rate"]

_MOST_NAMED = 4
_LEAST_SHARE_OF_DEATHS = 0.01
_AIMS = {"loss": "avoids most loss", "resilience": "gains most resilience", "lives": "saves most lives"}
_STILL_NEEDED = (
    "a measure that does not pay may still be needed to keep the risk to people as low as reasonably practicable "
    "(ALARP)"
)


def verdict_of(appraisal: Appraisal) -> Verdict:
    words, chosen = _Words(appraisal), appraisal.chosen
    finding, text, advice = words.of_set(chosen) if chosen else words.of_ranking()
    details = [advice, words.of_people(), words.of_doubts() if finding != "no_rate" else ""]
    return Verdict(finding=finding, text=text, details=[each for each in details if each])


def in_short(appraisal: Appraisal) -> str:
    """For a summary. That nothing pays must not stand there without what it means for people."""
    verdict = appraisal.verdict or verdict_of(appraisal)
    more = verdict.details[0].replace("What to do:", "That is:") if appraisal.chosen else _Words(appraisal).of_people()
    return f"{verdict.text} {more}"


def _finding(worth: Worth) -> Finding:
    if (benefit := worth.present_benefit) is None:
        return "no_rate"
    net = benefit.mean - worth.present_cost
    return "too_close" if abs(net) < 2 * benefit.se else "pays" if net > 0 else "does_not_pay"


def _named(measures: list[RankedMeasure]) -> str:
    labels = [each.label[0].lower() + each.label[1:] for each in measures[:_MOST_NAMED]]
    return "; ".join(labels) + (f"; and {len(measures) - len(labels)} more" if len(measures) > len(labels) else "")


def _ratio(worth: Worth) -> str:
    if (ratio := worth.benefit_cost_ratio) is None:
        return "no cost"
    figure = number(ratio.mean, 3 if 0.9 < ratio.mean < 1.1 else 2) if ratio.mean >= 0.001 else "less than 0.001"
    return f"a benefit-cost ratio of {figure}"


def _odds(worth: Worth) -> str:
    """To the nearest 5 %, and never as a certainty: the doubts behind it are themselves judged."""
    if (chance := worth.chance_it_pays) is None:
        return ""
    odds = "under 5" if chance < 0.05 else "over 95" if chance > 0.95 else f"about {5 * round(20 * chance)}"
    return f" Across what is not known, the chance that it pays is {odds}{SPACE}%."


class _Words:
    def __init__(self, appraisal: Appraisal) -> None:
        self._appraisal = appraisal
        self._open = [each for each in appraisal.measures if not each.measure.ruled_out]

    def _money(self, amount: float) -> str:
        return in_money(self._appraisal.currency)(amount, 3)

    def _avoids(self, worth: Worth) -> str:
        avoided, whole = worth.gain.loss.mean, self._appraisal.base.loss.mean
        if avoided <= 0:
            return "avoids no loss"
        share = f", {percent(min(avoided / whole, 1))} of it" if whole > 0 else ""
        loss = "average annual loss (AAL)" if self._appraisal.per == "year" else "mean loss in this event"
        return f"takes {self._money(avoided)} off the {loss}{share}"

    def _costs(self, worth: Worth) -> str:
        return f"costs {self._money(worth.present_cost)}{' with its running costs' * (worth.annual_cost > 0)}"

    def of_set(self, chosen: MeasureSet) -> tuple[Finding, str, str]:
        appraisal, finding, count = self._appraisal, _finding(chosen), len(chosen.measure_ids)
        by_id = {each.id: each for each in appraisal.measures}
        which = "one measure" if count == 1 else f"a set of {count} measures"
        ratio = _ratio(chosen)
        if appraisal.proposal and chosen.goal != "net_benefit":
            pays = {
                "pays": f", and pays for itself, at {ratio}",
                "too_close": f", and about breaks even, at {ratio}",
                "does_not_pay": f", but does not pay for itself, at {ratio}",
                "no_rate": "",
            }[finding]
            text = f"{which} {_AIMS[chosen.goal]}{pays}."
        elif finding == "pays":
            text = f"{which} pays for itself, at {ratio}."
        elif finding == "too_close":
            text = f"{which} about breaks even, at {ratio}: more samples would tell whether it pays."
        else:
            text = f"no measure was shown to pay: on fresh samples, {which} that seemed to has {ratio}."
        text = f"Within {self._money(appraisal.proposal.budget)}, {text}" if appraisal.proposal else text
        named = _named([by_id[name] for name in chosen.measure_ids])
        lead = "What to do" if finding == "pays" or chosen.goal != "net_benefit" else "To look into"
        advice = f"{lead}: {named}. That {self._costs(chosen)}, and {self._avoids(chosen)}.{_odds(chosen)}"
        return finding, text[0].upper() + text[1:], advice

    def of_ranking(self) -> tuple[Finding, str, str]:
        """Where no set is to be carried out, the best single measure speaks for all."""
        if not self._open:
            return "does_not_pay", "Every measure is ruled out, so none is proposed.", ""
        best, count, proposal = self._open[0], len(self._open), self._appraisal.proposal
        finding, name = _finding(best), _named([best])
        facts = f"It {self._costs(best)}, and {self._avoids(best)}.{_odds(best)}"
        if proposal and proposal.goal != "net_benefit":
            text = f"No measure within {self._money(proposal.budget)} gains anything."
            return "no_rate" if finding == "no_rate" else "does_not_pay", text, f"Most for its cost: {name}. {facts}"
        if finding == "no_rate":
            text = "Whether a measure pays cannot be told, for the event has no annual frequency."
            return finding, text, f"Most for its cost: {name}. {facts}" if best.gain.loss.mean > 0 else ""
        paying = [each for each in self._open if each.present_benefit and each.present_benefit.mean > each.present_cost]
        if paying and proposal:
            text = f"No measure within {self._money(proposal.budget)} pays for itself."
            return "does_not_pay", text, f"With a larger budget: {name}, at {_ratio(best)}. {facts}"
        if finding == "pays":
            text = f"{len(paying)} of the measures would pay, each taken alone; the best has {_ratio(best)}."
            return finding, text, f"First: {name}. {facts}"
        assert best.present_benefit is not None
        none = f"None of these {count} measures" if count > 1 else "This measure"
        if close := next((each for each in self._open if _finding(each) == "too_close"), None):
            text = f"{none} {'clearly pays' if count > 1 else 'does not clearly pay'} for itself."
            return "too_close", text, f"More samples would tell for this one, at {_ratio(close)}: {_named([close])}."
        text = f"{none} {'pays' if count > 1 else 'does not pay'} for itself."
        if best.present_benefit.mean <= 0:
            return finding, text, "No loss was avoided in any sample."
        even = f"It would pay at a cost below {self._money(best.present_benefit.mean)}."
        if any(each.measure.items for each in self._open):
            even += " One item may pay where its group does not: weigh them one by one to see."
        return finding, text, f"Nearest, at {_ratio(best)}: {name}. {facts} {even}"

    def of_people(self) -> str:
        appraisal, deaths = self._appraisal, self._appraisal.base.deaths
        if deaths is None:
            return f"No lives are counted, for the plant has no population: {_STILL_NEEDED}."
        if appraisal.value_per_life:
            counted = f"Each life saved counts as {self._money(appraisal.value_per_life)}"
        else:
            counted = "Lives saved are not counted as money"
        taken = appraisal.chosen.measure_ids if appraisal.chosen else []
        least = _LEAST_SHARE_OF_DEATHS * deaths.mean
        saving = [
            (gain.mean, each)
            for each in self._open
            if (gain := each.gain.deaths) and each.id not in taken and gain.mean > max(2 * gain.se, least)
        ]
        if not saving or deaths.mean <= 0:
            none = f"No {'other ' * bool(taken)}measure was shown to avoid many deaths; more samples may find one."
            return f"{counted}, and {_STILL_NEEDED}. {none if len(taken) < len(self._open) else ''}".strip()
        saved, best = min(saving, key=lambda pair: pair[1].cost_per_life or pair[1].present_cost / pair[0])
        per_life = float(f"{best.cost_per_life or 0:.2g}")  # deaths are known no better
        price = f", at {self._money(per_life)} for each life saved" if per_life else ""
        share = percent(min(saved / deaths.mean, 1))
        most = f"Most lives for its cost{' among the rest' * bool(taken)}: {_named([best])}"
        return f"{counted}, and {_STILL_NEEDED}. {most}. That avoids {share} of the expected deaths{price}."

    def of_doubts(self) -> str:
        appraisal = self._appraisal
        left_out = listed([*appraisal.not_counted, "harm to the environment", "accidents of any other cause"])
        years = f"{number(appraisal.life_years)} years at {percent(appraisal.discount_rate)}"
        guessed = " Costs that were not given are rough judgements." * any(each.cost_basis for each in self._open)
        return f"Benefits are counted over {years}. They leave out {left_out}.{guessed}"
