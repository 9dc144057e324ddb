import type { Schema } from "../../api/types";
import { Chart } from "../../charts";
import { Disclosure, numberColumn, Table, textColumn } from "../../ui";
import { formatDays, formatMoney, formatNumber } from "../../ui/format";
import { COLOURS } from "./palette";

type Repair = Schema<"Repair">;

const MOST_BARS = 40;

export function RepairSchedule({ repairs, currency }: { repairs: Repair[]; currency: string }) {
  if (repairs.length === 0) return null;
  const drawn = repairs.slice(0, MOST_BARS);
  const bars = (name: string, colour: string, rebuilt: boolean) => ({
    kind: "bars" as const,
    name,
    colour,
    y: drawn.map(({ item }) => item),
    x: drawn.map((repair) => (repair.rebuilt === rebuilt ? repair.end_day - repair.start_day : 0)),
    base: drawn.map(({ start_day }) => start_day),
  });
  return (
    <>
      <Chart
        title="Repair schedule"
        hint={repairs.length > MOST_BARS && `The first ${MOST_BARS} of ${repairs.length} jobs.`}
        height={64 + 20 * drawn.length}
        x={{ title: "Days", format: formatDays }}
        y={{}}
        series={[bars("Repaired", COLOURS.direct, false), bars("Rebuilt", COLOURS.domino, true)]}
      />
      <Disclosure title="Days, crews and costs">
        <Table<Repair>
          caption="Repair schedule"
          rows={repairs}
          rowKey={({ item }) => item}
          columns={[
            textColumn("Item", ({ item }) => item),
            numberColumn("Crew", ({ crew }) => crew, formatNumber),
            numberColumn(
              "From day",
              ({ start_day }) => start_day,
              (day) => formatNumber(day, 2),
            ),
            numberColumn(
              "To day",
              ({ end_day }) => end_day,
              (day) => formatNumber(day, 2),
            ),
            numberColumn(
              "Cost",
              ({ cost }) => cost,
              (cost) => formatMoney(cost, currency),
            ),
          ]}
        />
      </Disclosure>
    </>
  );
}
