"""What a file leaves open, put as a question that one option settles."""

from __future__ import annotations

import shlex
from collections.abc import Iterable

from pydantic import Field

from knockon.formats.text import one_line, words
from knockon.study.errors import InputError, Problem
from knockon.study.notes import Output

_MOST_LABELS_SHOWN = 30


class Choice(Output):
    value: str
    label: str


class Question(Output):
    """Something that only the user can say."""

    option: str
    """The option that settles it, such as `decimal`."""
    subject: str | None = None
    """The key to set, where the option is a mapping: a field for `units`, a name for `products`."""
    text: str
    choices: list[Choice] = Field(default_factory=list)
    """Empty where the answer is free text."""

    def as_flag(self) -> str:
        """The answer as it is given on the command line, where a mapping's flag is singular and is repeated."""
        flag = "--" + self.option.replace("_", "-")
        if self.subject is None:
            flag += " VALUE"
        else:
            flag = f"{flag.removesuffix('s')} {shlex.quote(f'{one_line(self.subject)}=VALUE')}"
        return flag + self._values()

    def in_python(self) -> str:
        """The question, and its answer as a keyword argument."""
        value = '"VALUE"' if self.subject is None else f'{{{one_line(self.subject)!r}: "VALUE"}}'
        return f"{self.text} Answer with {self.option}={value}{self._values()}"

    def _values(self) -> str:
        values = [one_line(choice.value, 300) or "''" for choice in self.choices]
        if not values:
            return ""
        lines = [
            f"\n  {'' if choice.label.startswith(f'{value} ') else f'{value}: '}{one_line(choice.label, 200)}"
            for value, choice in zip(values, self.choices, strict=True)
            if words(choice.label) != words(choice.value)
        ]
        return f", where VALUE is one of: {', '.join(values)}{''.join(lines[:_MOST_LABELS_SHOWN])}"


class Unsettled(InputError):
    """The file can be read in more than one way."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = list(questions)
        super().__init__(Problem("", f"{asked.text} Answer with {asked.as_flag()}") for asked in self.questions)


def question(option: str, text: str, choices: dict[str, str] | None = None, *, subject: str | None = None) -> Question:
    """A question whose `choices` map each answer to its label."""
    offered = [Choice(value=value, label=label) for value, label in (choices or {}).items()]
    return Question(option=option, subject=subject, text=text, choices=offered)
