import { useState } from "react";
import type { Schema } from "../../api/types";
import { Chart, type Axis, type Series } from "../../charts";
import { Section, Segmented, Table, type Column } from "../../ui";
import { count, formatMoney, formatRate } from "../../ui/format";
import { formatRange } from "../runs/ranges";
import { Measured } from "./Measured";
import { COLOURS } from "./palette";

export type Basis = "occurrence" | "aggregate";
type Curve = Schema<"Exceedance">;

const BASES = [
  { value: "occurrence", label: "OEP: the year's largest event" },
  { value: "aggregate", label: "AEP: the sum of the year" },
] as const;

const LEAST_CHANCE = 1e-5;
const GUIDE_YEARS = [100, 1000, 10_000];

interface ExceedanceProps {
  annual: Pick<Schema<"Annual">, "exceedance" | "gross_exceedance">;
  /** Of the ground-up loss. */
  ranges?: Pick<Schema<"LossRanges">, "return_periods" | "exceedance"> | null;
  moneyAxis: Axis;
  currency: string;
  /** For a headline that follows the table. */
  onBasis?: (basis: Basis) => void;
}

export function Exceedance({ annual, ranges, moneyAxis, currency, onBasis }: ExceedanceProps) {
  const [basis, setBasis] = useState<Basis>("occurrence");
  const { exceedance: groundUp, gross_exceedance: gross } = annual;
  const highest = groundUp.occurrence_probability[0] ?? 0;
  if (highest === 0) return null;
  const lowest = Math.min(LEAST_CHANCE, highest / 100);
  const range: [number, number] = [lowest, Math.min(1, 2 * highest)];

  function line(name: string, curve: Curve, colour: string): Series {
    const chances = curve[`${basis}_probability`];
    const end = chances.findIndex((chance) => chance < lowest) + 1 || undefined;
    const y = chances.slice(0, end).map((chance) => Math.max(chance, lowest / 2));
    return { kind: "line", name, x: curve.loss.slice(0, end), y, step: true, colour };
  }

  const money = (amount: number, digits?: number) => formatMoney(amount, currency, digits);

  function columns(name: string, { return_periods }: Curve): Column<number>[] {
    function cell(at: number, figure: Basis | `${Basis}_tail_mean`) {
      const row = return_periods[at]!;
      const [mean, se] = [row[figure], row[`${figure}_se`]];
      return se ? <Measured value={{ mean, se }} format={money} /> : money(mean);
    }
    return [
      { header: name, numeric: true, cell: (at) => cell(at, basis) },
      {
        header: "TVaR",
        hint: `Tail value at risk of the ${name.toLowerCase()} loss`,
        numeric: true,
        cell: (at) => cell(at, `${basis}_tail_mean`),
      },
    ];
  }

  const band = ranges?.exceedance?.[basis];
  const edges = (["p5", "p95"] as const).flatMap((end, at): Series[] => {
    if (!band || !ranges.exceedance) return [];
    const y = ranges.exceedance.years.map((years) => 1 / years);
    const look = { colour: COLOURS.main, dash: "dot", width: 1.25, legend: at === 0 } as const;
    return [{ kind: "line", name: "Range, P5 to P95", x: band[end], y, ...look }];
  });
  const rangeColumn: Column<number> = {
    header: "P5 to P95",
    hint: "The range in which it lies nine times in ten",
    numeric: true,
    cell: (at) => {
      const found = ranges?.return_periods?.[at]?.[basis];
      return found && <span className="muted">{formatRange(found, (amount) => formatMoney(amount, currency))}</span>;
    },
  };
  const groundUpColumns = columns("Ground-up", groundUp);
  if (band) groundUpColumns.splice(1, 0, rangeColumn);
  const errorColumn: Column<number> = {
    header: "Sampling error",
    hint: "One standard error of the ground-up loss. More samples lessen it.",
    numeric: true,
    cell: (at) => {
      const se = groundUp.return_periods[at]![`${basis}_se`];
      return <span className="muted">{se ? `±\u00a0${money(se, 2)}` : "–"}</span>;
    },
  };
  // Beside the far wider range there is no room for it; every figure has it under the pointer.
  if (!band && groundUp.return_periods.some((row) => row[`${basis}_se`])) groundUpColumns.splice(1, 0, errorColumn);
  const guides = GUIDE_YEARS.filter((years) => 1.5 / years < range[1]);
  return (
    <Section
      title="Loss by return period"
      hint="Occurrence (OEP) and aggregate (AEP) exceedance probability. The 200-year loss is exceeded with a chance of 1 in 200 each year."
    >
      <Segmented
        label="Loss of a year"
        options={BASES}
        value={basis}
        onChange={(next) => {
          setBasis(next);
          onBasis?.(next);
        }}
      />
      <Chart
        title="Loss exceedance"
        x={moneyAxis}
        y={{ title: "Annual exceedance probability", log: true, ticks: "power", format: formatRate, range }}
        guides={guides.map((years) => ({ y: 1 / years, label: count(years, "year") }))}
        series={[
          line("Ground-up", groundUp, COLOURS.main),
          ...edges,
          ...(gross ? [line("Gross", gross, COLOURS.gross)] : []),
        ]}
      />
      <Table
        caption="Loss at return periods"
        rows={groundUp.return_periods.map((_, at) => at)}
        rowKey={(at) => at}
        columns={[
          { header: "Return period", cell: (at) => count(groundUp.return_periods[at]!.years, "year") },
          ...groundUpColumns,
          ...(gross ? columns("Gross", gross) : []),
        ]}
      />
      <p className="muted small">
        TVaR, the tail value at risk, is the mean loss of the years at or beyond that return period. A year&apos;s
        ground-up loss has a standard deviation of {formatMoney(groundUp.annual_sd, currency)}.
      </p>
    </Section>
  );
}
