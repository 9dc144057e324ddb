import type { Assumption, Equipment, Plant } from "../api/types";
import { boundsOf, distance } from "./geometry";
import type { Point } from "./projection";

const UNSIZED_DIAMETER_M = 6;
// Of the items' extent from south to north. Without it the toolbar would hide the northmost labels.
const ROOM_FOR_LABELS = 0.04;

export interface Footprint {
  id: string;
  centre: Point;
  radius_m: number;
  /** Its diameter was not given. */
  assumed: boolean;
  item: Equipment;
}

const gathered = new WeakMap<readonly Assumption[], Map<string, ReturnType<typeof gather>>>();

/** For one field of the equipment, what was assumed for each id and why. Every field of a form asks at every edit. */
export function assumedByItem(assumptions: readonly Assumption[] = [], key: string) {
  if (!gathered.has(assumptions)) gathered.set(assumptions, new Map());
  const byKey = gathered.get(assumptions)!;
  if (!byKey.has(key)) byKey.set(key, gather(assumptions, key));
  return byKey.get(key)!;
}

function gather(assumptions: readonly Assumption[], key: string) {
  const entries = assumptions.filter(({ field }) => field === `equipment.${key}`);
  return new Map(
    entries.flatMap(({ items, reason }) =>
      Object.entries(items ?? {}).map(([id, value]) => [id, { value, reason }] as const),
    ),
  );
}

export function footprintsOf(equipment: readonly Equipment[], assumptions?: readonly Assumption[]): Footprint[] {
  const diameters = assumedByItem(assumptions, "diameter_m");
  return equipment.map((item) => ({
    id: item.id,
    centre: [item.x_m, item.y_m],
    radius_m: (item.diameter_m ?? Number(diameters.get(item.id)?.value ?? UNSIZED_DIAMETER_M)) / 2,
    assumed: item.diameter_m == null,
    item,
  }));
}

/** The outlines of the estimated bunds, but for those that the plant has made its own since. */
export function assumedOutlinesOf(bunds: Plant["bunds"], assumptions: readonly Assumption[] | undefined): Point[][] {
  const own = new Set(bunds?.map(({ id }) => id));
  return (assumptions ?? [])
    .flatMap(({ field, items }) => (field === "bunds.outline_m" ? Object.entries(items ?? {}) : []))
    .flatMap(([id, outline_m]) => (own.has(id) ? [] : [outline_m as Point[]]));
}

/** The item under a point, or failing that the nearest within `reach_m` of its shell. */
export function footprintAt(footprints: readonly Footprint[], point: Point, reach_m: number): Footprint | undefined {
  const beyondShell = ({ centre, radius_m }: Footprint) => distance(point, centre) - radius_m;
  const near = footprints.filter((footprint) => beyondShell(footprint) <= reach_m);
  const under = near.filter((footprint) => beyondShell(footprint) <= 0).sort((a, b) => a.radius_m - b.radius_m);
  return under[0] ?? near.sort((a, b) => beyondShell(a) - beyondShell(b))[0];
}

/** Points that enclose the site itself. The people around it are left out: a far town would shrink it to a dot. */
export function extentOf(
  plant: Pick<Plant, "bunds" | "fence_m">,
  footprints: readonly Footprint[],
): (readonly number[])[] {
  const walls = [...(plant.bunds ?? []).flatMap((bund) => bund.outline_m ?? []), ...(plant.fence_m ?? [])];
  if (footprints.length === 0) return walls;
  const [[west, south], [east, north]] = boundsOf(
    footprints.flatMap(({ centre: [x, y], radius_m }) => [
      [x - radius_m, y - radius_m],
      [x + radius_m, y + radius_m],
    ]),
  );
  const room_m = ROOM_FOR_LABELS * (north - south);
  return [[west, south - room_m], [east, north + room_m], ...walls];
}
