"""Every warning that can reach a run's results is a whole sentence, has a weight, and names the field of its cure."""

import ast
import re
from pathlib import Path

import pytest

import knockon
from knockon.study.catalogue.data import read_data
from knockon.study.study import Study
from support.insured import POWER_LAW

PACKAGE = Path(knockon.__file__).parent
FOLDERS = ("study", "engine/models", "engine/sampling", "engine/analyses/uncertainty")
SCHEMA = Study.model_json_schema()


def written_warnings():
    """Each call of `warn`, and each `Notice` that is written out for one."""
    for path in sorted(path for folder in FOLDERS for path in (PACKAGE / folder).rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text())) if path.name != "notes.py" else ():
            if isinstance(call, ast.Call) and re.search(r"\.warn$|^Notice$", ast.unparse(call.func)):
                arguments = {each.arg: each.value for each in call.keywords}
                yield f"{path.name}:{call.lineno}", dict(zip(["text"], call.args, strict=False)) | arguments


def is_in_study(field, node=SCHEMA):
    if not field:
        return True
    if "$ref" in node:
        return is_in_study(field, SCHEMA["$defs"][node["$ref"].rpartition("/")[2]])
    key, _, rest = field.partition(".")
    if key in node.get("properties", ()):
        return is_in_study(rest, node["properties"][key])
    options = [*node.get("anyOf", ()), *node.get("oneOf", ()), *([node["items"]] if "items" in node else [])]
    return any(is_in_study(field, option) for option in options)


def assert_can_be_edited(field):
    assert is_in_study(re.sub(r"^equipment\.", "plant.equipment.", field)), field


def test_every_warning_is_written_with_its_weight_and_cure():
    found = list(written_warnings())
    assert len(found) > 50
    assert [place for place, arguments in found if not {"moves", "field"} <= set(arguments)] == []
    for place, arguments in found:
        if isinstance(arguments["field"], ast.Constant):
            assert_can_be_edited(arguments["field"].value)
        text = arguments["text"]
        first, last = (text.values[0], text.values[-1]) if isinstance(text, ast.JoinedStr) else (text, text)
        assert not isinstance(first, ast.Constant) or first.value[0].isupper(), place
        assert not isinstance(last, ast.Constant) or last.value[-1] in ".?", place


@pytest.mark.parametrize("defaults", ["best_estimate", "screening"])
def test_a_doubtful_plant_gets_whole_sentences_in_order(defaults):
    doubtful = [
        {"diameter_m": 20, "height_m": 12, "volume_m3": 23_700},
        {"diameter_m": 20, "pressure_bar": 8},
        {"diameter_m": 90, "height_m": 20, "fill": 1, "bund_diameter_m": 95, "bund_height_m": 1},
    ]
    equipment = [{"id": f"T{at}", "x_m": 120 * at, "y_m": 0} | each for at, each in enumerate(doubtful)]
    study = {"defaults": defaults, "plant": {"equipment": equipment}, "trigger": POWER_LAW}
    notices = knockon.run(study | {"sampling": {"samples": 300}}, threads=1)["notices"]
    weights = [notice["moves"] for notice in notices]
    assert len(notices) > 5 and weights == sorted(weights, reverse=True)
    for notice in notices:
        assert re.fullmatch(r"[A-Z].*[.?]", notice["text"])
        assert_can_be_edited(notice["field"])


def test_what_to_find_out_has_a_place_in_the_study():
    assert not is_in_study("escalation.no_such_field")
    for doubt in read_data("doubts").values():
        assert_can_be_edited(doubt["field"])
