import type { StyleSpecification } from "maplibre-gl";

/** From bottom to top. Each is an invisible layer, under which its layers are added. */
const LEVELS = ["land", "grid", "basemap", "plot-plan", "below", "plant", "above", "labels"] as const;

export type Level = (typeof LEVELS)[number];

export const topOf = (level: Level) => `top-of-${level}`;

/** With no glyph server in the style, labels are drawn from the page's own font. */
export const LABEL_FONT = ["Inter Variable", "sans-serif"];

/** The ground is the element's own background, which costs nothing to paint. */
export const EMPTY_STYLE: StyleSpecification = {
  version: 8,
  sources: {},
  transition: { duration: 0 },
  layers: LEVELS.map((level) => ({
    id: topOf(level),
    type: "background",
    layout: { visibility: "none" },
  })),
};
