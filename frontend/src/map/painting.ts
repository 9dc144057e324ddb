import type { Map as MapLibre } from "maplibre-gl";

const viewOf = (map: MapLibre) =>
  [map.getCenter().toArray(), map.getZoom(), map.getCanvas().width, map.getCanvas().height].join();

/**
 * MapLibre paints the whole map again for each tile that its worker hands back, and has no option against it.
 * With this, the last picture stays until all the shapes that were sent are there. A view that moves does not wait,
 * and neither do shapes that are replaced faster than they are cut.
 */
export function paintWhenComplete(map: MapLibre) {
  const shapeSources = new Set<string>();
  const awaited = new Set<string>();
  let isOvertaken = false;
  let paintedView: string | undefined;

  map.on("sourcedataloading", ({ sourceId, source, tile }) => {
    if (tile || source.type !== "geojson") return;
    isOvertaken ||= awaited.has(sourceId);
    awaited.add(sourceId);
    shapeSources.add(sourceId);
  });

  const paint = map.painter.render.bind(map.painter);
  map.painter.render = (...frame) => {
    const view = viewOf(map);
    const areCut = [...shapeSources].every((id) => !map.getSource(id) || map.isSourceLoaded(id));
    const arePlaced = !map.style.placement.stale; // new labels ask for one more frame
    if (areCut && arePlaced) {
      awaited.clear();
      isOvertaken = false;
    } else if (!isOvertaken && view === paintedView) return;
    paintedView = view;
    paint(...frame);
  };
}
