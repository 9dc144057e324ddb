import type { Plant } from "../../../api/types";
import { Legend, type LegendItem } from "../../../map";
import { MAP_COLOURS } from "../../../ui/colours";

/** What the plan's own lines mean. On paper nobody can ask. */
export function SiteLegend({ plant }: { plant: Plant }) {
  const hasBunds = plant.bunds?.length || plant.equipment.some(({ bund_diameter_m }) => bund_diameter_m);
  const items: [unknown, LegendItem][] = [
    [hasBunds, { colour: MAP_COLOURS.bund, shape: "line", label: "Bund (dike)" }],
    [plant.fence_m, { colour: MAP_COLOURS.fence, shape: "dashed", label: "Fence" }],
    [plant.population?.length, { colour: `${MAP_COLOURS.people}55`, label: "People" }],
    [plant.congested_areas?.length, { colour: MAP_COLOURS.congestion, shape: "dashed", label: "Congested area" }],
  ];
  return <Legend items={items.flatMap(([present, item]) => (present ? [item] : []))} />;
}
