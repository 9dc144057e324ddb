"""The risk to people beside tolerability criteria, in words: for the page, the report and the command line.

Criteria are for the risk from all causes, and a study counts one. So a verdict can fail a plant, but never pass it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from knockon.engine.results.risk import FnCurve, RiskMap, Standing
from knockon.engine.results.run import Results
from knockon.figures.numbers import SPACE, number, percent, scientific
from knockon.figures.wording import counted, listed
from knockon.study.criteria import Criteria, FnLine
from knockon.study.notes import Output
from knockon.study.study import Study
from knockon.study.trigger import OverYears

if TYPE_CHECKING:
    from knockon.engine.analyses.tolerability import Check

_LEAST_SHOWN = 1e-8
_WHO = {"public": "Public", "workers": "Workers"}
_GRAVE = ("above", "likely_above", "may_be_above")
_ACTIONS = {
    "above": "Reduce the risk to people: better data are unlikely to bring it below the limit.",
    "likely_above": "Reduce the risk to people, or show with better data that it is lower than estimated.",
    "may_be_above": "Get better data, or reduce the risk to people until its whole range is below the limit.",
    "unknown": "Run again with more samples, and with a risk map that reaches every place.",
    "alarp": "Add the risk from all other causes, and take every measure whose cost is not grossly disproportionate.",
    "below": "Add the risk from all other causes, and judge the sum.",
}


class JudgedRisk(Output):
    label: str
    value: str
    """A frequency a year, as are the range and the limit."""
    range: str | None
    limit: str | None
    standing: Standing
    judgement: str
    leads: bool
    """Whether it is the gravest of its kind: of the public, the workers, the fence or society."""


class CriterionLine(Output):
    """For the F-N chart."""

    label: str
    deaths: list[float]
    frequency: list[float]


class PeopleVerdict(Output):
    standing: Standing | Literal["not_assessed", "not_judged"]
    """That of the gravest risk. None of them says that the plant is safe."""
    title: str
    text: str
    scope: str | None = None
    """What is counted, and what follows from that. It belongs beside the verdict."""
    action: str
    risks: list[JudgedRisk] = []
    notes: list[str] = []
    """How the figures were judged."""
    criteria: list[str] = []
    """The limits in words, and then their source."""
    fn_lines: list[CriterionLine] = []
    limit_rings_m: list[list[list[float]]] = []
    """Inside these, individual risk is above the limit for the public."""


def _frequency(value: float) -> str:
    return f"<{SPACE}{scientific(_LEAST_SHOWN)}" if value < _LEAST_SHOWN else scientific(value)


def _deaths(count: float) -> str:
    return f"{count:,.0f} or more deaths"


def _label(check: Check) -> str:
    if check.subject == "society":
        return f"Societal: {_deaths(check.deaths or 1)}"
    return "Highest on the fence" if check.subject == "fence" else f"{_WHO[check.subject]}: {check.name}"


def _named(check: Check) -> str:
    where = {"society": "societal risk", "fence": "individual risk on the fence"}
    return where.get(check.subject, f"individual risk at “{check.name}”")


def _term(check: Check, criteria: Criteria) -> str:
    return criteria.societal.term if criteria.societal and check.subject == "society" else "limit"


def _judgement(check: Check, criteria: Criteria | None) -> str:
    if criteria is None:
        return ""
    term, is_negligible = _term(check, criteria), (check.value or 0) <= (check.negligible or 0)
    return {
        "above": f"Above the {term}",
        "likely_above": f"Probably above the {term}",
        "may_be_above": f"May be above the {term}",
        "unknown": "Off the map" if check.value is None else "Too few samples to tell",
        "alarp": "May be in the ALARP region" if is_negligible else "In the ALARP region",
        "below": "Below the ALARP region" if check.negligible else f"Below the {term}",
        "no_limit": "No limit applies",
    }[check.standing]


def _row(check: Check, criteria: Criteria | None, *, leads: bool) -> JudgedRisk:
    # A line of the F-N chart falls below what a map shows.
    write = scientific if check.subject == "society" else _frequency
    ends = list(dict.fromkeys(map(write, check.ends or ())))
    value = "not known" if check.value is None else write(check.value)
    if check.value and check.limit and value == scientific(check.limit):
        value = scientific(check.value, 3)
    return JudgedRisk(
        label=_label(check),
        value="none sampled" if value == "0" else value,
        range=" to ".join(ends) if len(ends) > 1 else None,
        limit=scientific(check.limit) if check.limit else None,
        standing=check.standing,
        judgement=_judgement(check, criteria),
        leads=leads,
    )


def _leading(checks: list[Check]) -> list[Check]:
    subjects = dict.fromkeys(check.subject for check in checks)
    gravest = [max((each for each in checks if each.subject == one), key=lambda each: each.gravity) for one in subjects]
    return sorted(gravest, key=lambda check: check.gravity, reverse=True)


def _sentence(check: Check, criteria: Criteria) -> str:
    name, term, ratio = _named(check), _term(check, criteria), (check.value or 0) / (check.limit or 1)
    size = f"{number(ratio, 3 if ratio < 1.1 else 2)} times" if ratio > 1 else f"{percent(ratio)} of"
    stated = f"The {name} is {size} the {term}" + (f" at {_deaths(check.deaths)}" if check.deaths else "")
    if check.standing == "unknown":
        why = "the map does not reach it" if check.value is None else "the samples are too few"
        return f"The {name} cannot be judged: {why}."
    if check.standing == "may_be_above" and ratio > 1:
        return f"{stated}, but that counts the workers, whom these criteria leave out."
    if check.standing in ("alarp", "below"):
        return f"{stated}." if check.value else f"No sampled accident adds to the {name}."
    if check.ends is None:
        return f"{stated}{'' if check.standing == 'above' else ', and has no range to settle it'}."
    if check.standing == "likely_above" and check.ends[0] > (check.limit or 0):
        return f"{stated}. Without the workers, whom these criteria leave out, its range may reach below it."
    ending = {
        "above": "its whole range is above",
        "likely_above": "its range reaches below",
        "may_be_above": "its range reaches above",
    }
    return f"{stated}, and {ending[check.standing]} it."


def _title(gravest: Check, criteria: Criteria, cause: str) -> str:
    if gravest.standing == "unknown":
        return "The risk to people cannot be judged from this run"
    judgement = _judgement(gravest, criteria)
    verb = "" if judgement.startswith("May") else "is "
    return f"The risk to people from {cause} alone {verb}{judgement[0].lower()}{judgement[1:]}"


def _scope(cause: str) -> str:
    return (
        f"Only {cause} {'are' if cause == 'earthquakes' else 'is'} counted, and only deaths by fire, blast and toxic "
        "gas, not by falling buildings. Criteria apply to the sum of all causes, so this study can show that a limit "
        "is exceeded, but not that it is met."
    )


def _notes(study: Study, results: Results, checks: list[Check], criteria: Criteria | None) -> list[str]:
    from knockon.engine.analyses.tolerability import UNKNOWN_RANGE_FACTOR, people_inside

    plant, line = study.plant, criteria and criteria.societal
    mapped = [check for check in checks if check.is_from_map]
    notes = {
        "Individual risk is that of someone who is always at the place, outdoors. A worker who is there for part of "
        "the year bears less.": any(check.subject == "workers" for check in checks),
        "The plant has no fence, so everyone is judged as the public.": not plant.fence_m,
        "The plant has no population, so societal risk is not assessed.": not plant.population,
        "The fence is shown for land-use planning. The verdict is on the places where people are.": bool(plant.fence_m)
        and any(check.subject == "public" for check in checks),
        "For the fence and each group of people, the figure is the highest on the map"
        + (", and its range is scaled from those of the named points and the deaths" * any(c.ends for c in mapped))
        + ". A named point there gives an exact one.": bool(mapped),
        f"A figure without a range is taken to be uncertain by a factor of {UNKNOWN_RANGE_FACTOR} either way (our "
        "judgement).": bool(criteria) and any(check.value and not check.ends for check in checks),
        "The F-N curve is judged where it stands worst. It ends at the largest accident that was sampled, and rarer "
        "ones may be larger.": bool(line and plant.population),
        "The F-N curve counts workers, whom these criteria leave out. It is called above the line only where that "
        "holds without them.": bool(line and not line.counts_workers and people_inside(plant)),
    }
    on_people = [each.text for each in results.notices or () if (each.field or "").partition(".")[0] == "risk"]
    return [note for note, holds in notes.items() if holds] + on_people


def _in_words(criteria: Criteria) -> list[str]:
    limits = {"the public": criteria.public_per_year, "workers": criteria.worker_per_year}
    sentences = []
    if each := [f"{scientific(limit)} a year for {who}" for who, limit in limits.items() if limit]:
        sentences.append(f"The limit of individual risk is {listed(each)}.")
    if negligible := criteria.negligible_per_year:
        sentences.append(
            f"Below {scientific(negligible)} it is broadly acceptable. In between lies the ALARP region, where it must "
            "be made as low as reasonably practicable."
        )
    if line := criteria.societal:
        lower = line.negligible_per_year
        sentences.append(
            f"The {line.term} of societal risk is {scientific(line.per_year)} a year for {_deaths(line.deaths)}, and "
            f"is {number(10**line.slope)} times lower for ten times as many."
            + (f" The broadly acceptable line starts at {scientific(lower)}." if lower else "")
        )
    return [" ".join(sentences), f"Source: {criteria.source}"]


def _main_causes(risk_map: RiskMap, gravest_first: list[str]) -> str:
    """Only named points have their causes worked out."""
    points = {point.name: point for point in risk_map.points if point.causes}
    if (name := next((name for name in gravest_first if name in points), None)) is None:
        return " Name a point at that place to see what causes the risk."
    causes = [f"{each.effect} at {each.item} ({percent(each.share)})" for each in points[name].causes[:2]]
    return f" At “{name}”, look first at {listed(causes)}."


def _fn_lines(line: FnLine | None, curve: FnCurve | None) -> list[CriterionLine]:
    if line is None or curve is None:
        return []
    deaths, lines = [line.deaths, 10 * max([line.deaths, *curve.deaths])], []
    for label, at in ((line.term.capitalize(), line.limit_at), ("Broadly acceptable", line.negligible_at)):
        if frequency := [value for value in map(at, deaths) if value]:
            lines.append(CriterionLine(label=label, deaths=deaths, frequency=frequency))
    return lines


def _text(checks: list[Check], judged: list[Check], criteria: Criteria) -> str:
    gravest, subjects = judged[0], {check.subject for check in checks}
    told = [gravest, *(check for check in judged[1:] if check.standing not in ("alarp", "below"))]
    others = [each for each in checks if each.subject in _WHO and each.standing in _GRAVE and each not in told]
    first = checks[0]
    remarks = {
        f"Individual risk is or may be above the limit at {counted(len(others), 'more place')}.": bool(others),
        "It is higher on the fence, which does not count, for nobody is stated to be there.": first.subject == "fence"
        and first.standing in _GRAVE
        and first.standing != gravest.standing,
        "No place of the public is given, so theirs is not judged.": bool(criteria.public_per_year)
        and not subjects & {"public", "fence"},
        "Societal risk is not judged, for the plant has no population.": bool(criteria.societal)
        and "society" not in subjects,
    }
    sentences = [_sentence(check, criteria) for check in told] + [remark for remark, holds in remarks.items() if holds]
    return " ".join([f"It is judged against {criteria.name}.", *sentences])


def verdict_on_people(study: Study, results: Results, criteria: Criteria | None) -> PeopleVerdict:
    annual, cause = results.annual, "earthquakes" if isinstance(study.trigger, OverYears) else "this event"
    not_judged = "The risk to people is not judged"
    if results.people:
        text = "Criteria are for a year, and this event has no annual frequency."
        action = "Give the event an annual frequency, or run a hazard curve, to have the risk to people judged."
        return PeopleVerdict(standing="not_judged", title=not_judged, text=text, scope=_scope(cause), action=action)
    if annual is None or annual.individual_risk is None:
        return PeopleVerdict(
            standing="not_assessed",
            title="The risk to people is not assessed",
            text="The study has no population and asks for no risk map. That does not mean that nobody is at risk.",
            action="Add the fence and the people on and around the site, so that their risk can be judged.",
        )
    from knockon.engine.analyses.tolerability import check_risk, rings_above  # shapely is slow to load

    checks = check_risk(study, annual, results.uncertainty, criteria)
    checks.sort(key=lambda check: check.gravity, reverse=True)
    leading = _leading(checks)
    # The fence speaks for the public only where no place outside it is given.
    has_public = any(check.subject == "public" for check in checks)
    judged = [check for check in leading if check.limit and not (check.subject == "fence" and has_public)]
    verdict = PeopleVerdict(
        standing="not_judged",
        title=not_judged,
        text="No tolerability criteria were chosen.",
        scope=_scope(cause),
        action="Choose tolerability criteria, to have the risk to people judged.",
        risks=[_row(check, criteria, leads=any(check is each for each in leading)) for check in checks],
        notes=_notes(study, results, checks, criteria),
    )
    if criteria is None:
        return verdict
    verdict.criteria, verdict.fn_lines = _in_words(criteria), _fn_lines(criteria.societal, annual.fn_curve)
    if criteria.public_per_year:
        verdict.limit_rings_m = rings_above(annual.individual_risk, criteria.public_per_year)
    if not judged:
        verdict.text = f"The study has no place or people to which {criteria.name} apply."
        verdict.action = "Add the fence and the people around the site, so that their risk can be judged."
        return verdict
    gravest = judged[0]
    verdict.standing, verdict.title = gravest.standing, _title(gravest, criteria, cause)
    verdict.text, verdict.action = _text(checks, judged, criteria), _ACTIONS[gravest.standing]
    if gravest.standing in _GRAVE:
        verdict.action += _main_causes(annual.individual_risk, [check.name for check in checks if check.limit])
    return verdict
