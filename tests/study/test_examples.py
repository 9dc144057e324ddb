import json

import numpy as np
import pytest

from knockon.engine.analyses.run import run_whole
from knockon.formats.layout.reading import read_layout
from knockon.study.geography import to_degrees
from knockon.study.notes import Notes
from knockon.study.reading import parse_study
from knockon.study.resolve import resolve
from knockon.study.settings import Sampling
from support.paths import EXAMPLES

NAMES = sorted(path.name.removesuffix(".study.json") for path in EXAMPLES.glob("*.study.json"))


def example(name):
    return parse_study((EXAMPLES / f"{name}.study.json").read_bytes())


def test_the_index_lists_every_example():
    assert sorted(entry["name"] for entry in json.loads((EXAMPLES / "index.json").read_bytes())) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_each_example_has_no_doubtful_input_and_runs_to_a_loss(name):
    study, notes = example(name), Notes()
    resolve(study, notes)
    assert notes.warnings == []
    results = run_whole(study.model_copy(update={"sampling": Sampling(samples=2000)}))
    assert results.loss.total.mean > 0
    assert (results.annual is None) == (name == "fourteen_tanks")


def test_the_blast_most_likely_breaks_the_two_tanks_that_chen_et_al_name():
    results = run_whole(example("fourteen_tanks"))
    assert {name for name, item in results.equipment.items() if item.direct.mean > 0.5} == {"T3", "T12"}


@pytest.mark.parametrize("ending", ["csv", "geojson"])
def test_the_layout_files_hold_the_terminals_tanks(ending):
    plant = example("coastal_terminal").plant
    imported = read_layout((EXAMPLES / f"coastal_terminal.{ending}").read_bytes())[0].plant
    for item, read in zip(plant.equipment, imported.equipment, strict=True):
        for key in ("id", "kind", "diameter_m", "height_m", "volume_m3", "fill", "substance", "roof", "anchored"):
            assert getattr(read, key) == getattr(item, key)
        place = np.array(to_degrees(plant.origin, item.x_m, item.y_m))
        assert place == pytest.approx(np.array(to_degrees(imported.origin, read.x_m, read.y_m)), abs=1e-6)
    assert len(imported.bunds) == (len(plant.bunds) if ending == "geojson" else 0)
