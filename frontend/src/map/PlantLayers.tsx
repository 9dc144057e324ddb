import type { Feature } from "geojson";
import { useEffect, useMemo, useRef, useState } from "react";
import type { Equipment, Plant } from "../api/types";
import { MAP_COLOURS } from "../ui/colours";
import { count } from "../ui/format";
import { metresPerPixel, useMap, useMapEvent } from "./context";
import type { Footprint } from "./footprints";
import { circle, collection, feature, middleOf, polygon, spot } from "./geometry";
import { MapLayer, type LayerLook } from "./MapLayer";
import type { Point } from "./projection";
import { HALO, labelsOf, TANK_LABELS } from "./tankLabels";

// A line runs along the edge of these fills, so smoothing it too would draw every outline twice.
const UNDER_A_LINE = { "fill-antialias": false };

const TANK_LOOKS: LayerLook[] = [
  {
    type: "fill",
    paint: { "fill-color": ["to-color", ["coalesce", ["feature-state", "colour"], MAP_COLOURS.tank]], ...UNDER_A_LINE },
  },
  {
    type: "line",
    filter: ["!", ["get", "assumed"]],
    paint: { "line-color": MAP_COLOURS.tankEdge, "line-width": ["case", ["get", "pressurised"], 2.6, 1.2] },
  },
  {
    type: "line",
    filter: ["get", "assumed"],
    paint: {
      "line-color": MAP_COLOURS.tankEdge,
      "line-width": ["case", ["get", "pressurised"], 2.6, 1.2],
      "line-dasharray": [3, 2],
    },
  },
];

const BUND_LOOKS: LayerLook[] = [
  { type: "fill", paint: { "fill-color": MAP_COLOURS.bund, "fill-opacity": 0.08, ...UNDER_A_LINE } },
  { type: "line", paint: { "line-color": MAP_COLOURS.bund, "line-width": 1.4 } },
];

const ASSUMED_BUND_LOOKS: LayerLook[] = [
  { type: "fill", paint: { "fill-color": MAP_COLOURS.bund, "fill-opacity": 0.04, ...UNDER_A_LINE } },
  {
    type: "line",
    paint: {
      "line-color": MAP_COLOURS.bund,
      "line-width": 1.1,
      "line-dasharray": [3, 2.5],
      // From afar, hundreds of dashed walls would drown the tanks.
      "line-opacity": ["interpolate", ["linear"], ["zoom"], 14, 0.45, 15.5, 1],
    },
  },
];

const FENCE_LOOKS: LayerLook[] = [
  { type: "line", paint: { "line-color": MAP_COLOURS.fence, "line-width": 1.4, "line-dasharray": [5, 2, 1, 2] } },
];

const PEOPLE_LOOKS: LayerLook[] = [
  {
    type: "fill",
    filter: ["==", ["geometry-type"], "Polygon"],
    paint: { "fill-color": MAP_COLOURS.people, "fill-opacity": 0.13 },
  },
  { type: "line", filter: ["==", ["geometry-type"], "Polygon"], paint: { "line-color": MAP_COLOURS.people } },
  {
    type: "circle",
    filter: ["==", ["geometry-type"], "Point"],
    paint: {
      "circle-color": MAP_COLOURS.people,
      "circle-radius": 5,
      "circle-stroke-color": "white",
      "circle-stroke-width": 1.5,
    },
  },
];

const PEOPLE_LABELS: LayerLook[] = [
  {
    type: "symbol",
    layout: {
      "text-field": ["get", "text"],
      "text-size": 11,
      "text-anchor": ["get", "anchor"],
      "text-offset": [0, 0.7],
    },
    paint: { "text-color": "#11594f", ...HALO },
  },
];

// Up to this radius, a circle of 16 sides is true to a sixth of a pixel.
const SMALL_PIXELS = 8;

const shapes = new WeakMap<Equipment, { radius_m: number; sides: number; shape: Feature }>();

/** A process unit is a square, a tank a circle. An unchanged item keeps its feature, which spares projecting it. */
function shapeOf({ item, centre: [x, y], radius_m: r, assumed }: Footprint, scale: number): Feature {
  const sides = r / scale <= SMALL_PIXELS ? 16 : 48;
  const known = shapes.get(item);
  if (known?.radius_m === r && known.sides === sides) return known.shape;
  const outline =
    item.kind === "process_unit"
      ? polygon([
          [x - r, y - r],
          [x + r, y - r],
          [x + r, y + r],
          [x - r, y + r],
        ])
      : circle([x, y], r, sides);
  const shape = feature(outline, { assumed, pressurised: item.kind === "pressurised_tank" });
  shapes.set(item, { radius_m: r, sides, shape });
  return shape;
}

