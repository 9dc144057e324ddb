import base64
import hashlib
import json
import re
from html.parser import HTMLParser

import pytest
from typer.testing import CliRunner

from knockon.cli.main import app
from knockon.engine.results.estimate import Estimate
from knockon.figures.numbers import number, percent, with_error
from knockon.figures.ranges_in_words import in_money
from knockon.figures.report.document import write_report
from knockon.study.criteria import PUBLISHED
from knockon.study.errors import InputError
from knockon.study.study import Study
from knockon.study.title_block import TitleBlock
from support.api import answer, finished_run, wait_for_end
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
        if self.lasttag != "style":
            self.text += data.replace("\N{NO-BREAK SPACE}", " ")


def report_of(study, **choices):
    results = plain_run(study)
    return Page(write_report(Study.model_validate(study), results, **choices)), results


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
        f"Knockon {results.provenance.version} · 600 samples · seed 4321",
    ]
    assert [words for words in expected if words not in page.text] == []
    assert re.findall(r"\S*(?:[a-z]_[a-z]|--[a-z]|`|bullet)\S*", page.text) == []  # a key, a flag or a command


def test_the_summary_states_figures_that_are_known_in_advance():
    tank = {"id": "T", "x_m": 0, "y_m": 0, "diameter_m": 20, "rebuild_cost": 2e6, "rebuild_days": 70}
    trigger = {"kind": "damage", "probability": {"T": 1}, "annual_rate": 0.004}
    page, _ = report_of({"plant": {"equipment": [tank]}, "trigger": trigger, "recovery": {"horizon_days": 400}})
    for words in ("(AAL)€8,000", "once in 250 years", "400 days0.75", "recovery takes 100 days", "is not assessed"):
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
    page, _ = report_of(study, criteria=PUBLISHED["netherlands"])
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
    block = TitleBlock(**{key: MARKUP for key in TitleBlock.model_fields if key != "date"})
    page, _ = report_of(study, title_block=block, criteria=PUBLISHED["uk"])
    assert page.text.count(MARKUP) > 12 and not {"script", "img"} & set(page.tags)


def test_the_command_writes_a_report_that_the_study_inside_it_repeats(tmp_path):
    def report(content, name):
        (tmp_path / "study.json").write_bytes(content)
        arguments = ["report", str(tmp_path / "study.json"), "-o", str(tmp_path / name), "--date", "2030-01-31"]
        CliRunner().invoke(app, arguments, catch_exceptions=False)
        return (tmp_path / name).read_text(encoding="utf-8")

    first = report(json.dumps(row_of_tanks(300, uncertainty=None)).encode(), "first.html")
    inside = base64.b64decode(
        next(each for each in Page(first).addresses if each.startswith("data:")).partition(",")[2]
    )
    assert hashlib.sha256(inside).hexdigest() in first
    assert report(inside, "second.html") == first
    for name, words in [("study.json", "ends in .html"), ("report.pdf", "print"), ("gone/report.html", "folder")]:
        with pytest.raises(InputError, match=words):
            report(inside, name)


def test_the_command_takes_a_title_block_criteria_and_measures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "study.json": with_people(row_of_tanks(300)),
        "own.json": {"public_limit_per_year": 3e-9, "criteria_source": "Group standard 7"},
        "terms.json": {"measures": [{"kind": "anchor", "item": "B", "cost": 10}], "samples": 300},
    }
    for name, content in files.items():
        (tmp_path / name).write_text(json.dumps(content))

    def report(flags):
        CliRunner().invoke(app, ["report", "study.json", *flags.split()], catch_exceptions=False)
        return Page((tmp_path / "report.html").read_text(encoding="utf-8")).text

    text = report("--criteria own.json --appraisal terms.json --budget 50 --checked-by QA --date 2030-01-31")
    expected = ("Checked byQA", "Date2030-01-31", "Group standard 7", "3 × 10⁻⁹", "The proposed set", "Anchor B10")
    assert [words for words in (*expected, "Nine chances in ten") if words not in text] == []
    for flags, words in [("--date 31.1.2030", "--date: .* give a date"), ("--criteria us", "--criteria: .* use uk")]:
        with pytest.raises(InputError, match=words):
            report(flags)


def test_a_report_holds_only_measures_that_were_weighed_for_what_was_run(api):
    study = row_of_tanks(300)
    stored = {key: part for key, part in study.items() if key not in ("name", "trigger")}
    plant_id = answer(api.post("/plants", json={"study": stored, "trigger": study["trigger"]}), 201)["id"]
    asked = {"plant_id": plant_id, "measures": [{"kind": "anchor", "item": "B"}], "settings": {"uncertainty": None}}
    appraisal = answer(api.post("/appraisals", json=asked), 202)["id"]
    same = finished_run(api, {"plant_id": plant_id})["id"]
    other = finished_run(api, {"plant_id": plant_id, "trigger": {"kind": "shaking", "pga_g": 0.3}})["id"]
    wait_for_end(api, f"/appraisals/{appraisal}")

    def report(run, **query):
        return api.get(f"/runs/{run}/report", params=query)

    assert "Anchor B" in report(same).text and "Anchor B" in report(same, appraisal_id=appraisal).text
    assert "Anchor B" not in report(same, measures=False).text + report(other, unknown_key=1).text
    assert report(other, appraisal_id=appraisal).status_code == 409
    assert answer(report(same, criteria="own"), 422)["error"]["problems"][0]["field"] == "public_limit_per_year"


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (number(123_456), "123,000"),
        (number(0.99996), "1"),
        (number(0.000123), "1.23 × 10⁻⁴"),
        (percent(0.99999), "> 99.9 %"),
        (percent(1e-7), "< 0.01 %"),
        (in_money("CHF")(20_054_657, 3), "CHF 20.1 million"),
        (with_error(Estimate(mean=167_669.3, se=654.2)), "167,670 ± 650"),
        (with_error(Estimate(mean=4.809e-5, se=2.38e-6)), "(4.81 ± 0.24) × 10⁻⁵"),
    ],
)
def test_numbers_have_the_digits_that_they_deserve(shown, expected):
    assert shown.replace("\N{NO-BREAK SPACE}", " ") == expected
