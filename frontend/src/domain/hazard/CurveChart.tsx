import { Chart, type Series } from "../../charts";
import { FieldNote, Stat } from "../../ui";
import { CATEGORIES, MAP_COLOURS } from "../../ui/colours";
import { count, formatNumber, formatPercent, formatQuantity, formatRate } from "../../ui/format";
import type { HazardTrigger, Preview } from "./queries";

const MOST_SOURCES = 4;
const LEAST_SHARE = 0.001;
const LEAST_RATE = 1e-6;
const SMALL_CHART_YEARS = [72, 475, 2475];
const TALL_PIXELS = 300;
const LABEL_ROOM = 1.8; // right of the curve, for the labels of the return periods
const HEADLINE_YEARS = [475, 2475];

interface CurveChartProps {
  preview: Preview;
  trigger: HazardTrigger;
  height?: number;
}

export function CurveChart({ preview, trigger, height = 240 }: CurveChartProps) {
  const { pga_g, annual_rate, sources, return_periods } = preview;
  const highest = annual_rate[0];
  if (!highest) return <p className="muted">Nothing shakes this place: the hazard is zero at every level.</p>;
  const least = annual_rate.findLast((rate) => rate > 0)!;
  const lowest = trigger.kind === "faults" ? Math.max(least, Math.min(LEAST_RATE, highest / 1000)) : least;
  const extendedFrom = (trigger.kind === "hazard_curve" && trigger.extended_from_g) || Infinity;

  function line(name: string, rates: number[], keep: (level: number) => boolean = () => true) {
    const shown = (_: number, at: number) =>
      rates[at]! > 0 && (rates[at - 1] ?? highest!) >= lowest && keep(pga_g[at]!);
    return { kind: "line", name, x: pga_g.filter(shown), y: rates.filter(shown) } as const;
  }

  const reached = return_periods.flatMap(({ years, pga_g: level }) =>
    level === null || (height < TALL_PIXELS && !SMALL_CHART_YEARS.includes(years)) ? [] : [{ years, level }],
  );
  const levels = line("", annual_rate).x;
  const ink = { colour: MAP_COLOURS.ink, width: 2.5 };
  const series: Series[] = [
    {
      ...line(sources.length > 0 ? "All sources" : "Curve", annual_rate, (level) => level <= extendedFrom),
      ...ink,
      markers: sources.length === 0,
    },
    ...(extendedFrom < pga_g.at(-1)!
      ? [{ ...line("Extrapolated", annual_rate, (level) => level >= extendedFrom), ...ink, dash: "dash" } as const]
      : []),
    ...sources
      .filter(({ hazard_share }) => sources.length > 1 && hazard_share >= LEAST_SHARE)
      .slice(0, MOST_SOURCES)
      .map((source, at) => ({ ...line(source.id, source.annual_rate), colour: CATEGORIES[at + 1], width: 1.5 })),
    {
      kind: "points",
      name: "Return periods",
      colour: MAP_COLOURS.selected,
      x: reached.map(({ level }) => level),
      y: reached.map(({ years }) => 1 / years),
      labels: reached.map(({ years }) => count(years, "year")),
    },
  ];
  return (
    <Chart
      title="Hazard curve"
      hint="How many times a year each peak ground acceleration (PGA) is exceeded."
      height={height}
      x={{ title: "PGA (g)", log: true, range: [levels[0]! / 1.1, LABEL_ROOM * levels.at(-1)!] }}
      y={{
        title: "Annual frequency of exceedance",
        log: true,
        ticks: "power",
        format: formatRate,
        range: [lowest / 2, 2 * highest],
      }}
      guides={reached.map(({ years }) => ({ y: 1 / years, label: count(years, "year") }))}
      series={series}
    />
  );
}

export function HeadlineShaking({ preview }: { preview: Preview }) {
  const ground = preview.assumptions.find(({ field }) => field === "trigger.vs30_m_s");
  return (
    <div className="field">
      {" "}
      <div className="grid-2">
        {preview.return_periods
          .filter(({ years }) => HEADLINE_YEARS.includes(years))
          .map(({ years, pga_g }) => (
            <Stat
              key={years}
              label={`PGA, ${formatNumber(years)}-year return period`}
              value={formatNumber(pga_g, 2)}
              unit={pga_g === null ? undefined : "g"}
              detail={pga_g === null ? "Beyond the curve" : `${formatPercent(-Math.expm1(-50 / years))} in 50 years`}
            />
          ))}
      </div>
      {ground && (
        <FieldNote
          hint={`On assumed rock, with a Vs30 of ${formatQuantity(Number(ground.value), "m/s of ground")}. Soft ground often shakes harder.`}
        />
      )}
    </div>
  );
}
