"""The study: one document that says everything about a calculation."""

from __future__ import annotations

import math
from typing import Any, Final, Literal, Self

from pydantic import Field, model_validator

from knockon.study import catalogue
from knockon.study.base import Name, Part
from knockon.study.catalogue.construction import fragility_class
from knockon.study.defaults import Default, DefaultSet, defaults_of, filled
from knockon.study.effects import Effects, Risk
from knockon.study.errors import refuse, suggest
from knockon.study.fragility import Fragility
from knockon.study.notes import Notes
from knockon.study.plant import Equipment, Plant
from knockon.study.settings import Escalation, Policy, Recovery, Sampling
from knockon.study.substance import Substance
from knockon.study.trigger import DamageTrigger, FaultsTrigger, LeakTrigger, RuptureTrigger, Trigger
from knockon.study.uncertainty import Uncertainty
from knockon.study.weather import Weather

FORMAT: Final = 2


class StudySettings(Part):
    """Everything in a study but its plant and its trigger."""

    defaults: DefaultSet = "best_estimate"
    """What fills the gaps. best_estimate: what real accidents support; screening: the papers' cautious choices."""
    fragilities: dict[Name, Fragility] = Field(default_factory=dict, max_length=5000)
    """Your own fragilities by name, each a list of damage states, mildest first."""
    substances: dict[Name, Substance] = Field(default_factory=dict, max_length=500)
    """Your own substances by name."""
    weather: Weather = Field(default_factory=Weather)
    effects: Effects = Field(default_factory=Effects)
    escalation: Escalation = Field(default_factory=Escalation)
    recovery: Recovery = Field(default_factory=Recovery)
    risk: Risk | None = None
    """Asks for the risk to people. A plant with a population gets it anyway."""
    policy: Policy | None = None
    """Insurance terms. With them the results give gross loss beside ground-up loss."""
    uncertainty: Uncertainty | None = None
    """Asks for the range of each headline figure, and for what to find out first."""
    sampling: Sampling = Field(default_factory=Sampling)

    def default(self, path: str) -> Default:
        return defaults_of(self.defaults)[path]

    @model_validator(mode="after")
    def _gaps_are_filled_from_its_set(self) -> Self:
        for name, section in self.__dict__.items():
            if isinstance(section, Part):
                self.__dict__[name] = filled(name, section, self.defaults)
        return self


class PlantStudy(StudySettings):
    """A plant with its settings: a study that waits for a trigger."""

    format: Literal[1, 2] = FORMAT
    """The version of the study format. Under 1, the defaults are those of screening."""
    plant: Plant

    @model_validator(mode="before")
    @classmethod
    def _format_1_keeps_its_defaults(cls, given: Any) -> Any:
        # Named outright, so that the choice outlives the format when the plant is stored or exported.
        is_old = isinstance(given, dict) and given.get("format") == 1
        return {"defaults": "screening"} | given if is_old else given

    @property
    def crew_count(self) -> int:
        """How many items can be repaired at once. A single crew would take decades over a large plant."""
        items = len(self.plant.equipment)
        if "crews" not in self.recovery.model_fields_set:
            return math.ceil(items / self.default("recovery.items_to_a_crew").value)
        return self.recovery.crews or items

    @property
    def counts_people(self) -> bool:
        return self.risk is not None or bool(self.plant.population)

    def fragility_name(self, item: Equipment) -> str:
        return item.fragility or str(self.default(f"equipment.fragility.{fragility_class(item)}").value)

    def built_in_fragility(self, item: Equipment) -> catalogue.FragilityEntry | None:
        """None for one of the study's own."""
        return None if item.fragility in self.fragilities else catalogue.fragility_entries()[self.fragility_name(item)]

    def note_crews(self, notes: Notes) -> None:
        if "crews" not in self.recovery.model_fields_set:
            notes.assume("recovery.crews", self.crew_count, self.default("recovery.items_to_a_crew").source)

    @model_validator(mode="after")
    def _plant_names_refer_to_something(self) -> Self:
        known = {
            "substance": dict.fromkeys([*self.substances, *catalogue.substances()]),
            "fragility": dict.fromkeys([*self.fragilities, *catalogue.fragilities()]),
        }
        strays = [
            (at, key, name)
            for at, item in enumerate(self.plant.equipment)
            for key in known
            if (name := getattr(item, key)) is not None and name not in known[key]
        ]
        problems = [
            (f"plant.equipment[{at}].{key}", f"no {key} is called {name!r}: {suggest(name, known[key])}")
            for at, key, name in strays[:50]
        ]
        problems += self.plant.unknown_items(
            [(f"recovery.after.{item}", name) for item, first in self.recovery.after.items() for name in (item, *first)]
        )
        if problems:
            refuse(problems)
        return self


class Study(PlantStudy):
    """Everything about one calculation."""

    name: Name = "Study"
    """What the study is called."""
    trigger: Trigger

    def with_ranges(self) -> Self:
        """As the page runs it: with the usual `uncertainty`, unless it has its own or says null."""
        return (
            self if "uncertainty" in self.model_fields_set else self.model_copy(update={"uncertainty": Uncertainty()})
        )

    @model_validator(mode="after")
    def _trigger_fits_the_plant(self) -> Self:
        trigger, problems = self.trigger, []
        if isinstance(trigger, DamageTrigger):
            problems = self.plant.unknown_items([(f"trigger.probability.{name}", name) for name in trigger.probability])
        elif isinstance(trigger, LeakTrigger):
            named = [(f"trigger.equipment[{at}]", name) for at, name in enumerate(trigger.equipment)]
            problems = self.plant.unknown_items(named)
        elif isinstance(trigger, FaultsTrigger | RuptureTrigger) and self.plant.origin is None:
            problems = [("plant.origin", f"the {trigger.kind} trigger needs the plant's place: add its lon and lat")]
        if problems:
            refuse(problems)
        return self
