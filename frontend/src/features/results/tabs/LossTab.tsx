import type { Results, Schema } from "../../../api/types";
import { Chart, type Axis, type Series } from "../../../charts";
import { Exceedance } from "../../../domain/results/Exceedance";
import { ranked, shareOf } from "../../../domain/results/figures";
import { Measured } from "../../../domain/results/Measured";
import { COLOURS } from "../../../domain/results/palette";
import { occasionHeading } from "../../../domain/results/wording";
import { formatRange } from "../../../domain/runs/ranges";
import { Section, Table, type Column } from "../../../ui";
import { formatMoney, formatNumber } from "../../../ui/format";
import type { TabProps } from "../common/view";
import { againstPga, chanceAbove, sharesByRange } from "./distributions";
import { PERCENTILES_HINT, SpreadTable } from "./SpreadTable";

const MOST_BARS = 12;

const PARTS: [key: keyof Schema<"Loss">, label: string][] = [
  ["direct", "Repair and rebuilding"],
  ["interruption", "Business interruption"],
  ["product", "Lost contents"],
  ["total", "Total, ground-up"],
  ["domino", "of which through domino effects"],
  ["gross", "of which the policy pays (gross)"],
];

function Parts({ results: { loss, annual, currency, hazard }, study: { plant } }: Pick<TabProps, "results" | "study">) {
  // A part without a price is unknown, and must not read as no loss.
  const isUnpriced: Partial<Record<keyof Schema<"Loss">, boolean>> = {
    interruption: !plant.margin_per_day && !plant.flows?.some(({ price }) => price),
    product: !plant.equipment.some(({ price_per_m3 }) => price_per_m3),
  };
  const isUncounted = (key: keyof Schema<"Loss">) => isUnpriced[key] && loss[key]?.mean === 0;
  type Row = (typeof PARTS)[number];
  const money = (amount: number, digits?: number) => formatMoney(amount, currency, digits);
  const columnsOf = (header: string, parts: Schema<"Loss">): Column<Row>[] => [
    {
      header,
      numeric: true,
      cell: ([key]) =>
        isUncounted(key) ? <span className="muted">not counted</span> : <Measured value={parts[key]!} format={money} />,
    },
    {
      header: "Share",
      numeric: true,
      cell: ([key]) => !isUncounted(key) && <span className="muted">{shareOf(parts[key]!, parts.total)}</span>,
    },
  ];
  const event = hazard ? `Strongest in ${formatNumber(hazard.exposure_years)} yr` : "Expected";
  return (
    <Table
      caption="Parts of the loss"
      rows={PARTS.filter(([key]) => loss[key])}
      rowKey={([key]) => key}
      columns={[
        { header: "Part", cell: ([key, label]) => (key === "total" ? <strong>{label}</strong> : label) },
        ...(annual ? columnsOf("AAL", annual.loss) : []),
        ...columnsOf(event, loss),
      ]}
    />
  );
}

function ByPga({ bands, moneyAxis }: { bands: Schema<"PgaBand">[]; moneyAxis: Axis }) {
  const x = bands.map(({ pga_g }) => pga_g);
  const part = (name: string, colour: string, pick: (band: Schema<"PgaBand">) => number | undefined): Series[] => {
    const y = bands.map((band) => pick(band) ?? 0);
    const saysMore = y.some((amount) => amount > 0) && bands.some((band, at) => y[at]! < 0.999 * band.loss.mean);
    return saysMore ? [{ kind: "line", name, x, y, colour, width: 1.5, dash: "dash" }] : [];
  };
  const ranges = sharesByRange(bands);
  return (
    <>
      <Chart
        title="Loss against PGA"
        hint="What one earthquake of a given strength costs, however rare it is."
        x={{ title: "PGA (g)", log: true }}
        y={moneyAxis}
        series={[
          ...againstPga(bands, ({ loss }) => loss, "Total", COLOURS.main),
          ...part("Repairs", COLOURS.second, ({ direct }) => direct.mean),
          ...part("Business interruption", COLOURS.interruption, ({ interruption }) => interruption.mean),
          ...part("Gross", COLOURS.gross, ({ gross }) => gross?.mean),
        ]}
      />
      <Chart
        title="Share of the annual loss by PGA"
        hint="How often each range of shaking comes, times what it costs."
        height={210}
        x={{ percent: true }}
        y={{ title: "PGA (g)" }}
        series={[
          { kind: "bars", name: "Share of the annual loss", x: ranges.shares, y: ranges.names, colour: COLOURS.direct },
        ]}
      />
    </>
  );
}

function ByItem({ results: { annual, equipment, loss } }: { results: Results }) {
  const items: Record<string, { loss: Schema<"Estimate"> }> = annual?.equipment ?? equipment;
  const total = (annual?.loss ?? loss).total.mean;
  const all = ranked(items, (item) => item.loss.mean);
  const top = all.slice(0, MOST_BARS);
  return (
    <Chart
      title={`Share of the ${annual ? "annual" : "expected"} loss by item`}
      hint={`Its repair, its contents and its part of the business interruption.${all.length > MOST_BARS ? ` The ${MOST_BARS} largest.` : ""}`}
      height={44 + 19 * top.length}
      x={{ percent: true }}
      y={{}}
      series={[
        {
          kind: "bars",
          name: "Share of the loss",
          colour: COLOURS.direct,
          y: top.map(([id]) => id),
          x: top.map(([, item]) => item.loss.mean / total),
          error: top.map(([, item]) => item.loss.se / total),
        },
      ]}
    />
  );
}

export function LossTab({ results, study }: TabProps) {
  const { loss, annual, by_pga, currency, uncertainty } = results;
  const money = (amount: number, digits?: number) => formatMoney(amount, currency, digits);
  const moneyAxis: Axis = { title: `Loss (${currency})`, ticks: "money", format: money };
  const parts = (
    <Section
      title={annual ? "Average annual loss (AAL)" : "Expected loss"}
      hint={
        (annual ? "The AAL is what a year costs on average, quiet years included. " : "") +
        (uncertainty
          ? `These are central figures: the total may lie anywhere from ${formatRange(uncertainty.annual_loss ?? uncertainty.loss, money)} (P5 to P95).`
          : "")
      }
    >
      <Parts results={results} study={study} />
    </Section>
  );
  if (loss.total.mean === 0) return parts;
  return (
    <>
      {parts}
      {annual && <Exceedance annual={annual} ranges={uncertainty} moneyAxis={moneyAxis} currency={currency} />}
      <Section title="Where the loss comes from">
        {by_pga && <ByPga bands={by_pga} moneyAxis={moneyAxis} />}
        <ByItem results={results} />
      </Section>
      <Section title="Spread of outcomes" hint={`${occasionHeading({ results, study })}. ${PERCENTILES_HINT}`}>
        <SpreadTable
          caption="Spread of the loss"
          rows={[{ label: "Loss", mean: loss.total, percentiles: loss.percentiles, format: money }]}
        />
        <Chart
          title="Distribution of the loss"
          height={200}
          x={moneyAxis}
          y={{ title: "Exceedance probability", percent: true }}
          series={[{ kind: "line", name: "Loss", ...chanceAbove(loss.histogram), step: true, colour: COLOURS.main }]}
        />
      </Section>
    </>
  );
}
