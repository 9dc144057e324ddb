import re

import pytest
from playwright.sync_api import expect

from support.api import answer
from support.browser import assert_accessible, click_map, drag_map, wait_for_map
from support.browser_plants import OpenPlant, enter, paste, press, three_tanks

ONE_PIXEL_OR_SO_M = 1.0


def cell(page, name, column):
    row = page.get_by_role("row").filter(has=page.get_by_role("gridcell", name=name, exact=True))
    headers = page.get_by_role("columnheader")
    headers.first.wait_for()
    return row.get_by_role("gridcell").nth([text.strip() for text in headers.all_inner_texts()].index(column))


def near(*metres):
    return pytest.approx(metres, abs=ONE_PIXEL_OR_SO_M)


def test_tanks_are_moved_resized_added_copied_and_deleted_on_the_map(page, server):
    plant = OpenPlant(page, server, three_tanks(heat_flux_kw_m2={"A": {"B": 20}, "B": {"A": 20, "C": 9}}))
    click_map(page, 60, 0)
    expect(page.get_by_role("row", selected=True)).to_contain_text("B")
    drag_map(page, (60, 0), (60, 20))
    drag_map(page, (75, 20), (70, 20))
    enter(page, "Name", "<b>B</b>")
    moved = plant.saved_items()["<b>B</b>"]
    assert (moved["x_m"], moved["y_m"], moved["diameter_m"] / 2) == near(60, 20, 10)
    expect(page.get_by_role("heading", name="<b>B</b>")).to_be_visible()
    assert_accessible(page)

    press(page, "Add a tank")
    click_map(page, 30, -20)
    press(page, "Duplicate")
    items = plant.saved_items()
    assert (items["C 2"]["x_m"], items["C 2"]["y_m"]) == near(30, -20)
    assert len(items) == 5

    click_map(page, 0, 0)
    page.keyboard.press("Delete")
    assert plant.saved()["study"]["plant"]["heat_flux_kw_m2"] == {"<b>B</b>": {"C": 9}}
    page.keyboard.press("Control+z")
    assert plant.saved_items() == items
    press(page, "Redo")
    assert "A" not in plant.saved_items()


@pytest.mark.parametrize("refusals", [[422]])
def test_bunds_fence_people_and_points_are_drawn_and_distances_measured(page, server):
    plant = OpenPlant(page, server, three_tanks())

    def draw(tool, *points):
        press(page, tool)
        for point in points:
            click_map(page, *point)

    draw("Draw a bund (dike)", (-18, -20), (80, -20), (80, 20), (-18, 20), (-18, -20))
    expect(page.get_by_text("holds 2 items")).to_be_visible()
    draw("Draw the fence", (-20, -28), (138, -28), (138, 28))
    press(page, "Finish")
    draw("Add a risk point", (95, 24))
    draw("Draw a populated area", (100, -25), (130, -25), (130, -18), (100, -25))
    expect(page.get_by_text("This is needed.")).to_be_visible()
    expect(page.get_by_role("button", name="Not saved: 1 problem")).to_be_visible()
    enter(page, "People by day", 40)

    study = plant.saved()["study"]
    assert [item.get("bund") for item in study["plant"]["equipment"]] == ["Bund 1", "Bund 1", None]
    assert sum(study["plant"]["fence_m"], []) == near(-20, -28, 138, -28, 138, 28)
    assert study["plant"]["population"][0]["people_day"] == 40
    assert (study["risk"]["points"][0]["x_m"], study["risk"]["points"][0]["y_m"]) == near(95, 24)

    draw("Measure", (0, -15), (40, 15))
    measured = re.search(r"[\d.]+", page.get_by_text("Distance:").inner_text())
    assert (float(measured[0]),) == near(50)


