"""Turns pydantic's findings into problems that name the field and the cure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from knockon.study.errors import InputError, Problem, suggest

Model = TypeVar("Model", bound=BaseModel)

_BOUNDS = {
    "greater_than": ("gt", "above {}"),
    "greater_than_equal": ("ge", "of at least {}"),
    "less_than": ("lt", "below {}"),
    "less_than_equal": ("le", "of at most {}"),
}
_WANTED = {
    "float_type": "a number, without quotes or a unit",
    "int_type": "a whole number, without quotes",
    "finite_number": "a finite number, or leave the field out",
    "float_parsing": "a number, such as 1e-6",
    "date_from_datetime_parsing": "a date, such as 2026-12-31",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "list_type": "a list in [ ]",
    "tuple_type": "a pair in [ ]",
    "dict_type": "an object in { }",
    "model_type": "an object in { }",
    "model_attributes_type": "an object in { }",
}


def validate(model: type[Model], document: object) -> Model:
    """`document` as a `model`, or an InputError."""
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InputError(problems_from(error.errors(), model)) from None


def problems_from(errors: Sequence[Mapping[str, Any]], model: type[BaseModel] | None) -> list[Problem]:
    """Problems for pydantic's `errors`, whose locations start at `model`."""
    problems = []
    for error in errors:
        path, known_keys = _follow(model, error["loc"])
        if error["type"] == "refused":
            problems += [Problem(_join(path, below), message) for below, message in error["ctx"]["problems"]]
        elif error["type"].startswith("union_tag"):
            problems.append(Problem(_join(path, error["ctx"]["discriminator"].strip("'")), _message(error, [])))
        else:
            problems.append(Problem(path, _message(error, known_keys)))
    return problems


def _join(path: str, below: str) -> str:
    return f"{path}.{below}" if path and below and not below.startswith("[") else path + below


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def _has_kind(model: type[BaseModel], kind: str) -> bool:
    field = model.model_fields.get("kind")
    return field is not None and get_origin(field.annotation) is Literal and kind in get_args(field.annotation)


def _follow(root: type[BaseModel] | None, location: Sequence[str | int]) -> tuple[str, list[str]]:
    """The path as users write it, without pydantic's names for union branches, and the keys known at its end."""
    path = ""
    models = [root] if root else []
    known_keys: list[str] = []
    for step in location:
        known_keys = [key for model in models for key in model.model_fields]
        if isinstance(step, int):
            path += f"[{step}]"
        elif len(models) > 1 and (branch := [model for model in models if _has_kind(model, step)]):
            models = branch
        elif step not in ("<number>", "<distribution>", "[key]"):
            path = _join(path, step)
            if step in known_keys:
                fields = [model.model_fields[step] for model in models if step in model.model_fields]
                models = [inner for field in fields for inner in models_in(field.annotation)]
    return path, known_keys


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = {None: "null", True: "true", False: "false"}[value] if value is None or type(value) is bool else ascii(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _message(error: Mapping[str, Any], known_keys: list[str]) -> str:
    kind, context, given = error["type"], error.get("ctx", {}), _shown(error.get("input"))
    if kind == "extra_forbidden":
        return f"unknown key: {suggest(str(error['loc'][-1]), known_keys)}"
    if kind in ("missing", "union_tag_not_found"):
        return "is missing: add it"
    if kind == "union_tag_invalid":
        return f"is {_shown(context['tag'])}: use one of {context['expected_tags']}"
    if kind == "literal_error":
        return f"is {given}: use {context['expected']}"
    if kind in _BOUNDS:
        key, wording = _BOUNDS[kind]
        given = given.strip("'")  # a number in an address comes as text
        return f"is {given}: give a value {wording.format(f'{context[key]:,.12g}')}"
    if kind in _WANTED:
        return f"is {given}: give {_WANTED[kind]}"
    if kind == "too_short":
        return f"has {context['actual_length']} entries: give at least {context['min_length']}"
    if kind == "too_long":
        return f"has too many entries: give at most {context['max_length']:,}"
    if kind == "string_too_short":
        return "is empty: give some text"
    if kind == "value_error":
        return str(context["error"])
    return str(error["msg"])
