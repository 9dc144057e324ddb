"""A study's fields and values in plain words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from knockon.figures.numbers import SPACE, exact, number
from knockon.figures.units import quantity, shown, symbol
from knockon.study.study import Study
from knockon.study.trigger import (
    BlastTrigger,
    Earthquake,
    FaultsTrigger,
    HazardCurveTrigger,
    LeakTrigger,
    OverYears,
    RuptureTrigger,
    ShakingTrigger,
)

_UNITS = {
    "l_min_m2": "L/min per m²",
    "m3_h": "m³/h",
    "min_per_m": "min per m",
    "kw_m2": "kW/m²",
    "min_per_g": "min per g",
    "mm_per_year": "mm a year",
    "per_m3": "per m³",
    "kg_m3": "kg/m³",
    "kg_m2_s": "kg/m²s",
    "kj_kg": "kJ/kg",
    "m_s": "m/s",
    "m3": "m³",
    "kpa": "kPa",
    "deg": "°",
    "c": "°C",
    "k": "K",
    **{unit: unit for unit in ("m", "mm", "km", "kg", "g", "bar", "s", "min", "days", "years")},
}
_WORDS = {
    "bleve": "BLEVE",
    "pga": "PGA",
    "sa": "Sa",
    "ttf": "time-to-failure",
    "tnt": "TNT",
    "vs30": "Vs30",
    "eur": "euro",
}
_VALUES = {
    "aloha": "ALOHA",
    "hse": "HSE",
    "bullet": "horizontal vessel",
    "purple_book": "Purple Book",
    "yellow_book": "Yellow Book",
    "kingery_bulmash": "Kingery–Bulmash",
    "kinney_graham": "Kinney–Graham",
    "gutenberg_richter": "Gutenberg–Richter",
    "ten_minutes": "emptied in ten minutes",
}
_FIELDS = {"annual_rate": "annual frequency", "releases": "loss of containment", "x": "east", "y": "north"}
SETS_IN_WORDS = {"best_estimate": "best-estimate defaults", "screening": "screening defaults"}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str]) -> str:
    return words[0] if len(words) == 1 else f"{', '.join(words[:-1])} and {words[-1]}"


def unit_of(key: str) -> str:
    """The SI unit that a field's name ends in."""
    special = {"vs30_m_s": "m/s of ground", "foam_m3": "m³ of water"}.get(key.rpartition(".")[2])
    return special or next((unit for ending, unit in _UNITS.items() if key.endswith(f"_{ending}")), "")


def field_in_words(key: str) -> str:
    """`response_min` becomes "response (min)"."""
    ending = next((ending for ending in _UNITS if key.endswith(f"_{ending}")), None)
    stem = key.removesuffix(f"_{ending}") if ending else key
    words = _FIELDS.get(stem) or " ".join(_WORDS.get(word, word) for word in stem.split("_"))
    return f"{words} ({symbol(unit_of(key))})" if ending else words


def path_in_words(path: str) -> str:
    section, *below = [field_in_words(key) for key in path.split(".")]
    return section.capitalize() + (f": {', '.join(below)}" if below else "")


def value_in_words(value: Any, key: str = "") -> str:
    """A number is in the unit that `field_in_words` gives its key."""
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    if isinstance(value, int | float):
        return exact(shown(value, unit_of(key)))
    if isinstance(value, dict):
        if "distribution" in value:
            mean, sd = (value_in_words(value[part], key) for part in ("mean", "sd"))
            return f"{mean} ({value['distribution']}, sd{SPACE}{sd})"
        parts = [f"{field_in_words(name)} {_nested(inner, name)}" for name, inner in value.items() if inner is not None]
        return ", ".join(parts) or "none"
    if isinstance(value, list):
        return "; ".join(value_in_words(inner, key) for inner in value) or "none"
    if re.fullmatch(r"[a-z_]+_(19|20)\d\d(_[a-z_]+)?", value):  # a model that is named for its authors
        return value.replace("_", " ").title()
    if value in _VALUES:
        return _VALUES[value]
    return value.replace("_", " ") if re.fullmatch("[a-z0-9_]+", value) else str(value)


def _nested(value: Any, key: str) -> str:
    return f"({value_in_words(value, key)})" if isinstance(value, dict | list) else value_in_words(value, key)


def trigger_in_words(study: Study) -> str:
    """What completes "This report assesses the plant against ..."."""
    trigger = study.trigger
    if isinstance(trigger, HazardCurveTrigger):
        words = f"the earthquakes of {'a curve made from a design PGA' if trigger.design else 'a given hazard curve'}"
    elif isinstance(trigger, FaultsTrigger):
        sources = [counted(len(trigger.faults), "active fault")] * bool(trigger.faults)
        words = f"the earthquakes of {listed(sources + ['background seismicity'] * bool(trigger.background))}"
    elif isinstance(trigger, ShakingTrigger):
        words = f"shaking with a peak ground acceleration of {exact(trigger.pga_g)}{SPACE}g"
    elif isinstance(trigger, RuptureTrigger):
        words = f"one earthquake of magnitude {exact(trigger.magnitude)}"
    elif isinstance(trigger, LeakTrigger):
        words = f"a leak from {listed(trigger.equipment) if len(trigger.equipment) < 5 else 'several items'}"
    elif isinstance(trigger, BlastTrigger):
        words = f"an explosion as strong as {quantity(trigger.tnt_kg, 'kg', 6)} of TNT"
    else:
        words = "the sudden loss of items, each with a given chance"
    if isinstance(trigger, Earthquake) and trigger.shocks > 1:
        words += f", with {trigger.shocks} shocks before any repair"
    if not isinstance(trigger, OverYears) and trigger.annual_rate:
        words += f", taken to happen {how_often(trigger.annual_rate)}"
    return words


def event_in_words(study: Study) -> str:
    """What the figures that are not annual refer to."""
    trigger = study.trigger
    return (
        f"the strongest shaking in {exact(trigger.exposure_years)} years"
        if isinstance(trigger, OverYears)
        else "this event"
    )


def how_often(annual_rate: float) -> str:
    if annual_rate <= 0:
        return "never"
    return (
        f"once in {number(1 / annual_rate, 2)} years" if annual_rate < 0.6 else f"{number(annual_rate, 2)} times a year"
    )
