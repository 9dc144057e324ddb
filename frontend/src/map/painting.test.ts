import type { Map as MapLibre } from "maplibre-gl";
import { expect, test } from "vitest";
import { paintWhenComplete } from "./painting";

/** A map that has been painted once. */
function stillMap() {
  const loading = new Set<string>();
  const camera = { zoom: 15 };
  let announce: (event: object) => void;
  let paints = 0;
  const map = {
    on: (_: string, listener: typeof announce) => (announce = listener),
    painter: { render: () => paints++ },
    style: { placement: { stale: false } },
    getCenter: () => ({ toArray: () => [0, 0] }),
    getZoom: () => camera.zoom,
    getCanvas: () => ({ width: 800, height: 600 }),
    getSource: () => ({}),
    isSourceLoaded: (id: string) => !loading.has(id),
  };
  paintWhenComplete(map as unknown as MapLibre);
  map.painter.render();
  return {
    camera,
    send(sourceId: string, type = "geojson") {
      loading.add(sourceId);
      announce({ sourceId, source: { type } });
    },
    arrive: (id: string) => loading.delete(id),
    paintsAFrame() {
      const before = paints;
      map.painter.render();
      return paints > before;
    },
  };
}

test("a still map is painted once all its shapes are there, whatever the basemap does", () => {
  const { send, arrive, paintsAFrame } = stillMap();
  send("tanks");
  send("labels");
  send("basemap", "raster");
  arrive("tanks");
  expect(paintsAFrame()).toBe(false);
  arrive("labels");
  expect(paintsAFrame()).toBe(true);
});

test("a view that moves does not wait", () => {
  const { camera, send, paintsAFrame } = stillMap();
  send("tanks");
  camera.zoom++;
  expect(paintsAFrame()).toBe(true);
});

test("shapes that are replaced before they arrive do not freeze the map", () => {
  const { send, paintsAFrame } = stillMap();
  send("flames");
  send("flames");
  expect([paintsAFrame(), paintsAFrame()]).toEqual([true, true]);
});