interface SiteLayersProps {
  plant: Plant;
  assumedBunds: Point[][];
}

export function SiteLayers({ plant: { bunds, fence_m, population }, assumedBunds }: SiteLayersProps) {
  const assumedWalls = useMemo(() => collection(assumedBunds.map((each) => feature(polygon(each)))), [assumedBunds]);
  const walls = useMemo(
    () =>
      collection(
        (bunds ?? []).map(({ outline_m, x_m, y_m, diameter_m }) =>
          feature(outline_m ? polygon(outline_m) : circle([x_m ?? 0, y_m ?? 0], (diameter_m ?? 0) / 2)),
        ),
      ),
    [bunds],
  );
  const fence = useMemo(() => collection(fence_m ? [feature(polygon(fence_m))] : []), [fence_m]);
  const [places, names] = useMemo(() => {
    const groups = (population ?? []).map((group) => ({ ...group, at: [group.x_m ?? 0, group.y_m ?? 0] }));
    return [
      collection(groups.map(({ outline_m, at }) => feature(outline_m ? polygon(outline_m) : spot(at)))),
      collection(
        groups.map(({ outline_m, at, name, people_day }) =>
          feature(spot(outline_m ? middleOf(outline_m) : at), {
            text: `${name}\n${count(people_day, "person", "people")} by day`,
            anchor: outline_m ? "center" : "top",
          }),
        ),
      ),
    ];
  }, [population]);
  return (
    <>
      <MapLayer id="people" level="plant" data={places} layers={PEOPLE_LOOKS} />
      <MapLayer id="people-labels" level="labels" data={names} layers={PEOPLE_LABELS} />
      <MapLayer id="fence" level="plant" data={fence} layers={FENCE_LOOKS} />
      <MapLayer id="assumed-bunds" level="plant" data={assumedWalls} layers={ASSUMED_BUND_LOOKS} />
      <MapLayer id="bunds" level="plant" data={walls} layers={BUND_LOOKS} />
    </>
  );
}

export interface TankStyling {
  /** A fill for each id. */
  colours?: Readonly<Record<string, string | undefined>>;
  /** A second line under each id's label. */
  captions?: Readonly<Record<string, string | undefined>>;
  selected?: readonly string[];
}

// An id may be any text, "constructor" too.
const own = (values: TankStyling["colours"], id: string) =>
  values && Object.hasOwn(values, id) ? values[id] : undefined;

export function TankLayers({ footprints, colours, captions, selected }: TankStyling & { footprints: Footprint[] }) {
  const { map } = useMap();
  const [scale, setScale] = useState(() => metresPerPixel(map));
  useMapEvent("zoomend", () => setScale(metresPerPixel(map)));
  const tanks = useMemo(() => collection(footprints.map((each) => shapeOf(each, scale))), [footprints, scale]);
  const ownBunds = useMemo(
    () =>
      collection(
        footprints.flatMap(({ item, centre }) =>
          item.bund_diameter_m && item.bund_height_m !== 0 ? [feature(circle(centre, item.bund_diameter_m / 2))] : [],
        ),
      ),
    [footprints],
  );
  const labels = useMemo(() => {
    const linesOf = (id: string) => [id, own(captions, id) ?? ""].filter(Boolean);
    return collection(labelsOf(footprints, linesOf, scale));
  }, [footprints, captions, scale]);
  const chosen = useMemo(() => {
    const ids = new Set(selected);
    return collection(tanks.features.filter((_, at) => ids.has(footprints[at]!.id)));
  }, [tanks, footprints, selected]);

  // Colours are feature states, so that a timeline can repaint the tanks without cutting their shapes again.
  const painted = useRef<(string | undefined)[]>([]);
  useEffect(() => {
    footprints.forEach(({ id }, at) => {
      const colour = own(colours, id);
      if (colour !== painted.current[at]) map.setFeatureState({ source: "tanks", id: at }, { colour: colour ?? null });
      painted.current[at] = colour;
    });
  }, [map, footprints, colours]);

  return (
    <>
      <MapLayer id="own-bunds" level="plant" data={ownBunds} layers={BUND_LOOKS} />
      <MapLayer id="tanks" level="plant" data={tanks} layers={TANK_LOOKS} />
      <MapLayer
        id="chosen-tanks"
        level="plant"
        data={chosen}
        layers={[{ type: "line", paint: { "line-color": MAP_COLOURS.selected, "line-width": 3 } }]}
      />
      <MapLayer id="tank-labels" level="labels" data={labels} layers={TANK_LABELS} />
    </>
  );
}
