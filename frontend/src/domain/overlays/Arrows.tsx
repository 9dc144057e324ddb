import { useEffect, useMemo } from "react";
import { MapLayer, useMap, type LayerLook } from "../../map";
import type { Footprint } from "../../map/footprints";
import { collection, distance, feature, line, spot } from "../../map/geometry";
import { MAP_COLOURS } from "../../ui/colours";

export interface Arrow {
  source: string;
  target: string;
  /** From 0 to 1: how heavily it is drawn. */
  weight: number;
}

const HEAD = "arrowhead";
const HEAD_PIXELS = 32;
const SEGMENTS = 12;
// An arrow bends to its right, so that it does not hide the one that comes back.
const BEND = 0.16;

const LOOKS: LayerLook[] = [
  {
    type: "line",
    filter: ["==", ["geometry-type"], "LineString"],
    paint: {
      "line-color": MAP_COLOURS.ink,
      "line-width": ["+", 0.6, ["*", 1.2, ["get", "weight"]]],
      "line-opacity": 0.85,
    },
  },
  {
    type: "symbol",
    filter: ["==", ["geometry-type"], "Point"],
    layout: {
      "icon-image": HEAD,
      "icon-rotate": ["get", "bearing"],
      "icon-size": ["+", 0.45, ["*", 0.3, ["get", "weight"]]],
      "icon-allow-overlap": true,
      "icon-ignore-placement": true,
    },
  },
];

function drawHead(): ImageData {
  // Or reading it back would wait for all that the graphics card is drawing.
  const pen = new OffscreenCanvas(HEAD_PIXELS, HEAD_PIXELS).getContext("2d", { willReadFrequently: true })!;
  pen.fillStyle = MAP_COLOURS.ink;
  pen.fill(new Path2D("M16 2 27 29 16 23 5 29Z"));
  return pen.getImageData(0, 0, HEAD_PIXELS, HEAD_PIXELS);
}

function shapesOf(from: Footprint, to: Footprint, weight: number) {
  const [[x1, y1], [x2, y2]] = [from.centre, to.centre];
  const length_m = distance(from.centre, to.centre);
  if (length_m === 0) return [];
  const [first, last] = [Math.min(0.4, (0.85 * from.radius_m) / length_m), 1 - Math.min(0.4, to.radius_m / length_m)];
  const points = Array.from({ length: SEGMENTS + 1 }, (_, at) => {
    const along = first + ((last - first) * at) / SEGMENTS;
    const aside = 4 * BEND * along * (1 - along);
    return [x1 + along * (x2 - x1) + aside * (y2 - y1), y1 + along * (y2 - y1) - aside * (x2 - x1)] as const;
  });
  const [before, tip] = [points.at(-2)!, points.at(-1)!];
  const bearing = (Math.atan2(tip[0] - before[0], tip[1] - before[1]) * 180) / Math.PI;
  return [feature(line(points), { weight }), feature(spot(tip), { weight, bearing })];
}

export function Arrows({ arrows, footprints }: { arrows: readonly Arrow[]; footprints: readonly Footprint[] }) {
  const { map } = useMap();
  useEffect(() => {
    if (!map.hasImage(HEAD)) map.addImage(HEAD, drawHead(), { pixelRatio: 2 });
  }, [map]);
  const data = useMemo(() => {
    const byId = new Map(footprints.map((footprint) => [footprint.id, footprint]));
    return collection(
      arrows.flatMap(({ source, target, weight }) => {
        const [from, to] = [byId.get(source), byId.get(target)];
        return from && to ? shapesOf(from, to, weight) : [];
      }),
    );
  }, [arrows, footprints]);
  return <MapLayer id="arrows" above data={data} layers={LOOKS} />;
}
