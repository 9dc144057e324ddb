import { Chart } from "../../../charts";
import { COLOURS } from "../../../domain/results/palette";
import type { Outcome } from "../../../domain/results/queries";
import { occasionHeading, triggerNoun } from "../../../domain/results/wording";
import { formatNumber, formatPercent } from "../../../ui/format";

const LEAD_IN = 0.03;

/** Mean performance at the end of each stage that changes it. */
export function stagesOf({ results, study }: Outcome) {
  const { after_trigger, after_escalation, after_adaptation } = results.resilience.stages;
  const stages = [
    { label: `After ${triggerNoun(study.trigger)}`, value: after_trigger },
    { label: "After domino effects", value: after_escalation },
    { label: "With adaptation", value: after_adaptation },
  ];
  return stages.filter(({ value }, at) => at === 0 || Math.abs(value.mean - stages[at - 1]!.value.mean) > 1e-12);
}

export function PerformanceChart({ height, ...outcome }: Outcome & { height?: number }) {
  const { curve, measure, horizon_days, preparation_days } = outcome.results.resilience;
  const stages = stagesOf(outcome);
  const x = curve.days;
  const lowest = Math.min(...curve.p10, ...curve.mean, ...stages.map(({ value }) => value.mean));
  const depth = Math.max(1 - lowest, 1e-3);
  const start = -LEAD_IN * horizon_days;
  const repairsFrom = preparation_days && preparation_days.mean < horizon_days ? [preparation_days.mean] : [];
  return (
    <Chart
      title="Performance curve"
      hint={`${occasionHeading(outcome)}: the share of ${measure === "flows" ? "output" : "storage"} that is in service.`}
      height={height}
      x={{ title: "Days", range: [start, horizon_days], format: (day) => formatNumber(Math.max(0, day), 2) }}
      y={{ percent: true, range: [1 - 1.12 * depth, 1 + 0.04 * depth], format: (share) => formatPercent(share, 3) }}
      guides={repairsFrom.map((day) => ({ x: day, label: `Repairs start, day ${formatNumber(day, 2)}` }))}
      series={[
        {
          kind: "band",
          name: "P10 to P90 (8 in 10 outcomes)",
          x,
          low: curve.p10,
          high: curve.p90,
          colour: COLOURS.main,
        },
        { kind: "band", name: "P20 to P80", x, low: curve.p20, high: curve.p80, colour: COLOURS.main },
        { kind: "line", name: "Median", x, y: curve.p50, colour: COLOURS.main, dash: "dot", width: 1.5 },
        { kind: "line", name: "Mean", x: [start, 0, ...x], y: [1, 1, ...curve.mean], colour: COLOURS.main, width: 2.5 },
        {
          kind: "points",
          name: "Stages",
          x: stages.map(() => 0),
          y: stages.map(({ value }) => value.mean),
          labels: stages.map(({ label }) => label),
          colour: COLOURS.domino,
        },
      ]}
    />
  );
}
