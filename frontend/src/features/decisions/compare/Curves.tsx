import { Chart, type Series } from "../../../charts";
import { formatPercent, formatRate } from "../../../ui/format";
import { moneyIn } from "../common/figures";
import { harmOf, SIDES, type Compared } from "./compared";

type Side = (typeof SIDES)[number]["side"];
type Line = { x: number[]; y: number[]; step?: boolean | "before" };

/** Both runs' lines, or none unless both have one. */
function overlaid(lineOf: (side: Side) => Line | null | undefined): Series[] | undefined {
  const lines = SIDES.map(({ side, ...look }) => {
    const line = lineOf(side);
    return line && line.x.length > 0 && ({ kind: "line", ...look, ...line } as const);
  });
  return lines.every((line) => !!line) ? lines : undefined;
}

/** Without the points that logarithmic axes cannot show. */
function positive(x: number[], y: number[]) {
  const kept = x.map((_, at) => at).filter((at) => x[at]! > 0 && y[at]! > 0);
  return { x: kept.map((at) => x[at]!), y: kept.map((at) => y[at]!) };
}

export function Curves(compared: Compared) {
  const { currency, inputs } = compared.comparison;
  const harm = harmOf(compared);
  const recovery = overlaid((side) => {
    const { days, mean } = compared[side].results.resilience.curve;
    return { x: days, y: mean };
  });
  const loss = overlaid((side) => {
    const curve = compared[side].results.annual?.exceedance;
    return curve && { ...positive(curve.loss, curve.annual_rate), step: true };
  });
  const deaths = overlaid((side) => {
    const curve = harm?.[side].fn;
    return curve && { ...positive(curve.deaths, curve.frequency), step: "before" };
  });
  const hazard = overlaid((side) => {
    const curve = compared[side].results.hazard;
    return curve && positive(curve.pga_g, curve.annual_rate);
  });
  const often = { title: "Annual frequency", log: true, ticks: "power", format: formatRate } as const;
  return (
    <>
      {recovery && (
        <Chart
          title="Mean performance"
          x={{ title: "Days after the event" }}
          y={{ title: "Performance", percent: true, format: formatPercent }}
          series={recovery}
        />
      )}
      {loss && currency && (
        <Chart
          title="How often one event costs more"
          x={{ title: `Loss (${currency})`, log: true, ticks: "money", format: moneyIn(currency) }}
          y={often}
          series={loss}
        />
      )}
      {deaths && (
        <Chart
          title="Accidents with N or more deaths"
          x={{ title: "Deaths, N", log: true }}
          y={harm?.after.isAnnual ? often : { ...often, title: "Chance" }}
          series={deaths}
        />
      )}
      {hazard && inputs.some(({ field }) => /^(trigger|plant\.origin)/.test(field)) && (
        <Chart title="Hazard curve" x={{ title: "PGA (g)", log: true }} y={often} series={hazard} />
      )}
    </>
  );
}
