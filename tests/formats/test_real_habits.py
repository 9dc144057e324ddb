"""Small files in `inputs`, each of which has a habit of real ones that once was misread or refused."""

from pathlib import Path

import pytest
from pytest import approx

from knockon.formats.hazard.curve_values import CurveOptions
from knockon.formats.hazard.curves import read_hazard_curve
from knockon.formats.hazard.fault_drafts import FaultOptions
from knockon.formats.hazard.faults import read_faults
from knockon.formats.wind_rose import preview_wind_rose
from knockon.study.base import Place
from knockon.study.errors import InputError
from knockon.study.notes import Notes
from support.hazard import KM_PER_DEGREE, faults_trigger, rates_at
from support.layout_files import asked, assert_lies_at, assumed, plant, preview, values
from support.server import knockon

INPUTS = Path(__file__).parent / "inputs"


def content(name):
    return (INPUTS / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("removed_and_buried.csv", {"id": ["101", "104"], "volume_m3": approx([7949.4, 4769.6], abs=0.05)}),
        ("feet_in_cell_format.xlsx", {"diameter_m": [9.144, 12.192], "height_m": [7.3152, 7.3152]}),
        ("turkish_cap.csv", {"diameter_m": [24.4, 36.6], "height_m": [12.2, 14.6], "volume_m3": [None, None]}),
        ("ten_letter_fields.zip", {"height_m": [9, 18], "volume_m3": [6300, 22500], "fill": [0.4, 0.55]}),
        ("emissions_list.csv", {"substance": ["diesel", "crude"], "fill": [0.5, 0.25]}),
        ("html_balloon.kml", {"id": ["A", "B"], "diameter_m": [30, 40], "substance": ["diesel", "gasoline"]}),
        ("undeclared_prefix.kml", {"id": ["A", "B"], "diameter_m": [30, 40]}),
        ("rings_not_flagged_closed.dxf", {"diameter_m": [24, 36], "x_m": [0, 60]}),
        ("hatched_tanks.dxf", {"diameter_m": [24, 36], "x_m": [0, 60]}),
        ("shell_ringwall_manway.dxf", {"id": ["TK-1", "TK-2"], "diameter_m": [24, 36]}),
        (
            "overpass.json",
            {"id": ["901", "902"], "diameter_m": approx([30, 40], rel=0.01), "height_m": [12, 12]}
            | {"substance": ["diesel", "diesel"]},
        ),
        ("box_corners.csv", {"diameter_m": approx([40, 40], rel=0.01)}),
        ("capacity_in_tonnes.csv", {"volume_m3": approx([5000, 8000], rel=0.005)}),
    ],
)
def test_layouts(name, expected):
    assert {key: values(content(name), key) for key in expected} == expected


def test_what_the_layouts_say_beside_their_tanks():
    removed, buried = preview(content("removed_and_buried.csv")).warnings
    assert "removed" in removed and "102" in removed and "underground" in buried and "103" in buried
    rings = " ".join(preview(content("shell_ringwall_manway.dxf")).warnings)
    assert "ring wall is: 2" in rings and "manway is: 2" in rings
    assert list(assumed(preview(content("capacity_in_tonnes.csv")))["equipment.volume_m3"]) == ["A", "B"]
    assert_lies_at(plant(content("box_corners.csv")), 0, -122.06, 38.01)


def test_a_drawing_in_metres_that_is_marked_as_inches():
    drawing = content("metres_marked_inches.dxf")
    assert asked(preview(drawing)) == [("units", "radius")]
    tanks = plant(drawing, units={"radius": "m"})["equipment"]
    assert [(tank["diameter_m"], tank["x_m"]) for tank in tanks] == [(24, 0), (36, 60), (24, 120)]


