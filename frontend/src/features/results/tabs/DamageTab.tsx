import type { Results, Schema } from "../../../api/types";
import { Chart } from "../../../charts";
import { formatMass, formatMinutes, ranked } from "../../../domain/results/figures";
import { measuredColumn } from "../../../domain/results/Measured";
import { COLOURS } from "../../../domain/results/palette";
import { ShortTable } from "../../../domain/results/ShortTable";
import { occasionHeading, triggerNoun } from "../../../domain/results/wording";
import { Section, Table, textColumn, type Column } from "../../../ui";
import { formatPercent, formatRate } from "../../../ui/format";
import type { TabProps } from "../common/view";
import { TankTables } from "./TankTables";

type Row = [id: string, item: Schema<"ItemResults">];

const MOST_BARS = 25;
const MOST_CURVES = 6;

function itemColumns({ equipment, annual }: Results): Column<Row>[] {
  const items = Object.values(equipment);
  const chances = { damaged: "Damage", direct: "Direct", domino: "Domino", fire: "Fire", explosion: "Explosion" };
  const columns: Column<Row>[] = [textColumn("Item", ([id]) => id)];
  for (const [key, header] of Object.entries(chances) as [keyof typeof chances, string][]) {
    if (key !== "damaged" && items.every((item) => item[key].mean === 0)) continue;
    columns.push(measuredColumn(header, ([, item]) => item[key], formatPercent));
  }
  if (annual) {
    const column = measuredColumn<Row>("Annual frequency", ([id]) => annual.equipment[id]!.damaged, formatRate);
    columns.push({ ...column, hint: "How many times a year it is damaged." });
  }
  return columns;
}

const ALIKE = 0.05;
const SETTLED = 0.98;
const LEAST_MINUTES = 30;
const LONGEST_EVEN_MIN = 120;
const TIME_MARKS = [1, 10, 60, 360, 1440, 10080].map((value) => ({ value, label: formatMinutes(value) }));

/** Curves that would lie on one another are drawn once. Those that the fire most often spreads to come first. */
function distinctCurves({ probability }: Schema<"FireByMinute">, chosen: string | undefined) {
  const curves = ranked(probability, (chances) => chances.at(-1)! - chances[0]!);
  const tolerance = ALIKE * Math.max(0, ...curves.map(([, chances]) => chances.at(-1)!));
  const groups: { ids: string[]; y: number[] }[] = [];
  for (const [id, y] of curves.filter(([id]) => id !== chosen)) {
    const alike = groups.find((group) => group.y.every((chance, at) => Math.abs(chance - y[at]!) <= tolerance));
    if (alike) alike.ids.push(id);
    else if (groups.length < MOST_CURVES) groups.push({ ids: [id], y });
  }
  return [...groups, ...curves.filter(([id]) => id === chosen).map(([id, y]) => ({ ids: [id], y }))];
}

function FireByMinute({ fires, chosen }: { fires: Schema<"FireByMinute">; chosen: string | undefined }) {
  const curves = distinctCurves(fires, chosen);
  if (curves.length === 0) return null;
  // A rare fire after a week must not squeeze the hours in which nearly all catch.
  const settled = curves.map(({ y }) => y.findIndex((chance) => chance - y[0]! >= SETTLED * (y.at(-1)! - y[0]!)));
  const minutes = fires.minutes.filter((minute, at) => minute <= LEAST_MINUTES || at <= Math.max(...settled));
  // Tanks in one bund catch within minutes and others within days: only a logarithmic axis shows both.
  const isLong = minutes.at(-1)! > LONGEST_EVEN_MIN;
  return (
    <Chart
      title="Fire over time"
      hint="The items that fire most often spreads to. Click any other on the map to add its curve."
      x={{ title: isLong ? "Time" : "Minutes", log: isLong, marks: TIME_MARKS, format: formatMinutes }}
      y={{ title: "Chance of having ignited", percent: true }}
      series={curves.map(({ ids: [id, ...others], y }) => ({
        kind: "line",
        name: others.length > 0 ? `${id} (${others.length} more alike)` : id!,
        x: minutes,
        legend: true,
        y: y.slice(0, minutes.length),
        width: id === chosen ? 3.5 : 1.75,
      }))}
    />
  );
}

function Releases({ levels }: { levels: Schema<"LevelRelease">[] }) {
  const columns: Column<Schema<"LevelRelease">>[] = [
    { header: "Level", cell: ({ level }) => (level === 0 ? "Direct damage" : `Domino level ${level}`) },
    measuredColumn("Expected", ({ mass_kg }) => mass_kg, formatMass),
  ];
  if (levels[0]?.annual_mass_kg) {
    columns.push(measuredColumn("In a year", (row) => row.annual_mass_kg, formatMass));
  }
  return (
    <Section
      title="Loss of containment"
      hint="The mass released, by the level at which the item was damaged. The last row holds any later levels too."
    >
      <Table caption="Mass released by level" rows={levels} rowKey={({ level }) => level} columns={columns} />
    </Section>
  );
}

export function DamageTab({ view, ...outcome }: TabProps) {
  const { results, study } = outcome;
  const rows = ranked(results.equipment, ({ damaged }) => damaged.mean);
  const top = rows.slice(0, MOST_BARS);
  const bars = (key: "direct" | "domino", name: string) => ({
    kind: "bars" as const,
    name,
    colour: COLOURS[key],
    y: top.map(([id]) => id),
    x: top.map(([, item]) => item[key].mean),
  });
  const direct = bars("direct", `By ${triggerNoun(study.trigger)}`);
  return (
    <>
      <Chart
        title="Damage by item"
        hint={`${occasionHeading(outcome)}.${rows.length > MOST_BARS ? ` The ${MOST_BARS} most exposed.` : ""}`}
        height={60 + 17 * top.length}
        x={{ title: "Chance of damage", percent: true }}
        y={{}}
        series={results.links ? [direct, bars("domino", "By domino effects only")] : [direct]}
      />
      {results.fire_by_minute && <FireByMinute fires={results.fire_by_minute} chosen={view.item} />}
      <Section
        title="Each item"
        hint={`${occasionHeading(outcome)}: the chance of each outcome. A click shows the item on the map.`}
      >
        <ShortTable
          caption="Chances for each item"
          rows={rows}
          rowKey={([id]) => id}
          columns={itemColumns(results)}
          selectedKey={view.item}
          onRowClick={([item]) => view.change({ item })}
        />
      </Section>
      <TankTables {...outcome} view={view} />
      {results.by_pga && (
        <Chart
          title="Damage against PGA"
          hint="The chance that one earthquake of a given strength damages anything."
          height={200}
          x={{ title: "PGA (g)", log: true }}
          y={{ percent: true, range: [0, 1.02] }}
          series={[
            {
              kind: "line",
              name: "Chance of damage",
              x: results.by_pga.map(({ pga_g }) => pga_g),
              y: results.by_pga.map(({ no_damage }) => 1 - no_damage.mean),
              colour: COLOURS.main,
            },
          ]}
        />
      )}
      {results.release_by_level && <Releases levels={results.release_by_level} />}
    </>
  );
}
