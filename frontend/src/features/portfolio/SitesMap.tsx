import { Legend, MapCanvas, MapLayer, useMap, useMapEvent, type LayerLook } from "../../map";
import { collection, feature, spot } from "../../map/geometry";
import { GLOBE, INHABITED_WORLD } from "../../map/globe";
import { CATEGORIES, MAP_COLOURS } from "../../ui/colours";
import { count } from "../../ui/format";
import type { SitesProps } from "./SitesTable";

const LARGEST_PIXELS = 24;
const LEAST_PIXELS = 2.5;
const ANNUAL = CATEGORIES[0]!;

const LOOKS: LayerLook[] = [
  { type: "circle", paint: { "circle-radius": ["get", "annual"], "circle-color": ANNUAL, "circle-opacity": 0.55 } },
  {
    type: "circle",
    paint: {
      "circle-radius": ["get", "tail"],
      "circle-opacity": 0,
      "circle-stroke-color": ["case", ["get", "selected"], MAP_COLOURS.selected, MAP_COLOURS.ink],
      "circle-stroke-width": ["case", ["get", "selected"], 3.5, 1.2],
    },
  },
  {
    type: "symbol",
    layout: {
      "text-field": ["get", "name"],
      "text-size": 11,
      "text-anchor": "top",
      "text-offset": [0, 1.2],
      "symbol-sort-key": ["-", 0, ["get", "tail"]],
    },
    paint: { "text-color": MAP_COLOURS.ink, "text-halo-color": "white", "text-halo-width": 1.4 },
  },
];

export function SitesMap({ sites, parts, selected, onSelect }: SitesProps) {
  const placed = sites.flatMap((site) => (site.origin ? [{ ...site, at: [site.origin.lon, site.origin.lat] }] : []));
  const largest = Math.max(
    1e-9,
    ...[...parts.values()].flatMap(({ annualShare, tailShare }) => [annualShare, tailShare]),
  );
  const radius = (share = 0) => Math.max(LEAST_PIXELS, LARGEST_PIXELS * Math.sqrt(share / largest));
  const circles = placed.map(({ plant_id: id, name, at }) => {
    const { annualShare, tailShare } = parts.get(id) ?? {};
    return feature(spot(at), {
      id,
      name,
      annual: radius(annualShare),
      tail: radius(tailShare),
      selected: id === selected,
    });
  });
  const unplaced = sites.length - placed.length;
  const legend = (parts.size > 0 || unplaced > 0) && (
    <>
      <Legend
        items={[
          { colour: `${ANNUAL}8c`, shape: "circle", label: "Share of the annual loss, by area" },
          { colour: MAP_COLOURS.ink, shape: "line", label: "Ring: share of the TVaR" },
        ]}
      />
      {unplaced > 0 && <p className="small muted">Not shown: {count(unplaced, "site")} with no place.</p>}
    </>
  );
  return (
    <MapCanvas
      label="Map of the sites"
      origin={GLOBE}
      space="degrees"
      bounds={placed.length > 0 ? placed.map(({ at }) => at) : INHABITED_WORLD}
      maxFitZoom={9}
      legend={legend}
    >
      <MapLayer id="sites" above space="degrees" data={collection(circles)} layers={LOOKS} />
      <Picking onSelect={onSelect} />
    </MapCanvas>
  );
}

function Picking({ onSelect }: Pick<SitesProps, "onSelect">) {
  const { map } = useMap();
  useMapEvent("click", ({ point }) => {
    const [found] = map.queryRenderedFeatures(point, { layers: ["sites-0", "sites-1"] });
    if (found) onSelect(found.properties.id as string);
  });
  return null;
}
