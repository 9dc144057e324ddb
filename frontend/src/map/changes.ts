import type { Feature } from "geojson";

function isAlike(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (Array.isArray(one) && Array.isArray(other))
    return one.length === other.length && one.every((part, at) => isAlike(part, other[at]));
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  return isAlike(Object.entries(one), Object.entries(other));
}

/** The places at which two lists of features differ; undefined where sending the whole list is as quick. */
export function changedPlaces(before: readonly Feature[], after: readonly Feature[]): number[] | undefined {
  if (before.length !== after.length) return;
  const places: number[] = [];
  for (const [at, feature] of after.entries()) {
    if (!isAlike(feature, before[at]) && places.push(at) > after.length / 4) return;
  }
  return places;
}
