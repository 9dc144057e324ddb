import { expect, test } from "vitest";
import { filteredBy, sortedBy } from "./rows";

test("names sort as people count, and rows without a value stay last", () => {
  expect(sortedBy(["T10", "T2", "S1"], (name) => name, false)).toEqual(["S1", "T2", "T10"]);
  const sizes = [0.5, undefined, 1e-7, -3, 12];
  expect(sortedBy(sizes, (size) => size, true)).toEqual([12, 0.5, 1e-7, -3, undefined]);
  expect(sortedBy(sizes, (size) => size, false)).toEqual([-3, 1e-7, 0.5, 12, undefined]);
});

test("a filter wants all its words, as plain text, and passes over numbers", () => {
  const rows = [
    ["TK-1 (old)", "Diesel", 20],
    ["TK-20", "Diesel", 1],
    ["TK-21", "Crude", 1],
  ];
  const found = (filter: string) => filteredBy(rows, (row) => row, filter).map(([name]) => name);
  expect(found(" diesel  20")).toEqual(["TK-20"]);
  expect(found("(")).toEqual(["TK-1 (old)"]);
  expect(found(" ")).toHaveLength(3);
});
