import { Maximize, Minus, Plus } from "lucide-react";
import { Map as MapLibre, prewarm, ScaleControl, setWorkerUrl } from "maplibre-gl";
import "maplibre-gl/dist/maplibre-gl.css";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from "react";
import { Empty, IconButton } from "../ui";
import { unitSystem } from "../ui/units";
import { Basemap } from "./Basemap";
import { MapContext, metresPerPixel, type MapHandle } from "./context";
import { boundsOf } from "./geometry";
import { Grid } from "./Grid";
import { Land } from "./Land";
import { LegendCard } from "./Legend";
import "./map.css";
import { paintWhenComplete } from "./painting";
import { projectionAt, type Origin, type Projection } from "./projection";
import { EMPTY_STYLE } from "./style";

setWorkerUrl(workerUrl);
// The worker starts while a view's data is on its way, and serves one map after another. Node.js has none.
if ("Worker" in globalThis) prewarm();

const GLIDE_MS = 400;

type Positions = readonly (readonly number[])[];

export interface MapCanvasProps {
  /** What the map shows, for screen readers. */
  label: string;
  /** Without it there is only the grid. */
  origin: Origin | null | undefined;
  /** Points that the first view, and the button that shows everything, bring into view. */
  bounds: Positions;
  space?: "metres" | "degrees";
  /** The closest zoom that fitting chooses. */
  maxFitZoom?: number;
  /** The pixels that fitting leaves free at each edge. */
  fitPadding?: number;
  legend?: ReactNode;
  toolbar?: ReactNode;
  children?: ReactNode;
}

function createMap(container: HTMLElement): MapLibre {
  const map = new MapLibre({
    container,
    style: EMPTY_STYLE,
    attributionControl: false,
    boxZoom: false, // shift-click adds to a selection
    dragRotate: false, // north stays up
    touchPitch: false,
    fadeDuration: 0,
    maxZoom: 21,
    canvasContextAttributes: { preserveDrawingBuffer: true }, // or the map would print blank
  });
  paintWhenComplete(map);
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(
    new ScaleControl({ maxWidth: 140, unit: unitSystem() === "us" ? "imperial" : "metric" }),
    "bottom-right",
  );
  map.on("error", (event) => {
    const isMissingTile = "sourceId" in event && event.sourceId === "basemap";
    if (!isMissingTile) console.error(event.error);
  });
  return map;
}

/** Says on the element what is in view and whether it has been drawn, for whatever drives or prints the page. */
function describeView(map: MapLibre, projection: Projection) {
  const { dataset } = map.getContainer();
  dataset.centre = projection.toMetres(map.getCenter().toArray()).join(" ");
  dataset.metresPerPixel = String(metresPerPixel(map));
  dataset.drawn = "true";
}

export function MapCanvas({
  label,
  origin,
  bounds,
  space = "metres",
  maxFitZoom = 18,
  fitPadding = 56,
  legend,
  toolbar,
  children,
}: MapCanvasProps) {
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<MapLibre | "unsupported">();
  // While it is being typed, an origin may be half given or off the globe.
  const isPlaced = origin && Math.abs(origin.lon) <= 180 && Math.abs(origin.lat) <= 90;
  const [lon, lat] = isPlaced ? [origin.lon, origin.lat] : [];

  const projection = useMemo(
    () => projectionAt(lon === undefined || lat === undefined ? null : { lon, lat }),
    [lon, lat],
  );

  const fitDegrees = useCallback(
    (map: MapLibre, points: Positions, duration = GLIDE_MS) => {
      if (points.length === 0) return;
      const { clientWidth, clientHeight } = map.getContainer();
      const padding = Math.min(fitPadding, clientWidth / 4, clientHeight / 4);
      map.fitBounds(boundsOf(points), { padding, maxZoom: maxFitZoom, duration });
    },
    [maxFitZoom, fitPadding],
  );

  function showEverything(map: MapLibre, duration?: number) {
    fitDegrees(map, space === "degrees" ? bounds : bounds.map(projection.toDegrees), duration);
  }
  const showAtFirst = useEffectEvent((map: MapLibre) => showEverything(map, 0));

  useEffect(() => {
    let created: MapLibre;
    try {
      created = createMap(container.current!);
    } catch {
      return setMap("unsupported");
    }
    showAtFirst(created); // or the grid and the labels would first be made for the whole globe
    created.once("style.load", () => setMap(created));
    return () => {
      setMap(undefined);
      created.remove();
    };
  }, []);

  const handle = useMemo((): MapHandle | null => {
    if (typeof map !== "object") return null;
    return { map, projection, fit: (points) => fitDegrees(map, points.map(projection.toDegrees)) };
  }, [map, projection, fitDegrees]);

  const hasBounds = bounds.length > 0;
  useEffect(() => {
    if (!handle) return;
    showAtFirst(handle.map);
    const subscriptions = [
      handle.map.on("idle", () => describeView(handle.map, handle.projection)),
      handle.map.on("movestart", () => (handle.map.getContainer().dataset.drawn = "false")),
    ];
    return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
  }, [handle, hasBounds]);

  useEffect(() => handle?.map.getCanvas().setAttribute("aria-label", label), [handle, label]);

  return (
    <div className="map">
      <div ref={container} className="map-canvas" hidden={map === "unsupported"} />
      {map === "unsupported" && (
        <Empty title="The map needs WebGL">
          Switch on graphics acceleration in your browser. Everything beside the map works without it.
        </Empty>
      )}
      {handle && (
        <MapContext value={handle}>
          {isPlaced && <Land />}
          <Grid />
          {children}
          {toolbar && <div className="map-toolbar no-print">{toolbar}</div>}
          <div className="map-controls">
            <svg className="map-north" viewBox="0 0 32 40" role="img" aria-label="North is up">
              <text x="16" y="11">
                N
              </text>
              <path d="M16 15 23 36 16 31 9 36Z" fill="white" />
              <path d="M16 15V31L9 36Z" />
            </svg>
            <div className="map-card no-print">
              <IconButton label="Zoom in" icon={Plus} onClick={() => handle.map.zoomIn()} />
              <IconButton label="Zoom out" icon={Minus} onClick={() => handle.map.zoomOut()} />
              <IconButton label="Show everything" icon={Maximize} onClick={() => showEverything(handle.map)} />
            </div>
            {isPlaced && <Basemap />}
          </div>
          {legend && <LegendCard>{legend}</LegendCard>}
        </MapContext>
      )}
    </div>
  );
}
