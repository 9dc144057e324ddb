import type { Plant, Schema } from "../../../api/types";
import { ShortTable } from "../../../domain/results/ShortTable";
import { headCount } from "../../../domain/zones/effects";
import type { Zones } from "../../../domain/zones/useZones";
import { Notice, Table, type Column } from "../../../ui";
import { count, formatDistance, formatQuantity, formatTimeLeft } from "../../../ui/format";

type Action = Schema<"Action">;

const ORDERS = { leave: "Leave", shelter: "Shelter indoors", prepare: "Be ready to leave" };
const MOST_ON_PAPER = 12;

const COLUMNS: Column<Action>[] = [
  {
    header: "Place",
    cell: ({ place, is_part, action, reason }) => (
      <span className="action-name">
        <strong>{place}</strong>
        {is_part && ", part"} <span className={`order ${action}`}>{ORDERS[action]}</span>
        <span className="muted small">{reason}</span>
      </span>
    ),
  },
  { header: "Time", numeric: true, cell: ({ minutes }) => <strong>{formatTimeLeft(minutes)}</strong> },
  { header: "By day", numeric: true, cell: ({ people_day }) => headCount(people_day) },
  { header: "By night", numeric: true, cell: ({ people_night }) => headCount(people_night) },
];

export function Actions({ answer, plant, onPaper }: { answer: Zones; plant: Plant; onPaper?: boolean }) {
  const { actions, outlines, growth } = answer;
  const cordon = outlines.features.find(({ properties }) => properties.kind === "cordon")?.properties;
  const table = { caption: "Who must leave or shelter", columns: COLUMNS, rowKey: (_: Action, at: number) => at };
  const more = actions.length - MOST_ON_PAPER;
  return (
    <>
      {actions.length === 0 ? (
        <p className="muted">
          {plant.population?.length
            ? `No listed place is in a drawn zone${growth ? ", now or as the accident may grow" : " so far"}. ` +
              "Clear the cordon all the same, and mind what is not drawn."
            : "Nobody is counted. Draw the populated places in the layout."}
        </p>
      ) : onPaper ? (
        <Table {...table} rows={actions.slice(0, MOST_ON_PAPER)} />
      ) : (
        <ShortTable {...table} rows={actions} first={5} />
      )}
      {onPaper && more > 0 && <p className="muted small">And {count(more, "less urgent row")}.</p>}
      {cordon && (
        <p>
          <strong>Cordon:</strong> {cordon.goes_farther ? "over" : "up to"}{" "}
          {formatDistance(Math.ceil(cordon.distance_m))} from the source.
        </p>
      )}
    </>
  );
}

/** Stands where the missing zones would. */
export function NotDrawn({ answer }: { answer: Zones }) {
  const gaps = answer.not_drawn.filter(({ hazard }) => hazard !== "people");
  if (gaps.length === 0) return null;
  return (
    <Notice tone="warning">
      <ul className="warnings" aria-label="Not drawn">
        {gaps.map(({ message }) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </Notice>
  );
}

export function releaseInWords({ substance, mass_kg, rate_kg_s, hole_mm }: Schema<"Scenario">): string {
  const kg = Number(mass_kg.toPrecision(2));
  const mass = mass_kg < 1000 ? formatQuantity(kg, "kg", 2) : formatQuantity(kg / 1000, "t", 2);
  const flow = hole_mm ? `, ${formatQuantity(rate_kg_s, "kg/s", 2)} through ${formatQuantity(hole_mm, "mm")}` : "";
  return `${substance}: ${mass}${flow}`;
}
