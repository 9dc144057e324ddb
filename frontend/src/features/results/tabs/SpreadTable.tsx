import type { Estimate, Schema } from "../../../api/types";
import { Measured } from "../../../domain/results/Measured";
import { Table } from "../../../ui";

export interface SpreadRow {
  label: string;
  mean: Estimate;
  percentiles: Schema<"Percentiles">;
  format: (value: number, digits?: number) => string;
}

const PERCENTILES = { p10: "P10", p20: "P20", p50: "Median", p80: "P80", p90: "P90" } as const;

export const PERCENTILES_HINT = "P10 is the value that 10 % of outcomes stay below, so 8 in 10 lie from P10 to P90.";

/** Means beside the values that each share of outcomes stays below. */
export function SpreadTable({ caption, rows }: { caption: string; rows: SpreadRow[] }) {
  return (
    <Table
      caption={caption}
      rows={rows}
      rowKey={({ label }) => label}
      columns={[
        { header: "Measure", cell: ({ label }) => label },
        { header: "Mean", numeric: true, cell: ({ mean, format }) => <Measured value={mean} format={format} /> },
        ...Object.entries(PERCENTILES).map(([key, header]) => ({
          header,
          numeric: true,
          cell: ({ percentiles, format }: SpreadRow) => format(percentiles[key as keyof typeof PERCENTILES]),
        })),
      ]}
    />
  );
}
