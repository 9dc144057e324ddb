"""What a run found, in words. The page, the report and the command line all show these."""

from __future__ import annotations

from knockon.engine.results.decisions import Appraisal
from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import DesignEarthquake, Results
from knockon.engine.results.uncertainty import Driver, Range
from knockon.figures.numbers import SPACE, number, percent, with_error
from knockon.figures.ranges_in_words import Style, central, days, in_money, index, share, span
from knockon.figures.verdict_on_measures import in_short
from knockon.figures.verdict_on_people import PeopleVerdict, verdict_on_people
from knockon.figures.wording import counted, event_in_words, how_often, listed
from knockon.study.criteria import Criteria
from knockon.study.notes import Notice, Output
from knockon.study.study import Study

_RARE_YEARS = 1000
_LEAST_SHARE = 0.02
_LEAST_NARROWING = 0.01
_ONLY_IF_GUESSED = {"substance": "contents", "size": "sizes", "fill": "fills", "anchorage": "anchors", "bunds": "bunds"}


class Shown(Output):
    value: str
    range: str | None = None
    """Nine chances in ten that it lies there. Absent where the run has no ranges."""

    def __str__(self) -> str:
        return f"{self.value} ({self.range})" if self.range else self.value


class Headline(Shown):
    key: str
    label: str
    detail: str
    sampling_error: str | None = None
    leads: bool = True
    """False for a figure over the exposure time, where those by return period say more."""


class EarthquakeRow(Output):
    label: str
    cells: list[Shown]


class EarthquakeTable(Output):
    columns: list[str]
    rows: list[EarthquakeRow]
    note: str


class Advice(Output):
    label: str
    share: float
    """Of the variance."""
    text: str
    """What to look up or measure."""
    narrows: str
    field: str


class Findings(Output):
    headlines: list[Headline]
    not_counted: list[Notice]
    """What the loss leaves out. It belongs beside the total."""
    not_counted_text: str | None
    how_sure: str
    earthquakes: EarthquakeTable | None
    paragraphs: list[str]
    people: PeopleVerdict
    measures: str | None
    """The verdict of the newest appraisal of measures for the same plant and hazard."""
    find_out: list[Advice]
    """What narrows the range most comes first."""
    warnings: list[Notice]
    """Ranked, and without those under `not_counted`."""


def _shown(style: Style, value: float, doubt: Range | None) -> Shown:
    return Shown(value=central(style, value, doubt), range=span(style, doubt))


def _headlines(study: Study, results: Results) -> list[Headline]:
    annual, doubt, money = results.annual, results.uncertainty, in_money(results.currency)

    def headline(key: str, label: str, detail: str, style: Style, estimate: Estimate, doubt: Range | None) -> Headline:
        error = with_error(estimate) if estimate.se > 0 else None
        return Headline(
            key=key, label=label, detail=detail, sampling_error=error, **dict(_shown(style, estimate.mean, doubt))
        )

    found = []
    if annual:
        detail = "before insurance"
        found.append(
            headline(
                "annual_loss",
                "Average annual loss (AAL)",
                detail,
                money,
                annual.loss.total,
                getattr(doubt, "annual_loss", None),
            )
        )
        ranges = {each.years: each.occurrence for each in (doubt and doubt.return_periods) or ()}
        for rare in (each for each in annual.exceedance.return_periods if each.years == _RARE_YEARS):
            label, loss = f"{_RARE_YEARS:,}-year loss (OEP)", Estimate(mean=rare.occurrence, se=rare.occurrence_se or 0)
            found.append(
                headline(
                    "rare_loss", label, f"exceeded once in {_RARE_YEARS:,} years", money, loss, ranges.get(rare.years)
                )
            )
    given, resilience = f"given {event_in_words(study)}", results.resilience
    over = f"the mean performance over {resilience.horizon_days:,.0f} days, {given}"
    for each in (
        headline("loss", "Expected loss", given, money, results.loss.total, getattr(doubt, "loss", None)),
        headline("resilience", "Resilience index", over, index, resilience.index, getattr(doubt, "resilience", None)),
    ):
        found.append(each.model_copy(update={"leads": not results.by_return_period}))
    if (people := annual or results.people) and people.deaths:
        detail = "the deaths of an average year" if annual else f"given {event_in_words(study)}"
        found.append(
            headline(
                "deaths",
                "Potential loss of life (PLL)" if annual else "Expected deaths",
                detail,
                number,
                people.deaths,
                getattr(doubt, "deaths", None),
            )
        )
    else:
        detail = "the study has no people in it"
        found.append(Headline(key="deaths", label="Expected deaths", value="Not assessed", detail=detail))
    return found


def _earthquakes(results: Results) -> EarthquakeTable | None:
    if not (earthquakes := results.by_return_period):
        return None
    ranges = getattr(results.uncertainty, "by_return_period", None) or [None] * len(earthquakes)
    resilience, items = results.resilience, len(results.equipment)

    def row(label: str, key: str, style: Style) -> EarthquakeRow:
        def mean(earthquake: DesignEarthquake) -> float:
            value = getattr(earthquake, key)
            return value.mean if isinstance(value, Estimate) else value

        pairs = zip(earthquakes, ranges, strict=True)
        return EarthquakeRow(
            label=label, cells=[_shown(style, mean(each), getattr(doubt, key, None)) for each, doubt in pairs]
        )

    def count(value: float, digits: int) -> str:
        return f"<{SPACE}0.01" if 0 < value < 0.01 else number(value, digits if value >= 1 else 1)

    return EarthquakeTable(
        columns=[f"{each.years:,.0f}-year" for each in earthquakes],
        rows=[
            row("PGA (g)", "pga_g", lambda value, _: number(value, 2)),
            row(
                f"Items damaged, of {items:,}", "damaged_items", lambda value, _: count(value, 2 if items < 100 else 3)
            ),
            row("Items on fire", "burning_items", count),
            row(f"{'Storage' if resilience.measure == 'storage' else 'Output'} left", "residual_capacity", share),
            row("Days to recover", "recovery_days", lambda value, digits: number(round(value), digits)),
            row(f"Resilience over {resilience.horizon_days:,.0f} days", "resilience", index),
            row(f"Loss ({results.currency})", "loss", in_money("")),
        ],
        note="Averages over all that may follow the shaking of each return period."
        + (" The hazard curve does not reach the other return periods." if len(earthquakes) < 3 else ""),
    )


