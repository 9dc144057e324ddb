import type { Feature } from "geojson";
import { MAP_COLOURS } from "../ui/colours";
import type { Footprint } from "./footprints";
import { feature, spot } from "./geometry";
import type { LayerLook } from "./MapLayer";

/** A label would hide a smaller tank, and its colour with it. */
const LEAST_RADIUS_UNDER_LABEL_PIXELS = 10;
const LINE_PIXELS = 13;
const LETTER_PIXELS = 6;

export const HALO = { "text-halo-color": "rgba(255, 255, 255, 0.92)", "text-halo-width": 1.2 };

export const TANK_LABELS: LayerLook[] = [
  {
    type: "symbol",
    layout: {
      "text-field": ["get", "text"],
      "text-size": ["get", "size"],
      "text-anchor": ["get", "anchor"],
      "text-radial-offset": ["get", "offset"],
      "text-padding": 1,
      "symbol-sort-key": ["get", "order"],
    },
    paint: { "text-color": MAP_COLOURS.ink, ...HALO },
  },
];

/** Finds what may lie within `reach_m` to the east or west of a point, without looking at the rest. */
function inStrips(all: readonly Footprint[], width_m: number) {
  const strips = new Map<number, Footprint[]>();
  const widest_m = Math.max(...all.map(({ radius_m }) => radius_m));
  const stripOf = (x_m: number) => Math.floor(x_m / Math.max(width_m, widest_m));
  for (const each of all) {
    const strip = stripOf(each.centre[0]);
    if (!strips.get(strip)?.push(each)) strips.set(strip, [each]);
  }
  return (x_m: number, reach_m: number, isFound: (other: Footprint) => boolean) => {
    const [first, last] = [stripOf(x_m - reach_m - widest_m), stripOf(x_m + reach_m + widest_m)];
    for (let step = 0; step <= last - first; step++) if (strips.get(first + step)?.some(isFound)) return true;
    return false;
  };
}

/** Each on its item where it fits, else under or over it where no other is, else nowhere until zoomed in. */
export function labelsOf(all: readonly Footprint[], linesOf: (id: string) => string[], metresPerPixel: number) {
  const anyNear = inStrips(all, LINE_PIXELS * metresPerPixel);
  return all.flatMap(({ id, centre, radius_m, item }): Feature[] => {
    const lines = linesOf(id);
    const radius = radius_m / metresPerPixel;
    const letters = Math.max(...lines.map((line) => line.length));
    const label = (look: object) => [feature(spot(centre), { text: lines.join("\n"), order: -radius_m, ...look })];
    const onIt = () =>
      label({ size: Math.round(Math.min(13, Math.max(9, (3.2 * radius) / letters))), anchor: "center", offset: 0 });

    // Text may overhang a circle a little. A square's straight edges would strike it through.
    const isUnit = item.kind === "process_unit";
    const [halfWidth, halfHeight] = [(letters * LETTER_PIXELS) / 2, (lines.length * LINE_PIXELS) / 2];
    const mayBeCovered = radius >= LEAST_RADIUS_UNDER_LABEL_PIXELS;
    if (mayBeCovered && (!isUnit || radius >= 1.3 * Math.max(halfWidth, halfHeight))) return onIt();

    const size = isUnit ? 12 : 10;
    const halfWidth_m = (size / 10) * halfWidth * metresPerPixel;
    const reach_m = radius_m + (size / 10) * (lines.length + 0.5) * LINE_PIXELS * metresPerPixel;
    const isClear = (north: 1 | -1) =>
      !anyNear(centre[0], halfWidth_m, (other) => {
        const beyond_m = north * (other.centre[1] - centre[1]);
        return (
          beyond_m > radius_m &&
          beyond_m - other.radius_m < reach_m &&
          Math.abs(other.centre[0] - centre[0]) < halfWidth_m + other.radius_m
        );
      });
    const anchor = isClear(-1) ? "top" : isClear(1) ? "bottom" : undefined;
    if (anchor) return label({ size, anchor, offset: (radius + 3) / size });
    return mayBeCovered ? onIt() : [];
  });
}
