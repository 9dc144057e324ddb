import { Chart } from "../../../charts";
import type { Outcome } from "../../../domain/results/queries";
import { occasionHeading } from "../../../domain/results/wording";
import { formatNumber, formatPercent } from "../../../ui/format";

// Flows that share their weakest stage have the same curve, and one solid line would hide the other.
const DASHES = [undefined, "dash", "dot"] as const;

export function FlowCurves(outcome: Outcome) {
  const { flows, curve } = outcome.results.resilience;
  if (!flows) return null;
  const depth = Math.max(1e-3, ...flows.map(({ mean }) => 1 - Math.min(...mean)));
  return (
    <Chart
      title="Recovery of each flow"
      hint={`${occasionHeading(outcome)}: the mean share of each flow's own output that runs.`}
      x={{ title: "Days", format: (day) => formatNumber(day, 2) }}
      y={{ percent: true, range: [1 - 1.05 * depth, 1 + 0.04 * depth], format: (share) => formatPercent(share, 3) }}
      series={flows.map(({ name, mean }, at) => ({
        kind: "line",
        name,
        x: curve.days,
        y: mean,
        dash: DASHES[at % DASHES.length],
      }))}
    />
  );
}
