import { useMemo, useState } from "react";
import type { PlantStudy } from "../../api/types";
import type { Draft } from "../../domain/draft/DraftStore";
import { usePlant } from "../../domain/draft/PlantContext";
import { Legend, MapLayer, PlantMap, type LayerLook, type LegendItem } from "../../map";
import { collection, feature, spot } from "../../map/geometry";
import { Button } from "../../ui";
import { MAP_COLOURS } from "../../ui/colours";
import { DrawTool, lengthText } from "./DrawTool";
import { MapKeys } from "./MapKeys";
import { PlacePlan } from "./plan/PlacePlan";
import { usePlacing } from "./plan/requests";
import { SelectTool } from "./SelectTool";
import { SELECT, TOOLS } from "./tools";
import { selectionAt, type Editor } from "./useEditor";

const FLAWED_TANK = "#f3b5b0";

const POINT_LOOKS: LayerLook[] = [
  {
    type: "circle",
    paint: {
      "circle-radius": 3,
      "circle-color": "white",
      "circle-stroke-color": MAP_COLOURS.ink,
      "circle-stroke-width": 2.5,
    },
  },
  {
    type: "symbol",
    layout: { "text-field": ["get", "name"], "text-size": 11, "text-anchor": "top", "text-offset": [0, 0.7] },
    paint: { "text-color": MAP_COLOURS.ink, "text-halo-color": "white", "text-halo-width": 1.4 },
  },
];

export function EditorMap({ editor }: { editor: Editor }) {
  const { draft, study, assumptions, problems } = usePlant();
  const [preview, setPreview] = useState<Draft>();
  const [placing] = usePlacing();
  const shown = preview ?? draft;
  // Dragged items are shown as outlines until they are dropped: redrawing a thousand tanks at each step would stutter.
  const plant = useMemo(() => ({ ...shown.study.plant, equipment: study.plant.equipment }), [shown, study]);
  const points = shown.study.risk?.points;
  const riskPoints = useMemo(
    () => collection((points ?? []).map(({ name, x_m, y_m }) => feature(spot([x_m, y_m]), { name }))),
    [points],
  );
  const colours = useMemo(
    () =>
      Object.fromEntries(problems.flatMap(({ field }) => selectionAt(field, study).ids.map((id) => [id, FLAWED_TANK]))),
    [problems, study],
  );
  const key = legendItems(study, editor.estimates.length > 0, Object.keys(colours).length > 0);

  return (
    <PlantMap
      label="Plan of the plant"
      plant={plant}
      assumptions={assumptions}
      colours={colours}
      selected={editor.selection.ids}
      unplacedPlan
      toolbar={placing ? <PlacePlan /> : <Toolbar editor={editor} />}
      legend={key.length > 0 && <Legend items={key} />}
    >
      <MapLayer id="risk-points" above data={riskPoints} layers={POINT_LOOKS} />
      {placing ? null : editor.tool === SELECT ? (
        <SelectTool editor={editor} shown={shown} onPreview={setPreview} />
      ) : (
        <DrawTool key={editor.tool.label} editor={editor} />
      )}
      <MapKeys editor={editor} />
    </PlantMap>
  );
}

function legendItems({ plant }: PlantStudy, hasEstimates: boolean, hasFlaws: boolean): LegendItem[] {
  const items: [unknown, LegendItem][] = [
    [
      plant.equipment.some((item) => item.diameter_m == null),
      { colour: MAP_COLOURS.tankEdge, shape: "dashed", label: "Diameter assumed" },
    ],
    [
      plant.bunds?.length || plant.equipment.some((item) => item.bund_diameter_m),
      { colour: MAP_COLOURS.bund, shape: "line", label: "Bund (dike)" },
    ],
    [hasEstimates, { colour: MAP_COLOURS.bund, shape: "dashed", label: "Bund assumed" }],
    [plant.fence_m, { colour: MAP_COLOURS.fence, shape: "dashed", label: "Fence" }],
    [plant.population?.length, { colour: `${MAP_COLOURS.people}55`, label: "People" }],
    [plant.congested_areas?.length, { colour: MAP_COLOURS.congestion, shape: "dashed", label: "Congested area" }],
    [hasFlaws, { colour: FLAWED_TANK, shape: "circle", label: "Has a problem" }],
  ];
  return items.filter(([isOnTheMap]) => isOnTheMap).map(([, item]) => item);
}

function Toolbar({ editor: { tool, takeTool, sketch, canFinish, finish } }: { editor: Editor }) {
  return (
    <>
      <div className="map-card tool-set" role="group" aria-label="Tools">
        {TOOLS.map((each) => (
          <Button
            key={each.label}
            variant="quiet"
            aria-label={each.label}
            title={each.label}
            icon={each.icon}
            aria-pressed={each === tool}
            onClick={() => takeTool(each)}
          >
            <span>{each.word}</span>
          </Button>
        ))}
      </div>
      {tool !== SELECT && (
        <div className="map-card tool-help">
          <p role="status">
            {tool.takes === "line" && sketch.length > 1 ? (
              <strong className="numeric">Distance: {lengthText(sketch)}</strong>
            ) : (
              tool.help
            )}
            <span className="keyboard-help"> Arrows move the map, Space places a point.</span>
          </p>
          {canFinish && (
            <Button variant="primary" onClick={finish}>
              Finish
            </Button>
          )}
          <Button variant="quiet" onClick={() => takeTool(SELECT)}>
            {tool.makes ? "Cancel" : "Done"}
          </Button>
        </div>
      )}
    </>
  );
}
