import { expect, test } from "vitest";
import { timeLeftInWords, withReading } from "./timeLeft";

const watched = (...pairs: [number, number][]) => pairs.map(([atS, share]) => ({ atS, share })).reduce(withReading, []);

test("a minute of compiling before the first part does not count towards the pace", () => {
  const readings = watched([0, 0], [60, 0], [61, 0.125], [66, 0.25], [71, 0.375], [72, 0.375]);
  expect(timeLeftInWords(readings, 71)).toBe("About 25 s left");
  expect(timeLeftInWords(readings, 82)).toBe("About 15 s left");
});

test("it says nothing without a pace, and promises nothing once it is overdue", () => {
  expect(timeLeftInWords(watched([0, 0.5]), 9)).toBeUndefined();
  expect(timeLeftInWords(watched([0, 0.1], [10, 0.9], [11, 0.2]), 11)).toBeUndefined();
  expect(timeLeftInWords(watched([0, 0.1], [10, 0.9]), 30)).toBe("This step takes longer than the others");
});

test("long work is counted in minutes and hours", () => {
  expect(timeLeftInWords(watched([0, 0.1], [30, 0.2]), 30)).toBe("About 4 min left");
  expect(timeLeftInWords(watched([0, 0.01], [90, 0.02]), 90)).toBe("About 2.5 h left");
});
