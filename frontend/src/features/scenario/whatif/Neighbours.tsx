import type { Schema } from "../../../api/types";
import { ShortTable } from "../../../domain/results/ShortTable";
import type { LegendItem } from "../../../map";
import { Table, type Column } from "../../../ui";
import { count, formatPercent, formatQuantity, formatTimeLeft } from "../../../ui/format";

type Neighbour = Schema<"Neighbour">;

const MOST_ON_PAPER = 6;

export const UNCOOLED = "Typical time to ignite or burst, uncooled; it can be half. A dash: never, at this heat.";

export const URGENCIES: (LegendItem & { below_min: number })[] = [
  { below_min: 10, colour: "#9e8fd6", shape: "circle", label: "Fails within 10 min" },
  { below_min: 30, colour: "#d9d2f0", shape: "circle", label: "Fails within 30 min" },
];

const failsAtOnce = ({ blast_damage_probability }: Neighbour) => (blast_damage_probability ?? 0) >= 0.5;

export function urgencyColour(neighbour: Neighbour): string | undefined {
  const left_min = failsAtOnce(neighbour) ? 0 : (neighbour.minutes_left ?? Infinity);
  return URGENCIES.find(({ below_min }) => left_min < below_min)?.colour;
}

export function timeLeft(neighbour: Neighbour): string | undefined {
  if (failsAtOnce(neighbour)) return "at once";
  return neighbour.minutes_left == null ? undefined : formatTimeLeft(neighbour.minutes_left);
}

function columnsOf(neighbours: readonly Neighbour[]): Column<Neighbour>[] {
  const columns: Column<Neighbour>[] = [
    {
      header: "Item",
      sortBy: ({ id }) => id,
      cell: (neighbour) => (
        <span className="legend-item">
          <span className="legend-swatch circle" style={{ background: urgencyColour(neighbour) }} />
          {neighbour.id}
        </span>
      ),
    },
    { header: "Time left", numeric: true, cell: (neighbour) => <strong>{timeLeft(neighbour) ?? "–"}</strong> },
  ];
  if (neighbours.some(({ flux_kw_m2 }) => flux_kw_m2 > 0)) {
    const cell = ({ engulfed, flux_kw_m2 }: Neighbour) =>
      engulfed ? "in the fire" : flux_kw_m2 < 0.1 ? "–" : formatQuantity(flux_kw_m2, "kW/m²", 2);
    columns.push({ header: "Heat", numeric: true, cell, sortBy: ({ flux_kw_m2 }) => flux_kw_m2 });
  }
  if (neighbours.some(({ overpressure_kpa }) => overpressure_kpa != null)) {
    const cell = ({ overpressure_kpa: kpa, blast_damage_probability: chance }: Neighbour) =>
      kpa == null
        ? "–"
        : `${formatQuantity(kpa, "kPa", 2)} · ${chance! < 0.01 ? "<\u00a01\u00a0%" : formatPercent(chance)}`;
    columns.push({ header: "Blast · fails", numeric: true, cell });
  }
  return columns;
}

export function Neighbours({ neighbours, onPaper }: { neighbours: Neighbour[]; onPaper?: boolean }) {
  if (neighbours.length === 0) return <p className="muted">No lasting fire or blast reaches another item.</p>;
  const table = {
    caption: "Neighbours, most urgent first",
    columns: columnsOf(neighbours),
    rowKey: ({ id }: Neighbour) => id,
  };
  if (!onPaper) return <ShortTable {...table} rows={neighbours} first={8} />;
  const more = neighbours.length - MOST_ON_PAPER;
  return (
    <>
      <Table {...table} rows={neighbours.slice(0, MOST_ON_PAPER)} />
      {more > 0 && <p className="muted small">And {count(more, "less urgent item")}.</p>}
    </>
  );
}
