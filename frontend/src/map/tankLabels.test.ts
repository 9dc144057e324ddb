import { expect, test } from "vitest";
import type { Equipment } from "../api/types";
import { footprintsOf } from "./footprints";
import { labelsOf } from "./tankLabels";

function anchors(equipment: Equipment[], metresPerPixel: number) {
  const labels = labelsOf(footprintsOf(equipment), (id) => [id, "28 %"], metresPerPixel);
  return labels.map(({ properties }) => `${properties!.text.split("\n")[0]} ${properties!.anchor}`);
}

test("a process unit's label stands beside it until it fits within", () => {
  const unit: Equipment = { id: "E-19", kind: "process_unit", x_m: 0, y_m: 0, diameter_m: 6 };
  expect(anchors([unit], 0.25)).toEqual(["E-19 top"]);
  expect(anchors([unit], 0.1)).toEqual(["E-19 center"]);
});

test("a small tank's label covers no other tank", () => {
  const tank = (id: string, x_m: number, y_m: number, diameter_m = 8) => ({ id, x_m, y_m, diameter_m });
  const column = [tank("A", -1, 0), tank("B", 1, 15), tank("C", 0, 30), tank("Far", 300, 15)];
  expect(anchors(column, 1)).toEqual(["A top", "C bottom", "Far top"]);
  expect(anchors([tank("A", 0, 0), tank("Wide", 48, -50, 90)], 1)).toEqual(["A bottom", "Wide center"]);
});
