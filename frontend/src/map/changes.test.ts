import { expect, test } from "vitest";
import { changedPlaces } from "./changes";
import { circle, feature } from "./geometry";

const tanks = (count: number) => Array.from({ length: count }, (_, at) => feature(circle([at, 0], 5), { at }));

test("only the features that differ are sent again", () => {
  const edited = tanks(12)
    .with(3, feature(circle([3, 0], 6), { at: 3 }))
    .with(7, feature(circle([7, 0], 5), { at: 7, assumed: true }));
  expect(changedPlaces(tanks(12), edited)).toEqual([3, 7]);
  expect(changedPlaces(tanks(12), tanks(12))).toEqual([]);
  expect(changedPlaces(tanks(12), tanks(13))).toBeUndefined();
  expect(changedPlaces(tanks(12), tanks(12).toReversed())).toBeUndefined();
});
