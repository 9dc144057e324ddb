"""What an import finds on its way: problems by row, questions and notes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from pydantic import Field

from knockon.formats.questions import Question, Unsettled
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Assumption, Notes, Output, name_some


class Finding(Output):
    """A problem with one row or feature."""

    severity: Literal["error", "warning"]
    """An error stops the import until the row is mended or left out."""
    row: int
    place: str
    """The row, and its column where one is at fault, in words."""
    message: str


class Preview(Output):
    """How a file was read."""

    ready: bool = False
    """Whether there is no question and no error left."""
    questions: list[Question] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    assumptions: list[Assumption] = Field(default_factory=list)
    """What the import assumed."""
    warnings: list[str] = Field(default_factory=list)

    def require_ready(self) -> None:
        """Raise what stands in the way of the import, if anything does."""
        if not self.ready:
            errors = [Problem(found.place, found.message) for found in self.findings if found.severity == "error"]
            raise InputError([*Unsettled(self.questions).problems, *errors])


@dataclass
class Report:
    notes: Notes = field(default_factory=Notes)
    findings: list[Finding] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    failed_rows: set[int] = field(default_factory=set)

    def error(self, row: int, place: str, message: str) -> None:
        self.failed_rows.add(row)
        self.findings.append(Finding(severity="error", row=row, place=place, message=message))

    def warning(self, row: int, place: str, message: str) -> None:
        self.findings.append(Finding(severity="warning", row=row, place=place, message=message))

    def ask(self, asked: Question) -> None:
        if all((known.option, known.subject) != (asked.option, asked.subject) for known in self.questions):
            self.questions.append(asked)

    @contextmanager
    def keeping_questions(self) -> Iterator[None]:
        """Leave the block at a question, and keep that question."""
        try:
            yield
        except Unsettled as unsettled:
            for asked in unsettled.questions:
                self.ask(asked)

    @property
    def is_clear(self) -> bool:
        return not self.questions and not self.failed_rows

    def require_clear(self) -> None:
        """For an import that has no preview of its rows: raise the questions, or else the errors."""
        if self.questions:
            raise Unsettled(self.questions)
        if self.failed_rows:
            raise InputError(
                Problem(found.place, found.message) for found in self.findings if found.severity == "error"
            )

    def describe(self, preview: Preview) -> None:
        preview.ready, preview.questions = self.is_clear, self.questions
        preview.findings = sorted(self.findings, key=lambda finding: (finding.severity, finding.row))
        preview.assumptions, preview.warnings = self.notes.assumptions, self.notes.warnings


def assumed_in_words(entry: Assumption) -> str:
    values = list(entry.items.values()) if entry.items else [entry.value]
    value = f" = {values[0]}" if all(each == values[0] for each in values) else ""
    items = f" for {name_some(list(entry.items), 3)}" if entry.items else ""
    return f"{entry.field.removeprefix('equipment.')}{value}{items}. {entry.reason}"
