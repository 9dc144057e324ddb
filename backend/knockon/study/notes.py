"""What a calculation assumed, what it warns of, and which models it used."""

from __future__ import annotations

from copy import copy

from pydantic import BaseModel, ConfigDict, Field, JsonValue, PrivateAttr

from knockon.study.base import Part
from knockon.study.defaults import source_of

_MOVES_IF_UNKNOWN = 1.3


class Output(BaseModel):
    """A part of what Knockon reports."""

    model_config = ConfigDict(use_attribute_docstrings=True)


class Assumption(Output):
    """A value that the study did not give."""

    field: str
    """The study's field, such as `recovery.crews`; `equipment.height_m` for a field of several items."""
    value: JsonValue = None
    """The value that was used, where there is one for the whole study."""
    items: dict[str, JsonValue] | None = None
    """The value that was used for each id, where the field belongs to items."""
    reason: str
    """Where the value comes from."""


class Notice(Output):
    """A warning, with its weight and its cure."""

    model_config = ConfigDict(frozen=True)

    text: str
    moves: float | None = None
    """Roughly the factor by which it could move a result: worked out where that can be done, else our judgement."""
    field: str | None = None
    """Where in the study the cure goes; `equipment.height_m` for a field of several items."""
    not_counted: str | None = None
    """What the loss leaves out, in a few words, if that is what it warns of."""


class ModelUsed(Output):
    """A model behind the results."""

    topic: str
    name: str
    source: str


class Notes(Output):
    """Gathers notes while a study is prepared. Repeats are dropped, and the order is kept."""

    assumptions: list[Assumption] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)
    models: list[ModelUsed] = Field(default_factory=list)
    _notices: dict[str, Notice] = PrivateAttr(default_factory=dict)

    @classmethod
    def of(cls, notices: list[Notice]) -> Notes:
        notes = cls(warnings=[notice.text for notice in notices])
        notes._notices = {notice.text: notice for notice in notices}
        return notes

    def fork(self) -> Notes:
        """A copy to add to. Values are never changed in place, so it shares them."""
        notes = Notes.of([self._notices.get(text) or Notice(text=text) for text in self.warnings])
        notes.models = list(self.models)
        notes.assumptions = [each.model_copy(update={"items": copy(each.items)}) for each in self.assumptions]
        return notes

    def assume(self, field: str, value: JsonValue | Part, reason: str, *, item: str | None = None) -> None:
        """Record an assumed value. Items that share a field and a reason share one entry."""
        plain = value.document() if isinstance(value, Part) else value
        for entry in self.assumptions:
            if entry.field == field and entry.reason == reason:
                break
        else:
            entry = Assumption(field=field, reason=reason, value=plain if item is None else None)
            self.assumptions.append(entry)
        if item is not None:
            if entry.items is None:
                entry.items = {}
            entry.items[item] = plain

    def assume_defaults(self, path: str, part: Part, *keys: str) -> None:
        """Record the default of each of these fields that `part` was not given."""
        for key in keys:
            if key not in part.model_fields_set:
                value = getattr(part, key)
                self.assume(f"{path}.{key}", value, source_of(f"{path}.{key}", value))

    def withdraw(self, *beginnings: str) -> None:
        """Drop the assumed values whose fields begin so, where it turns out that nothing uses them."""
        self.assumptions = [each for each in self.assumptions if not each.field.startswith(beginnings)]

    def warn(
        self, message: str, *, moves: float | None = None, field: str | None = None, not_counted: str | None = None
    ) -> None:
        """The other arguments are those of a `Notice`."""
        if message not in self.warnings:
            self.warnings.append(message)
            self._notices[message] = Notice(text=message, moves=moves, field=field, not_counted=not_counted)

    def ranked(self) -> list[Notice]:
        """The warnings, those that could move a result farthest first."""
        notices = [self._notices.get(text) or Notice(text=text) for text in self.warnings]
        return sorted(notices, key=lambda notice: -(notice.moves or _MOVES_IF_UNKNOWN))

    def use_model(self, topic: str, name: str, source: str) -> None:
        if not any((known.topic, known.name, known.source) == (topic, name, source) for known in self.models):
            self.models.append(ModelUsed(topic=topic, name=name, source=source))


def name_some(ids: list[str], most: int = 6) -> str:
    """A few ids for a message, and how many more there are."""
    return ", ".join(ids[:most]) + (f" and {len(ids) - most} more" if len(ids) > most else "")
