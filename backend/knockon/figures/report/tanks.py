"""The report's tables of how each item is built, and of what an earthquake does to it."""

from __future__ import annotations

from collections.abc import Iterator

from knockon.figures.markup import Markup
from knockon.figures.numbers import number, percent
from knockon.figures.report.sheets import Sheets
from knockon.figures.units import shown, symbol
from knockon.figures.wording import event_in_words, value_in_words

_MOST_STATES = 8


def earthquake_damage(sheets: Sheets) -> Iterator[Markup]:
    ranked = sorted(sheets.results.equipment.items(), key=lambda each: -each[1].direct.mean)
    chances = {name: item.damage_states for name, item in ranked if item.damage_states}
    states = list(dict.fromkeys(state for own in chances.values() for state in own))[:_MOST_STATES]
    if states:
        rows = [
            (name, *(percent(own[each].mean) if each in own else "" for each in states))
            for name, own in chances.items()
        ]
        caption = f"The chance of each state of direct damage, given {event_in_words(sheets.study)}."
        heads = ("Item", *(value_in_words(state).capitalize() for state in states))
        yield sheets.table(caption, heads, rows, align="lr", dense=True)
    if shaking := sheets.results.checked_shaking:
        checks = [
            (name, *(number(shown(value or 0, si), 2) for value, si in zip(values, ("s", "m", "m", ""), strict=True)))
            for name, item in ranked
            if None
            not in (values := (item.sloshing_period_s, item.sloshing_wave_m, item.freeboard_m, item.anchorage_ratio))
        ]
        years = shaking.return_period_years
        occasion = f"the {number(years)}-year shaking" if years else "the median shaking"
        caption = (
            f"Checks of each tank, for {occasion} ({number(shaking.pga_g, 2)} g). A tank with no "
            "stated fill is taken nearly full. Above an anchorage ratio of 1.54, API 650 asks for anchors."
        )
        heads = (
            "Tank",
            "Sloshing period (s)",
            f"Wave ({symbol('m')})",
            f"Freeboard ({symbol('m')})",
            "Anchorage ratio",
        )
        yield sheets.table(caption, heads, checks, align="lr", dense=True)
