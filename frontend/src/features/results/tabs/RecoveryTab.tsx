import { useState } from "react";
import type { Schema } from "../../../api/types";
import { Chart, type Axis } from "../../../charts";
import { formatIndex, plusMinus } from "../../../domain/results/figures";
import { COLOURS } from "../../../domain/results/palette";
import { occasionHeading } from "../../../domain/results/wording";
import { Section, Segmented, Stat } from "../../../ui";
import { formatDays, formatNumber, formatPercent } from "../../../ui/format";
import type { TabProps } from "../common/view";
import { againstPga, chanceUpTo } from "./distributions";
import { RecoveryByEarthquake } from "./Earthquakes";
import { FlowCurves } from "./FlowCurves";
import { PerformanceChart, stagesOf } from "./PerformanceChart";
import { PERCENTILES_HINT, SpreadTable } from "./SpreadTable";

const MEASURES = {
  resilience: { label: "Resilience", axis: { title: "Resilience index", range: [0, 1.02], format: formatIndex } },
  residual_capacity: { label: "Capacity left", axis: { title: "Capacity left", range: [0, 1.02], percent: true } },
  recovery_days: { label: "Days to recover", axis: { title: "Days to full recovery", format: formatDays } },
} satisfies Record<string, { label: string; axis: Axis }>;

type Measure = keyof typeof MEASURES;

function useMeasure(label: string) {
  const [measure, setMeasure] = useState<Measure>("resilience");
  const options = Object.entries(MEASURES).map(([value, { label }]) => ({ value: value as Measure, label }));
  return [measure, <Segmented label={label} options={options} value={measure} onChange={setMeasure} />] as const;
}

function AgainstPga({ bands, horizon }: { bands: Schema<"PgaBand">[]; horizon: string }) {
  const [measure, choice] = useMeasure("Measure against PGA");
  return (
    <Chart
      title={`${MEASURES[measure].label} against PGA`}
      hint={`What follows one earthquake of a given strength, however rare it is. The index is over ${horizon}.`}
      x={{ title: "PGA (g)", log: true }}
      y={MEASURES[measure].axis}
      series={againstPga(bands, (band) => band[measure], "Mean", COLOURS.main)}
    >
      {choice}
    </Chart>
  );
}

function Distribution({ resilience }: { resilience: Schema<"Resilience"> }) {
  const [measure, choice] = useMeasure("Measure of the distribution");
  const histogram = (measure === "resilience" ? resilience : resilience[measure]).histogram;
  if (!histogram) return null;
  return (
    <Chart
      title="Distribution of outcomes"
      x={MEASURES[measure].axis}
      y={{ title: "Chance of this or less", percent: true, range: [0, 1.02] }}
      series={[
        {
          kind: "line",
          name: "Outcomes",
          ...chanceUpTo(histogram),
          step: true,
          markers: histogram.value.length < 12,
          colour: COLOURS.main,
        },
      ]}
    >
      {choice}
    </Chart>
  );
}

export function RecoveryTab({ results, study }: TabProps) {
  const outcome = { results, study };
  const { resilience, by_pga } = results;
  const { index, percentiles, residual_capacity: residual, recovery_days: days } = resilience;
  const asIndex = (value: number, digits?: number) => (digits ? formatNumber(value, digits) : formatIndex(value));
  return (
    <>
      <RecoveryByEarthquake results={results} />
      <Section
        title="Stages"
        hint={`${occasionHeading(outcome)}: the mean performance, outcomes without damage included.`}
      >
        <div className="figures">
          {stagesOf(outcome).map(({ label, value }) => (
            <Stat
              key={label}
              label={label}
              value={formatPercent(value.mean, 3)}
              detail={plusMinus(value, formatPercent)}
            />
          ))}
          <Stat label="Full recovery" value={formatDays(days.mean)} detail={plusMinus(days, formatDays)} />
        </div>
        <PerformanceChart {...outcome} height={280} />
        <FlowCurves {...outcome} />
        {by_pga && <AgainstPga bands={by_pga} horizon={formatDays(resilience.horizon_days)} />}
      </Section>
      <Section title="Spread of outcomes" hint={`${occasionHeading(outcome)}. ${PERCENTILES_HINT}`}>
        <SpreadTable
          caption="Spread of resilience and recovery"
          rows={[
            {
              label: `Resilience over ${formatDays(resilience.horizon_days)}`,
              mean: index,
              percentiles,
              format: asIndex,
            },
            { label: "Capacity left", mean: residual, percentiles: residual.percentiles, format: formatPercent },
            {
              label: "Days to recover",
              mean: days,
              percentiles: days.percentiles,
              format: (value) => formatNumber(value, 2),
            },
          ]}
        />
        <Distribution resilience={resilience} />
      </Section>
    </>
  );
}
