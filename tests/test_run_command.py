import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

import knockon
from knockon.cli import progress
from knockon.cli.main import app
from support.api_studies import small_study
from support.paths import CASES
from support.server import environment
from support.studies import burning, case, example_study, study_of, tank

KNOCKON = Path(sys.executable).with_name("knockon")


def knockon_run(*arguments):
    return subprocess.run([KNOCKON, "run", *arguments], capture_output=True, text=True, timeout=600)


def saved(tmp_path, study):
    (tmp_path / "study.json").write_text(json.dumps(study))
    return tmp_path / "study.json"


def test_json_is_all_that_standard_output_holds():
    done = knockon_run(CASES / "eight_tanks_one_scenario.study.json", "--json", "--threads", "1")
    assert json.loads(done.stdout) == knockon.run(case("eight_tanks_one_scenario"))
    assert "Sampling: 100%" in done.stderr


def test_the_version_is_that_of_the_installed_package():
    assert subprocess.check_output([KNOCKON, "--version"], text=True) == f"knockon {version('knockon')}\n"


def test_the_summary_gives_the_figures_and_keeps_names_as_text(tmp_path):
    study = study_of([tank("[bold]x:fire:")], burning("[bold]x:fire:"), recovery={"horizon_days": 200})
    printed = knockon_run(saved(tmp_path, study), "--details", "--assumptions").stdout
    for words in ("Resilience index over 200 days", "0.35", "1,000,000 EUR", "[bold]x:fire:", "recovery.crews: 1"):
        assert words in printed


def test_the_summary_fits_one_screen_and_says_where_the_rest_is(tmp_path):
    study = example_study("coastal_terminal") | {"sampling": {"samples": 300}, "risk": {"cells": 10}}
    command = ["run", str(saved(tmp_path, study)), "--criteria", "netherlands"]
    lines = CliRunner().invoke(app, command, env={"COLUMNS": "80"}, catch_exceptions=False).stdout.splitlines()
    assert 15 < len(lines) < 24 and max(map(len, lines)) <= 80
    printed = " ".join(" ".join(lines).split())
    assert all(words in printed for words in ("(AAL): €", "the Dutch criteria", "Only earthquakes", "--assumptions"))
    assert "recovery.order" not in printed


def test_the_summary_words_what_was_assumed(tmp_path):
    equipment = [{"id": "A", "x_m": 0, "y_m": 0, "volume_m3": 5000}, {"id": "B", "x_m": 90, "y_m": 0, "volume_m3": 9e4}]
    study = study_of(equipment, {"kind": "shaking", "pga_g": 0.5}, escalation={})
    printed = " ".join(knockon_run(saved(tmp_path, study), "--assumptions").stdout.split())
    for words in ("fill: 0.8 for A, B", "pool fire 0.1 (flammable liquid, hole)", "burn_out: no"):
        assert words in printed
    assert not any(raw in printed for raw in ("{", "e+0", "None", "False"))


def test_bad_input_exits_2_with_the_file_the_field_and_no_traceback(tmp_path):
    done = knockon_run(saved(tmp_path, study_of([tank("A", height_m=-1)], burning("A"))), "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == f"{tmp_path}/study.json: plant.equipment[0].height_m: is -1: give a value of at least 0.1\n"


def test_a_missing_file_exits_2(tmp_path):
    done = knockon_run(tmp_path / "none.json")
    assert done.returncode == 2
    assert "none.json: No such file" in done.stderr


def test_the_command_loads_no_heavy_library_before_it_is_needed():
    program = "import sys, knockon.cli.main; print({'numpy', 'pydantic', 'sqlalchemy', 'fastapi'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_progress_says_how_long_is_left(monkeypatch, capsys):
    clock = iter([100, 100, 110, 140, 140])
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    with progress.showing_progress("Sampling") as on_progress:
        for share in (0.25, 0.5, 1):
            on_progress(share)
    assert capsys.readouterr().err.splitlines() == [
        "Sampling: 25%",
        "Sampling: 50%, about 20\xa0s left",
        "Sampling: 100%",
    ]


def test_every_public_name_exists():
    assert all(getattr(knockon, name) for name in knockon.__all__)


@pytest.mark.parametrize(("encoding", "sign"), [("cp1252", "±"), ("ascii", "+/-")])
def test_an_output_that_lacks_some_letters_gets_stand_ins(tmp_path, encoding, sign):
    (tmp_path / "İzmit.json").write_text(json.dumps(small_study("İzmit", samples=100)))
    variables = environment() | {"PYTHONIOENCODING": encoding}
    printed = subprocess.check_output(
        [KNOCKON, "run", tmp_path / "İzmit.json", "--details"], env=variables, encoding=encoding
    )
    assert "Izmit" in printed and f"{sign} is one standard error" in printed
