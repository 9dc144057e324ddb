import type { Schema } from "../../../api/types";
import { Chart, type Series } from "../../../charts";
import { formatPga, ranked } from "../../../domain/results/figures";
import { COLOURS } from "../../../domain/results/palette";
import { ShortTable } from "../../../domain/results/ShortTable";
import { checkedFor } from "../../../domain/results/tanks";
import { numberColumn, Section, Stat, Table, textColumn } from "../../../ui";
import { CATEGORIES } from "../../../ui/colours";
import { count, formatNumber, formatPercent, formatRate } from "../../../ui/format";
import type { TabProps } from "../common/view";

type Hazard = Schema<"Hazard">;

const RETURN_YEARS = [100, 475, 2475, 10_000];
const MOST_CURVES = 5;
const LEAST_RATE = 1e-6;

/** Straight in log-log between the curve's points. Undefined beyond its ends. */
export function pgaAt(
  { pga_g, annual_rate }: Pick<Hazard, "pga_g" | "annual_rate">,
  years: number,
): number | undefined {
  const next = annual_rate.findIndex((rate, at) => at > 0 && rate <= 1 / years && rate < annual_rate[at - 1]!);
  const [before, after] = [annual_rate[next - 1], annual_rate[next]];
  if (!before || !after || before < 1 / years) return;
  const along = Math.log(before * years) / Math.log(before / after);
  return pga_g[next - 1]! * (pga_g[next]! / pga_g[next - 1]!) ** along;
}

function Curve({ hazard }: { hazard: Hazard }) {
  const highest = hazard.annual_rate[0] ?? 0;
  if (highest === 0) return <p className="muted">Nothing shakes the plant: the hazard is zero at every level.</p>;
  const lowest = Math.max(Math.min(LEAST_RATE, highest / 100), hazard.annual_rate.findLast((rate) => rate > 0)! / 2);
  const line = (name: string, rates: number[], colour: string, width: number): Series => {
    const kept = rates.filter((rate, at) => rate > 0 && (at === 0 || rates[at - 1]! >= lowest));
    return { kind: "line", name, x: hazard.pga_g.slice(0, kept.length), y: kept, colour, width };
  };
  const sources = ranked(hazard.sources ?? {}, ({ hazard_share }) => hazard_share).slice(0, MOST_CURVES);
  const marked = RETURN_YEARS.filter((years) => 1 / years > lowest && 1 / years < highest);
  return (
    <Chart
      title="Hazard curve"
      hint="How many times a year each peak ground acceleration (PGA) is exceeded at the plant."
      height={300}
      x={{ title: "PGA (g)", log: true }}
      y={{
        title: "Annual frequency of exceedance",
        log: true,
        ticks: "power",
        format: formatRate,
        range: [lowest, 2 * highest],
      }}
      guides={marked.map((years) => ({ y: 1 / years, label: count(years, "year") }))}
      series={[
        line("All sources", hazard.annual_rate, sources.length > 0 ? COLOURS.second : COLOURS.main, 2.5),
        ...sources.map(([name, source], at) => line(name, source.annual_rate, CATEGORIES[at]!, 1.5)),
      ]}
    />
  );
}

function OneEarthquake({ shaking: { median_pga_g, sigma_ln } }: { shaking: Schema<"Shaking"> }) {
  return (
    <Section
      title="Shaking at the plant"
      hint="The ground-motion model gives a median and a lognormal scatter, from which each sample draws."
    >
      <div className="figures">
        <Stat label="Median PGA" value={formatPga(median_pga_g)} />
        <Stat label="One σ weaker" value={formatPga(median_pga_g / Math.exp(sigma_ln))} />
        <Stat
          label="One σ stronger"
          value={formatPga(median_pga_g * Math.exp(sigma_ln))}
          detail={`σ of ln PGA: ${formatNumber(sigma_ln, 2)}`}
        />
      </div>
    </Section>
  );
}

function Spectrum({ shaking }: { shaking: Schema<"CheckedShaking"> }) {
  return (
    <Chart
      title="Response spectrum"
      hint={`${checkedFor(shaking)}, at 5 % damping and before any basin factor.`}
      height={240}
      x={{ title: "Period (s)", log: true }}
      y={{ title: "Spectral acceleration (g)", log: true }}
      series={[{ kind: "line", name: "Spectrum", x: shaking.period_s, y: shaking.sa_g, colour: COLOURS.main }]}
    />
  );
}

export function HazardTab({ results: { hazard, shaking, checked_shaking } }: TabProps) {
  return (
    <>
      {hazard && <OverYears hazard={hazard} />}
      {shaking && <OneEarthquake shaking={shaking} />}
      {checked_shaking && <Spectrum shaking={checked_shaking} />}
    </>
  );
}

function OverYears({ hazard }: { hazard: Hazard }) {
  const reached = RETURN_YEARS.filter((years) => pgaAt(hazard, years) !== undefined);
  return (
    <>
      <Curve hazard={hazard} />
      {reached.length > 0 && (
        <Table
          caption="Shaking at return periods"
          rows={reached}
          rowKey={(years) => years}
          columns={[
            { header: "Return period", cell: (years) => count(years, "year") },
            {
              header: `Chance in ${count(hazard.exposure_years, "year")}`,
              numeric: true,
              cell: (years) => formatPercent(-Math.expm1(-hazard.exposure_years / years)),
            },
            { header: "PGA", numeric: true, cell: (years) => formatPga(pgaAt(hazard, years)!) },
          ]}
        />
      )}
      {hazard.sources && (
        <Section title="Each source's share">
          <ShortTable<[string, Schema<"SourceShare">]>
            caption="Share of each source"
            rows={ranked(hazard.sources, ({ loss_share }) => loss_share)}
            rowKey={([name]) => name}
            columns={[
              textColumn("Source", ([name]) => name),
              numberColumn(
                `Of the hazard at ${formatPga(hazard.share_pga_g ?? 0)}`,
                ([, source]) => source.hazard_share,
                formatPercent,
              ),
              numberColumn("Of the annual loss", ([, source]) => source.loss_share, formatPercent),
            ]}
          />
        </Section>
      )}
    </>
  );
}
