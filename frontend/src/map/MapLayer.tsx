import type { Feature, FeatureCollection } from "geojson";
import type {
  CircleLayerSpecification,
  FillLayerSpecification,
  GeoJSONSource,
  HeatmapLayerSpecification,
  LayerSpecification,
  LineLayerSpecification,
  SymbolLayerSpecification,
} from "maplibre-gl";
import { useEffect, useEffectEvent, useMemo, useRef } from "react";
import { changedPlaces } from "./changes";
import { useMap } from "./context";
import { collection, converted } from "./geometry";
import { LABEL_FONT, topOf, type Level } from "./style";

type Unplaced<Layer> = Layer extends unknown ? Omit<Layer, "id" | "source"> : never;

export type LayerLook = Unplaced<
  | FillLayerSpecification
  | LineLayerSpecification
  | CircleLayerSpecification
  | SymbolLayerSpecification
  | HeatmapLayerSpecification
>;

interface MapLayerProps {
  /** The id of its source. Its layers are called `id-0`, `id-1`, ... */
  id: string;
  /** On the map, a feature's id is its place in this list. */
  data: FeatureCollection;
  layers: LayerLook[];
  space?: "metres" | "degrees";
  /** Draws over the tanks instead of under them. */
  above?: boolean;
  level?: Level;
}

// In pixels. A tile's buffer need only hold the widest line; the default would draw most shapes twice.
const CUTTING = { maxzoom: 20, tolerance: 0.15, buffer: 16 };

const numbered = (feature: Feature, id: number) => ({ ...feature, id });

export function MapLayer({
  id,
  data,
  layers,
  space = "metres",
  above,
  level = above ? "above" : "below",
}: MapLayerProps) {
  const { map, projection } = useMap();
  const looks = JSON.stringify(layers); // so that callers may write their layers inline

  const inDegrees = useMemo(() => {
    const known = new WeakMap<Feature, Feature>(); // moving one tank must not project a thousand again
    return (given: Feature) => {
      if (!known.has(given)) known.set(given, { ...given, geometry: converted(given.geometry, projection.toDegrees) });
      return known.get(given)!;
    };
  }, [projection]);

  const features = useMemo(
    () => (space === "degrees" ? data.features : data.features.map(inDegrees)),
    [data, space, inDegrees],
  );
  const sent = useRef(features);

  const addSource = useEffectEvent(() => {
    sent.current = features;
    map.getContainer().dataset.drawn = "false";
    map.addSource(id, { type: "geojson", data: collection(features.map(numbered)), ...CUTTING });
  });
  useEffect(() => {
    addSource();
    const added = (JSON.parse(looks) as LayerLook[]).map((look, at) => {
      const font = look.type === "symbol" && { layout: { "text-font": LABEL_FONT, ...look.layout } };
      map.addLayer({ ...look, ...font, id: `${id}-${at}`, source: id } as LayerSpecification, topOf(level));
      return `${id}-${at}`;
    });
    return () => {
      if (!map.getSource(id)) return; // the whole map has gone
      added.forEach((layer) => map.removeLayer(layer));
      map.removeSource(id);
    };
  }, [map, id, looks, level]);

  // Even with nothing in it, a visible layer has its tiles cut, and masked in every frame.
  const visibility = features.length > 0 ? "visible" : "none";
  useEffect(() => {
    if (!map.getSource(id)) return;
    for (let at = 0; at < layers.length; at++) map.setLayoutProperty(`${id}-${at}`, "visibility", visibility);
  }, [map, id, looks, level, layers.length, visibility]);

  // The map's worker cuts anew all that it is sent, so an edit of one tank sends that one.
  useEffect(() => {
    const source = map.getSource<GeoJSONSource>(id);
    const changed = changedPlaces(sent.current, features);
    sent.current = features;
    if (!source || changed?.length === 0) return;
    map.getContainer().dataset.drawn = "false";
    void (changed
      ? source.updateData({ add: changed.map((at) => numbered(features[at]!, at)) })
      : source.setData(collection(features.map(numbered))));
  }, [map, id, features]);

  return null;
}
