import type { Plant } from "../../api/types";
import { Table, type Column } from "../../ui";
import { count, formatDistance, formatTimeLeft } from "../../ui/format";
import { withShownUnits } from "../../ui/units";
import { someOf } from "../results/figures";
import { bandsOf, headCount, reachInWords, thresholdInWords, type Band } from "./effects";
import type { Zones } from "./useZones";

function Description({ band }: { band: Band }) {
  const { arrival_min, indoor_distance_m } = band;
  const isCutIndoors = band.goes_farther && (indoor_distance_m ?? 0) >= band.distance_m - 1;
  const says = [
    !band.label.includes(band.unit) && thresholdInWords(band) + (band.is_unchecked ? " (unchecked)" : ""),
    arrival_min == null ? count(band.equipment.length, "item") : `at its end in ${formatTimeLeft(arrival_min)}`,
    indoor_distance_m != null &&
      (indoor_distance_m > 0
        ? `indoors ${isCutIndoors ? "beyond" : "to"} ${formatDistance(indoor_distance_m)}`
        : "not indoors"),
    someOf(band.places, 3),
  ];
  return (
    <span className="zone-name">
      <span className="legend-swatch" style={{ background: `${band.colour}88` }} />
      <span>
        {withShownUnits(band.label)}
        <span className="muted small">{says.filter(Boolean).join(" · ")}</span>
      </span>
    </span>
  );
}

export function ZoneTable({ answer, plant }: { answer: Pick<Zones, "zones">; plant: Plant }) {
  const kinds = bandsOf(answer);
  if (kinds.length === 0) return <p className="muted">No zone is drawn.</p>;
  const isPeopled = Boolean(plant.population?.length);
  const counts: Column<Band>[] = [
    { header: "People by day", numeric: true, cell: ({ people_day }) => headCount(people_day) },
    { header: "By night", numeric: true, cell: ({ people_night }) => headCount(people_night) },
  ];
  return (
    <div className="zone-tables">
      {kinds.map(([kind, bands]) => (
        <Table
          key={kind}
          caption={`${kind} zones`}
          rows={bands}
          rowKey={({ rank }) => rank}
          columns={[
            { header: kind, cell: (band) => <Description band={band} /> },
            { header: "Reach", numeric: true, cell: reachInWords },
            ...(isPeopled ? counts : []),
          ]}
        />
      ))}
      <p className="muted small">
        Reach is from the centre of the nearest source.
        {isPeopled && " People include those indoors and in the inner zones."}
      </p>
    </div>
  );
}