def test_the_table_edits_many_tanks_and_takes_a_paste(page, server):
    plant = OpenPlant(page, server, three_tanks())
    expect(cell(page, "A", "Height m")).to_contain_text("(assumed)")
    cell(page, "A", "Height m").click()
    page.keyboard.press("Shift+ArrowDown")
    page.keyboard.type("12,5\n")
    assert [item.get("height_m") for item in plant.saved_items().values()] == [12.5, 12.5, None]
    expect(cell(page, "A", "Height m")).to_have_text("12.5")

    paste(page, "Name\tDiameter (ft)\nC\t60\n")
    expect(page.get_by_role("alert")).to_contain_text("No column is headed “Diameter (ft)”")
    paste(
        page,
        "Name\tEast (m)\tNorth (m)\tDiameter (m)\tSubstance\r\nD\t0\t60\t18\tdiesel\r\nC\t125\t0\t24\tCrude oil\r\n",
    )
    expect(cell(page, "D", "Substance")).to_have_text("Diesel")
    items = plant.saved_items()
    assert items["C"] == {"id": "C", "x_m": 125, "y_m": 0, "diameter_m": 24, "substance": "crude"}
    assert items["D"] == {"id": "D", "x_m": 0, "y_m": 60, "diameter_m": 18, "substance": "diesel"}

    page.keyboard.press("Escape")
    press(page, "Export")
    with page.expect_download() as download:
        page.get_by_role("menuitem", name="CSV table").click()
    assert "diesel" in download.value.path().read_text()


def test_a_tank_is_placed_and_moved_from_the_keyboard_among_a_thousand(page, server):
    tanks = [
        {"id": f"T{at + 1}", "x_m": 40 * (at % 40), "y_m": 40 * (at // 40), "diameter_m": 20} for at in range(1000)
    ]
    plant = OpenPlant(page, server, three_tanks(equipment=tanks, origin=None))
    wait_for_map(page)
    page.get_by_role("button", name="Add a tank").press("Enter")
    for key in ("Space", "Shift+ArrowLeft", "ArrowUp"):
        page.keyboard.press(key)
    added = plant.saved_items()["T1001"]
    assert (added["x_m"], added["y_m"]) == near(780 - 10, 480 + 1)
    expect(page.get_by_role("row", selected=True)).to_contain_text("T1001")
    assert page.get_by_role("row").count() < 30


@pytest.mark.parametrize("refusals", [[409]])
def test_two_people_editing_one_plant_lose_nothing(page, server):
    plant = OpenPlant(page, server, three_tanks())

    def someone_else_sets(at, **fields):
        stored = plant.saved()
        stored["study"]["plant"]["equipment"][at] |= fields
        answer(server.api.put(f"/plants/{plant.id}", json={key: stored[key] for key in ("revision", "study")}))

    click_map(page, 0, 0)
    someone_else_sets(2, fill=0.3)
    enter(page, "Fill", 0.6)
    expect(page.get_by_text("This plant was changed elsewhere")).to_be_visible()
    assert [item.get("fill") for item in plant.saved_items().values()] == [0.6, None, 0.3]

    someone_else_sets(0, fill=0.1)
    enter(page, "Fill", 0.9)
    clash = page.get_by_role("dialog").get_by_role("row").last
    expect(clash.get_by_role("cell")).to_have_text(["Equipment › A › Fill", "0.9", "0.1"])
    assert_accessible(page)
    press(page, "Save mine as a copy")
    expect(page.get_by_role("heading", name="Three tanks (my version)")).to_be_visible()
    expect(cell(page, "A", "Fill")).to_have_text("0.9")
    assert plant.stored()["study"]["plant"]["equipment"][0]["fill"] == 0.1


@pytest.mark.parametrize("refusals", [[422]])
def test_a_wrong_value_is_marked_at_its_field_and_survives_a_reload(page, server):
    plant = OpenPlant(page, server, three_tanks())
    click_map(page, 120, 0)
    enter(page, "Height", 14)
    enter(page, "Fill", 80)
    expect(page.get_by_label("Fill", exact=True)).to_have_accessible_description(re.compile("is 80: .* at most 1"))

    page.on("dialog", lambda warning: warning.accept())
    page.reload()
    press(page, "Not saved: 1 problem")
    page.get_by_role("link", name="Equipment › C › Fill").click()
    enter(page, "Fill", 0.8)
    assert plant.saved_items()["C"] == three_tanks()["plant"]["equipment"][2] | {"height_m": 14, "fill": 0.8}
