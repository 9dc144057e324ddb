import base64
import hashlib
import json
from html.parser import HTMLParser

import pytest
from typer.testing import CliRunner

from knockon.cli.main import app
from knockon.engine.results.estimate import Estimate
from knockon.figures.numbers import money, number, percent, with_error
from knockon.figures.report.document import write_report
from knockon.study.errors import InputError
from knockon.study.study import Study
from support.decisions import plain_run, row_of_tanks, with_people
from support.studies import example_study

MARKUP = '</style><script>alert(1)</script><img src="x">'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("href", "src")]
        assert not any(word in (value or "").split(",") for _, value in attributes for word in ("nan", "inf"))

    def handle_data(self, data):
        self.text += data.replace("\N{NO-BREAK SPACE}", " ")


def report_of(study):
    results = plain_run(study)
    return Page(write_report(Study.model_validate(study), results)), results


@pytest.mark.parametrize(
    "name", ["coastal_terminal", "carbon_black", "eight_tanks", "fourteen_tanks", "gasoline_depot"]
)
def test_the_report_of_each_example_is_whole_and_self_contained(name):
    study = example_study(name) | {"sampling": {"samples": 600, "seed": 4321}}
    page, results = report_of(study)
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    assert page.tags.count("figure") >= 3 and not {"script", "link", "img"} & set(page.tags)
    expected = [
        *(warning.replace("`", "") for warning in results.warnings),
        *(each.reason for each in results.assumptions),
        *(each.source for each in results.provenance.models),
        *results.equipment,
        f"{results.resilience.index.mean:.3f}",
        f"Knockon {results.provenance.version} · 600 samples · seed 4321",
    ]
    assert [words for words in expected if words not in page.text] == []


def test_the_summary_states_figures_that_are_known_in_advance():
    tank = {"id": "T", "x_m": 0, "y_m": 0, "diameter_m": 20, "rebuild_cost": 2e6, "rebuild_days": 70}
    trigger = {"kind": "damage", "probability": {"T": 1}, "annual_rate": 0.004}
    page, _ = report_of({"plant": {"equipment": [tank]}, "trigger": trigger, "recovery": {"horizon_days": 400}})
    for words in ("averages EUR 8,000 a year", "once in 250 years", "75 % of its storage", "within 100 days"):
        assert words in page.text


@pytest.mark.parametrize(
    "trigger",
    [
        {"kind": "shaking", "pga_g": 0},
        {"kind": "hazard_curve", "pga_g": [0.1, 1], "annual_rate": [0, 0]},
        {"kind": "leak", "equipment": ["B"], "ignition_probability": 1},
        {"kind": "rupture", "magnitude": 7, "lon": 15.1, "lat": 37, "annual_rate": 0.001},
        {"kind": "faults", "faults": [{"id": "F", "trace": [[15.1, 36.9], [15.1, 37.1]], "slip_mm_per_year": 2}]},
    ],
    ids=lambda trigger: trigger["kind"],
)
def test_every_trigger_has_a_report_even_where_nothing_happens(trigger):
    study = with_people(row_of_tanks(200, trigger=trigger))
    study["plant"]["origin"] = {"lon": 15, "lat": 37}
    page, _ = report_of(study)
    assert "Risk to people" in page.text and "None" not in page.text.replace("None was given", "")


def test_the_crews_that_a_larger_plant_gets_by_default_are_the_ones_printed():
    study = row_of_tanks(100)
    study["plant"] = {"equipment": [{"id": f"T{at}", "x_m": 50 * at, "y_m": 0, "diameter_m": 9} for at in range(9)]}
    assert "crews2*" in report_of(study)[0].text


@pytest.mark.parametrize(("se", "listed"), [(0.001, True), (0.01, False)])
def test_a_chain_that_is_all_sampling_error_is_not_called_likeliest(se, listed):
    study = example_study("eight_tanks") | {"sampling": {"samples": 600}}
    results = plain_run(study)
    chain = results.domino_scenarios[0].model_copy(update={"probability": Estimate(mean=0.01, se=se)})
    report = write_report(Study.model_validate(study), results.model_copy(update={"domino_scenarios": [chain]}))
    assert ("likeliest courses" in Page(report).text) == listed


def test_users_words_stay_words():
    study = with_people(row_of_tanks(200, name=MARKUP))
    study["plant"] |= {"name": MARKUP, "heat_flux_kw_m2": None}
    study["plant"]["equipment"][0]["id"] = study["plant"]["population"][0]["name"] = MARKUP
    page, _ = report_of(study)
    assert page.text.count(MARKUP) > 4 and not {"script", "img"} & set(page.tags)


def test_the_command_writes_a_report_that_the_study_inside_it_repeats(tmp_path):
    def report(content, name):
        (tmp_path / "study.json").write_bytes(content)
        arguments = ["report", str(tmp_path / "study.json"), "-o", str(tmp_path / name)]
        CliRunner().invoke(app, arguments, catch_exceptions=False)
        return (tmp_path / name).read_text(encoding="utf-8")

    first = report(json.dumps(row_of_tanks(300)).encode(), "first.html")
    inside = base64.b64decode(
        next(each for each in Page(first).addresses if each.startswith("data:")).partition(",")[2]
    )
    assert hashlib.sha256(inside).hexdigest() in first
    assert report(inside, "second.html") == first
    for name, words in [("study.json", "ends in .html"), ("report.pdf", "print"), ("gone/report.html", "folder")]:
        with pytest.raises(InputError, match=words):
            report(inside, name)


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (number(123_456), "123,000"),
        (number(0.99996), "1"),
        (number(0.000123), "1.23 × 10⁻⁴"),
        (percent(0.99999), "> 99.9 %"),
        (percent(1e-7), "< 0.01 %"),
        (money(20_054_657, "EUR"), "EUR 20.1 million"),
        (with_error(Estimate(mean=167_669.3, se=654.2)), "167,670 ± 650"),
        (with_error(Estimate(mean=4.809e-5, se=2.38e-6)), "(4.81 ± 0.24) × 10⁻⁵"),
    ],
)
def test_numbers_have_the_digits_that_they_deserve(shown, expected):
    assert shown.replace("\N{NO-BREAK SPACE}", " ") == expected