def _damage(study: Study, results: Results) -> str:
    given, chance = f"Given {event_in_words(study)}", 1 - results.no_damage.mean
    expected = sum(item.damaged.mean for item in results.equipment.values())
    if expected == 0 or chance == 0:
        return f"{given}, none of the {counted(results.provenance.samples, 'sample')} had any damage."
    damaged = number(expected / chance, 2)
    likelihood = "every sample has damage. On"
    if chance < 1 - 1e-9:
        likelihood = f"the chance of damage is {percent(chance)}. If there is damage, on"
    return (
        f"{given}, {likelihood} average {damaged} of {counted(len(results.equipment), 'item')} "
        f"{'is' if damaged == '1' else 'are'} damaged and recovery takes "
        f"{days(results.resilience.recovery_days.mean / chance)}.{_most_exposed(results)}"
    )


def _most_exposed(results: Results) -> str:
    name, worst = max(((name, item.damaged) for name, item in results.equipment.items()), key=lambda each: each[1].mean)
    # Within the sampling error there is no first, and naming one would point at chance.
    alike = sum(
        worst.mean - other.mean <= 2 * (worst.se**2 + other.se**2) ** 0.5 or percent(other.mean) == percent(worst.mean)
        for other in (item.damaged for item in results.equipment.values())
    )
    if alike == 1:
        return f" {name} is the most exposed, with a chance of {percent(worst.mean)}."
    which = "The" if alike == len(results.equipment) else f"The {alike:,} most exposed"
    return f" {which} items each have a chance of about {percent(worst.mean)}."


def _origins(results: Results) -> str:
    annual, sentences, below = results.annual, [], 0.0
    loss = (annual or results).loss
    if annual and loss.total.mean > 0:
        sentences.append(f"Something is damaged about {how_often(annual.damage_rate.mean)}.")
    if middle := next(
        (band for band in results.by_pga or () if (below := below + band.annual_loss_share) >= 0.5), None
    ):
        sentences.append(f"Half of the annual loss is from shaking below about {number(middle.pga_g, 2)}{SPACE}g.")
    if loss.domino.mean > 0:
        sentences.append(f"Fire and blast that spread cause {percent(loss.domino.mean / loss.total.mean)} of the loss.")
    if loss.gross and loss.total.mean > 0:
        sentences.append(f"The policy pays {percent(loss.gross.mean / loss.total.mean)} of the loss.")
    return " ".join(sentences)


def _advice(results: Results) -> list[Advice]:
    if (doubt := results.uncertainty) is None:
        return []
    whole, money = doubt.annual_loss or doubt.loss, in_money(results.currency)

    def narrowing(driver: Driver) -> float:
        if driver.narrowed is None or whole.p95 <= whole.p5:
            return 0.0
        return 1 - (driver.narrowed.p95 - driver.narrowed.p5) / (whole.p95 - whole.p5)

    def narrows(driver: Driver) -> str:
        to = span(money, driver.narrowed) or "a single figure"
        of, by = "AAL" if doubt.annual_loss else "loss", percent(round(narrowing(driver), 2))
        return f"Narrows the range of the {of} by about {by}, to {to}, if all is as assumed."

    telling = [each for each in doubt.drivers if each.share >= _LEAST_SHARE and narrowing(each) >= _LEAST_NARROWING]
    return [
        Advice(label=each.label, share=each.share, text=each.find_out, narrows=narrows(each), field=each.field)
        for each in sorted(telling, key=narrowing, reverse=True)
    ]


def _how_sure(study: Study, results: Results) -> str:
    if results.uncertainty is None:
        return "This run has no ranges. The true figures may be several times higher or lower."
    if study.uncertainty and study.uncertainty.factors is not None:
        return "Nine chances in ten that a figure lies in its range (P5 to P95), counting only the doubts listed."
    said = "Nine chances in ten that a figure lies in its range (P5 to P95), by our judgement of what is not known."
    doubted = {driver.factor for driver in results.uncertainty.drivers}
    guessed = [words for factor, words in _ONLY_IF_GUESSED.items() if factor in doubted]
    return f"{said} Knockon had to guess {listed(guessed)}." if guessed else said


def findings(
    study: Study, results: Results, criteria: Criteria | None = None, appraisal: Appraisal | None = None
) -> Findings:
    notices = results.notices or [Notice(text=text) for text in results.warnings]
    left_out = [notice for notice in notices if notice.not_counted]
    names = [str(notice.not_counted) for notice in left_out]
    return Findings(
        headlines=_headlines(study, results),
        not_counted=left_out,
        not_counted_text=f"Not counted: {listed(names)}. The whole loss is higher." if names else None,
        how_sure=_how_sure(study, results),
        earthquakes=_earthquakes(results),
        paragraphs=[text for text in (_damage(study, results), _origins(results)) if text],
        people=verdict_on_people(study, results, criteria),
        measures=in_short(appraisal) if appraisal else None,
        find_out=_advice(results),
        warnings=[notice for notice in notices if not notice.not_counted],
    )
