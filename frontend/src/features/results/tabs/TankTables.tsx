import type { Schema } from "../../../api/types";
import { ranked } from "../../../domain/results/figures";
import { measuredColumn } from "../../../domain/results/Measured";
import { ShortTable } from "../../../domain/results/ShortTable";
import {
  anchorageVerdict,
  checkedFor,
  formatHeight,
  formatSeconds,
  stateLabel,
  statesReached,
  waveOverTop,
} from "../../../domain/results/tanks";
import { numberColumn, Section, textColumn, type Column } from "../../../ui";
import { formatNumber, formatPercent } from "../../../ui/format";
import type { TabProps } from "../common/view";

type Row = [id: string, item: Schema<"ItemResults">];

const ITEM = textColumn<Row>("Item", ([id]) => id);
const SLOSHING_STATES = ["overtopped", "roof_damaged", "roof_sunk"];

const stateColumn = (name: string) =>
  measuredColumn<Row>(
    stateLabel(name).replace(/ damage$/, ""),
    ([, item]) => item.damage_states?.[name],
    formatPercent,
  );

const CHECKS: Column<Row>[] = [
  ITEM,
  numberColumn("Period", ([, item]) => item.sloshing_period_s!, formatSeconds),
  {
    header: "Wave",
    sortBy: ([, item]) => item.sloshing_wave_m,
    numeric: true,
    cell: ([, item]) => {
      const wave = formatHeight(item.sloshing_wave_m!);
      return waveOverTop(item)! > 0 ? <strong>{wave}</strong> : wave;
    },
  },
  numberColumn("Freeboard", ([, item]) => item.freeboard_m!, formatHeight),
  {
    header: "Anchorage ratio",
    sortBy: ([, item]) => item.anchorage_ratio,
    cell: ([, item]) => `${formatNumber(item.anchorage_ratio, 2)}: ${anchorageVerdict(item.anchorage_ratio!)}`,
  },
];

/** What the earthquake itself does to each item. */
export function TankTables({ results, view }: TabProps) {
  const states = statesReached(results);
  const rows = ranked(results.equipment, ({ direct }) => direct.mean);
  const tanks = rows.filter(([, item]) => item.sloshing_period_s != null);
  const ofShell = states.filter((name) => tanks.length === 0 || !SLOSHING_STATES.includes(name));
  const ofTop = states.filter((name) => !ofShell.includes(name));
  const shared = {
    first: 5,
    rowKey: ([id]: Row) => id,
    selectedKey: view.item,
    onRowClick: ([item]: Row) => view.change({ item }),
  };
  return (
    <>
      {ofShell.length > 0 && (
        <Section title="Damage by shaking" hint="The chance that the shell or its supports end in each state.">
          <ShortTable
            {...shared}
            caption="Damage by shaking"
            rows={rows}
            columns={[ITEM, ...ofShell.map(stateColumn)]}
          />
        </Section>
      )}
      {ofTop.length > 0 && (
        <Section
          title="Damage by sloshing"
          hint="The chance that the liquid's wave leaves each tank in each state. Only a floating roof can be damaged or sunk."
        >
          <ShortTable
            {...shared}
            caption="Damage by sloshing"
            rows={tanks}
            columns={[ITEM, ...ofTop.map(stateColumn)]}
          />
        </Section>
      )}
      {results.checked_shaking && (
        <Section
          title="Checks of each tank"
          hint={`${checkedFor(results.checked_shaking)}. A tank with no stated fill is taken nearly full. A wave in bold passes the freeboard. The anchorage ratio is that of API 650, for a tank without anchors.`}
        >
          <ShortTable
            {...shared}
            caption="Checks of each tank"
            rows={tanks.toSorted(([, a], [, b]) => waveOverTop(b)! - waveOverTop(a)!)}
            columns={CHECKS}
          />
        </Section>
      )}
    </>
  );
}
