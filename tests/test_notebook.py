"""The functions for a notebook give what the commands and the API give."""

import json
import re

import numpy as np
import pytest
from typer.testing import CliRunner

import knockon
from knockon.cli.main import app
from support.api import answer
from support.decisions import row_of_tanks, two_bunds, with_people
from support.hazard import CURVE_CSV, gem_feature, geojson, shakemap
from support.paths import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:In reading")
NAMES = ("recovery", "hazard", "damage", "loss_by_item", "loss_exceedance", "fn_curve", "risk_map")


def printed(*words):
    done = CliRunner().invoke(app, list(map(str, words)))
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def test_the_manuals_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)[1], names)
    assert names["plant"] == printed("import", "layout", "examples/coastal_terminal.csv")
    half, full = names["chart"].data[0].y
    assert 0 < half < full and min(names["reach_m"].values()) > 0


def test_an_open_question_names_its_keyword(tmp_path):
    file = tmp_path / "tanks.csv"
    file.write_text("id,x (m),y (m),diameter\nA,0,0,100\nA,200,0,50\n")
    with pytest.raises(knockon.InputError, match='Answer with repeated_ids="VALUE", where VALUE is one of: number'):
        knockon.import_layout(file, units={"diameter": "ft"})
    plant = knockon.import_layout(file, units={"diameter": "ft"}, repeated_ids="keep_first")
    assert [item["diameter_m"] for item in plant["equipment"]] == [pytest.approx(30.48)]
    with pytest.raises(knockon.InputError, match="did you mean 'units'"):
        knockon.import_layout(file, unit={"diameter": "ft"})


def test_a_study_file_keeps_its_settings_or_warns_of_them():
    file = ROOT / "examples" / "eight_tanks.study.json"
    with pytest.warns(UserWarning, match="also holds .*trigger: pass study=True"):
        plant = knockon.import_layout(file)
    whole = knockon.import_layout(file, study=True)
    assert whole == printed("import", "layout", file, "--study") and whole["plant"] == plant


@pytest.mark.parametrize(
    ("name", "content", "command", "options"),
    [
        ("curve.csv", CURVE_CSV, "hazard", {}),
        ("faults.geojson", geojson(gem_feature("F1")), "faults", {"lon": 29.5, "lat": 40.8}),
        ("grid.xml", shakemap([[10, 20], [30, 40]]), "shakemap", {"lon": 29.2, "lat": 40.8}),
    ],
    ids=["curve", "faults", "shakemap"],
)
def test_a_hazard_is_what_the_command_prints(tmp_path, name, content, command, options):
    (tmp_path / name).write_bytes(content)
    trigger = knockon.import_hazard(tmp_path / name, kind=command if command == "shakemap" else None, **options)
    assert trigger == printed("import", command, tmp_path / name, *(f"--{key}={at}" for key, at in options.items()))


def test_a_short_curve_is_warned_of(tmp_path):
    (tmp_path / "curve.csv").write_bytes(CURVE_CSV)
    with pytest.warns(UserWarning, match="The curve stops at 0.4 g"):
        knockon.import_hazard(tmp_path / "curve.csv")


def test_zones_are_the_apis(api):
    study, request = two_bunds(), {"burning": ["A"], "wind": {"from_deg": 270}}
    expected = answer(api.post("/zones", json={"study": {"plant": study["plant"]}} | request))
    assert knockon.zones(study, **request) == expected and expected["zones"]["features"]
    with pytest.raises(knockon.InputError, match="did you mean 'A'"):
        knockon.zones(study, burning=["a"])


def test_a_sweeps_points_are_plain_runs_and_its_figure_has_a_line_for_each_second_value():
    with pytest.warns(UserWarning, match="The horizon runs from"):
        points = knockon.sweep(
            row_of_tanks(200), {"recovery.crews": np.array([2, 1]), "escalation.rule": ("none", "timed")}
        )
    assert points[0] == {
        "values": {"recovery.crews": 2, "escalation.rule": "none"},
        "results": knockon.run(row_of_tanks(200, recovery={"crews": 2}, escalation={"rule": "none"})),
    }
    line = knockon.figure(points, "annual_loss").data[1]
    assert (line.name, line.x) == ("escalation.rule = timed", (1, 2))
    assert line.y == tuple(points[at]["results"]["annual"]["loss"]["total"]["mean"] for at in (3, 1))
    with pytest.raises(knockon.InputError, match="give a list"):
        knockon.sweep(row_of_tanks(200), {"escalation.rule": "none"})


def test_figures_hold_the_results_and_a_name_stays_text():
    study = with_people(row_of_tanks(500))
    study = json.loads(json.dumps(study).replace('"B"', '"<b>$B$"'))
    results = knockon.run(study)
    annual, figures = results["annual"], {name: knockon.figure(results, name) for name in NAMES}
    assert list(figures["recovery"].data[1].y) == results["resilience"]["curve"]["mean"]
    assert list(figures["hazard"].data[0].y) == results["hazard"]["annual_rate"]
    assert list(figures["loss_exceedance"].data[1].y) == annual["exceedance"]["aggregate_probability"]
    assert list(figures["fn_curve"].data[0].y) == annual["fn_curve"]["frequency"] != []
    assert 10 ** np.max(figures["risk_map"].data[0].z) == pytest.approx(np.max(annual["individual_risk"]["values"]))
    assert max(figures["damage"].data[1].y) == max(item["fire"]["mean"] for item in results["equipment"].values())
    bars = figures["loss_by_item"].data[0]
    assert (bars.x[0], bars.y[0]) == ("&lt;b&gt;&#36;B&#36;", annual["equipment"]["<b>$B$"]["loss"]["mean"])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fn_curve", "population"),
        ("risk_map", "section risk"),
        ("loss_exceedance", "annual_rate"),
        ("recover", "'recovery'"),
    ],
)
def test_a_figure_that_the_results_cannot_give_says_what_it_needs(name, words):
    results = knockon.run(row_of_tanks(100, trigger={"kind": "shaking", "pga_g": 0.4}))
    with pytest.raises(knockon.InputError, match=words):
        knockon.figure(results, name)
