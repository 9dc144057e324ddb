// Each ramp darkens steadily, so that it reads without colour vision and in grey print.
export type Ramp = readonly string[];

/** Harm: ColorBrewer's YlOrRd. */
export const HEAT: Ramp = ["#ffffcc", "#fed976", "#fd8d3c", "#e31a1c", "#800026"];
/** Anything that is not harm: ColorBrewer's YlGnBu. */
export const COOL: Ramp = ["#ffffd9", "#c7e9b4", "#41b6c4", "#225ea8", "#081d58"];
/** Unordered series: the palette of Okabe and Ito. */
export const CATEGORIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#f0e442"];
/** The red, orange and yellow that planners know, worst first. */
export const ZONE_COLOURS = ["#b10026", "#fd8d3c", "#fed976"] as const;

/** The map cannot read CSS variables, so its colours stand here. */
export const MAP_COLOURS = {
  land: "#e3e7e2",
  coast: "#b4bec9",
  grid: "#e1e6eb",
  ink: "#1c2733",
  tank: "#d3dce6",
  tankEdge: "#55657a",
  bund: "#8a7c62",
  fence: "#435160",
  people: "#1b8577",
  congestion: "#a2559c",
  selected: "#1f6fd0",
  problem: "#b3261e",
} as const;

const channels = (hex: string) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

/** The colour at `position`, from 0 to 1. */
export function rampColour(ramp: Ramp, position: number): string {
  const along = Math.min(1, Math.max(0, position || 0)) * (ramp.length - 1);
  const below = Math.min(Math.floor(along), ramp.length - 2);
  const to = channels(ramp[below + 1]!);
  const mixed = channels(ramp[below]!).map((from, at) => Math.round(from + (to[at]! - from) * (along - below)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
