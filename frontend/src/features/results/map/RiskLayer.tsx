import { useMemo } from "react";
import type { Schema } from "../../../api/types";
import { contoursOf, riskInWords } from "../../../domain/results/risk";
import { Legend, MapLayer, MapMarker, type LayerLook } from "../../../map";
import { collection, feature, line, spot } from "../../../map/geometry";
import type { LegendItem } from "../../../map/Legend";
import { MAP_COLOURS } from "../../../ui/colours";
import { formatRate } from "../../../ui/format";
import { usePeopleVerdict } from "../common/usePeopleVerdict";
import type { View } from "../common/view";

// ColorBrewer's BuPu, lowest first: apart from the warm colours of tanks and zones, and ordered in grey too.
const RISK_COLOURS = ["#bfd3e6", "#9ebcda", "#8c96c6", "#8856a7", "#810f7c"];

/** A level keeps its colour from one run to the next. */
function colourOf(level: number, annual: boolean): string {
  const belowTop = Math.round(Math.log10((annual ? 1e-4 : 0.1) / level));
  return RISK_COLOURS[Math.min(4, Math.max(0, 4 - belowTop))]!;
}

const CONTOUR_LOOKS: LayerLook[] = [
  {
    type: "fill",
    layout: { "fill-sort-key": ["get", "level"] },
    paint: { "fill-color": ["get", "colour"], "fill-layer-opacity": 0.5 },
  },
  { type: "line", paint: { "line-color": "#4d1a63", "line-width": 1, "line-opacity": 0.65 } },
];

const LIMIT_COLOUR = "#b10026";
const LIMIT_LOOKS: LayerLook[] = [{ type: "line", paint: { "line-color": LIMIT_COLOUR, "line-width": 2.5 } }];

const POINT_LOOKS: LayerLook[] = [
  {
    type: "circle",
    paint: {
      "circle-color": "white",
      "circle-radius": 3.5,
      "circle-stroke-color": MAP_COLOURS.ink,
      "circle-stroke-width": 2,
    },
  },
  {
    type: "symbol",
    layout: { "text-field": ["get", "name"], "text-size": 11, "text-anchor": "bottom", "text-offset": [0, -0.7] },
    paint: { "text-color": MAP_COLOURS.ink, "text-halo-color": "white", "text-halo-width": 1.4 },
  },
];

interface RiskProps {
  map: Schema<"RiskMap">;
  annual: boolean;
}

export function RiskLayer({ map, annual, inDegrees, view }: RiskProps & { inDegrees: boolean; view: View }) {
  const contours = useMemo(
    () =>
      collection(
        contoursOf(map).map(({ shape, level }) => feature(shape.geometry, { level, colour: colourOf(level, annual) })),
      ),
    [map, annual],
  );
  const rings = usePeopleVerdict().verdict?.limit_rings_m;
  const limit = useMemo(() => collection((rings ?? []).map((ring) => feature(line(ring)))), [rings]);
  const points = useMemo(
    () => collection(map.points.map(({ name, x_m, y_m }) => feature(spot([x_m, y_m]), { name }))),
    [map],
  );
  return (
    <>
      <MapLayer id="risk" data={contours} space={inDegrees ? "degrees" : "metres"} layers={CONTOUR_LOOKS} />
      <MapLayer id="risk-limit" data={limit} layers={LIMIT_LOOKS} />
      <MapLayer id="risk-points" level="labels" data={points} layers={POINT_LOOKS} />
      {view.point && (
        <MapMarker at={view.point} anchor="bottom">
          <div className="map-card risk-bubble" data-testid="risk-at-point">
            {riskInWords(map, view.point, annual)}
          </div>
        </MapMarker>
      )}
    </>
  );
}

export function RiskLegend({ map, annual }: RiskProps) {
  const items: LegendItem[] = contoursOf(map).map(({ level }) => ({
    colour: `${colourOf(level, annual)}99`,
    label: `${formatRate(level)} or more`,
  }));
  if (usePeopleVerdict().verdict?.limit_rings_m?.length)
    items.unshift({ colour: LIMIT_COLOUR, shape: "line", label: "Limit for the public" });
  return <Legend title={annual ? "Individual risk, a year" : "Chance of death"} items={items} />;
}
