import type { GridColumn } from "../../ui/grid/cells";
import { readNumber } from "../../ui/grid/readers";
import { RowsGrid } from "../../ui/grid/RowsGrid";

/** NaN is an empty cell. It goes to the server as null, which then names it. */
export type Pair = [number, number];

interface PairColumn {
  key: string;
  header: string;
  unit?: string;
  side: 0 | 1;
  /** Shows and takes one over the value. */
  inverse?: boolean;
}

interface PairsGridProps {
  label: string;
  columns: PairColumn[];
  rows: readonly Pair[];
  onChange: (rows: Pair[]) => void;
  problem: (row: number, side: 0 | 1) => string | undefined;
}

function gridColumn({ side, inverse, ...look }: PairColumn): GridColumn<Pair> {
  const turned = (value: number) => (inverse ? 1 / value : value);
  return {
    ...look,
    numeric: true,
    width: 28 + 6.6 * (look.header.length + (look.unit?.length ?? 0) + 3),
    text: (row) => {
      const value = turned(row[side]);
      return Number.isFinite(value) ? String(Number(value.toPrecision(inverse ? 5 : 7))) : "";
    },
    write: (row, text) => row.with(side, turned(readNumber(text) ?? NaN)) as Pair,
  };
}

export function PairsGrid({ label, columns, rows, onChange, problem }: PairsGridProps) {
  return (
    <RowsGrid<Pair>
      {...{ label, rows, onChange }}
      columns={columns.map(gridColumn)}
      blank={() => [NaN, NaN]}
      problem={(row, { key }) => problem(row, columns.find((column) => column.key === key)!.side)}
    />
  );
}

export const paired = (first: readonly number[], second: readonly number[]) =>
  first.map((value, at): Pair => [value, second[at] ?? NaN]);

export const sideOf = (rows: readonly Pair[], side: 0 | 1) => rows.map((row) => row[side]);

export const RATE_COLUMNS: PairColumn[] = [
  { key: "annual_rate", header: "Annual frequency", side: 1 },
  { key: "return_period", header: "Return period", unit: "years", side: 1, inverse: true },
];