@pytest.mark.parametrize(
    ("name", "pga_g", "rates"),
    [
        ("vertical_pga.csv", [0.12, 0.25, 0.48], [1 / 100, 1 / 475, 1 / 2475]),
        ("levels_in_header.csv", [0.1, 0.5, 1, 2], [0.040822, 0.0050125, 0.0010005, 0.00020002]),
        ("curve_across.csv", [0.12, 0.25, 0.34, 0.48], [1 / 100, 1 / 475, 1 / 975, 1 / 2475]),
        ("fractions.csv", [0.12, 0.35, 0.85, 1.7], [0.040822, 0.0100503, 0.002002, 0.00040008]),
        ("levels_in_ln_g.json", [0.01, 0.1, 0.4, 1.5], [0.3, 0.02, 0.002, 0.00002]),
        (
            "italian_grid_no_names.txt",
            [0.05, 0.07, 0.09, 0.11, 0.13, 0.16, 0.24, 0.34, 0.5],
            [1 / years for years in (30, 50, 72, 101, 140, 201, 475, 975, 2475)],
        ),
    ],
)
def test_curves(name, pga_g, rates):
    place = {"lon": 15.2, "lat": 37.2} if "italian" in name else {}
    curve = read_hazard_curve(content(name), Notes(), CurveOptions(**place))
    assert (curve.pga_g, curve.annual_rate) == (pga_g, approx(rates, rel=1e-5))


@pytest.mark.parametrize(
    ("name", "expected", "repair"),
    [
        ("fault_subsections.geojson", {"id": "Valley", "slip_mm_per_year": 6}, "10 pieces join"),
        ("fault_section_depths.geojson", {"id": "Harbour", "top_km": 3, "bottom_km": 22, "slip_mm_per_year": 4}, "0.5"),
        # The trace runs south-east, so south-west is on its right.
        (
            "fault_dip_other_name.geojson",
            {"dip_deg": 53, "dip_side": "right", "trace": [(34.7, -15.8), (35.1, -16.3)]},
            "",
        ),
        ("fault_slip_range.geojson", {"dip_deg": 50, "slip_mm_per_year": 0.6}, "from 0.4 to 0.8, and the middle"),
        ("fault_slip_class.geojson", {"slip_mm_per_year": 3}, "its middle, 3"),
    ],
)
def test_faults(name, expected, repair):
    imported = read_faults(content(name), Notes())
    (fault,) = imported.trigger.faults
    assert {key: getattr(fault, key) for key in expected} == expected
    assert any(repair in note.reason for note in imported.report)


def test_subsections_have_the_hazard_of_the_whole_fault():
    trigger, place = read_faults(content("fault_subsections.geojson"), Notes()).trigger, Place(lon=175.12, lat=-41.05)
    (_, south), *_, (_, north) = trigger.faults[0].trace
    assert (north - south) * KM_PER_DEGREE == approx(77.7, rel=0.005)
    whole = {"id": "V", "trace": [[175, -41.4], [175, -40.7]], "dip_deg": 90, "rake_deg": 180, "slip_mm_per_year": 6}
    assert rates_at(trigger, place) == approx(rates_at(faults_trigger([whole]), place), rel=1e-3, abs=1e-9)


def test_the_near_fault_that_lacks_a_slip_rate_is_named_first():
    with pytest.raises(InputError) as refused:
        read_faults(content("faults_far_ones_first.csv"), Notes(), FaultOptions(lon=15.2, lat=37.2, within_km=100))
    cure, near = map(str, refused.value.problems)
    assert "--missing-slip-mm-per-year" in cure and near == "Near: It has no slip rate."


def test_wind_roses():
    def winds(name):
        return [(wind.from_deg, wind.speed_m_s, wind.frequency) for wind in preview_wind_rose(content(name)).day_rose]

    assert {speed for _, speed, _ in winds("wind_unit_in_title.csv")} == {1.7882, 4.4704}
    assert winds("wind_spaces.txt") == [(0, 3, 0.2), (90, 5, 0.3), (180, 5, 0.3), (270, 8, 0.2)]
    classes = winds("wind_classes_with_spaces.csv")
    assert [wind[1:] for wind in classes[:4]] == [(0, 10), (4, 10), (10, 10), (14, 5)]
    assert sorted({wind[0] for wind in classes}) == approx([89.5, 179.5, 269.5, 359.5])


def test_results_are_printed_where_the_terminal_has_only_ascii(monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    done = knockon("run", INPUTS / "two_tanks.study.json")
    assert done.returncode == 0 and "EUR 2.2 million" in done.stdout and "?" not in done.stdout
