import { X } from "lucide-react";
import type { Schema } from "../../../api/types";
import { ranked, someOf } from "../../../domain/results/figures";
import { measuredColumn } from "../../../domain/results/Measured";
import { IconButton, Section, Table, textColumn, type Column } from "../../../ui";
import { formatPercent, formatRate } from "../../../ui/format";
import type { TabProps } from "../common/view";
import { PlayButton } from "./PlayButton";

type Group = Schema<"ChainGroup">;

const MOST_NAMED = 2;
const FARTHER = "Any bund beyond the 16 nearest";

/** Of the times that damage spreads from a group's start. */
const shareOf = ({ probability: whole }: Group, { mean, se }: Schema<"Estimate">) => ({
  mean: mean / whole.mean || 0,
  se: se / whole.mean || 0,
});

const likeliestOf = ({ takes }: Group) => ranked(takes, ({ mean }) => mean);

function mainlyTakes(group: Group): string {
  const names = likeliestOf(group).map(([name]) => name);
  const areMore = names.length > MOST_NAMED || group.farther.mean > 0;
  return [...names.slice(0, MOST_NAMED), ...(areMore ? ["…"] : [])].join(", ");
}

export function ChainGroups({ results: { annual }, groups, view }: TabProps & { groups: Group[] }) {
  const columns: Column<Group>[] = [
    textColumn("Starts in", ({ start }) => start),
    {
      ...measuredColumn("Spreads", ({ probability }: Group) => probability, formatPercent),
      hint: "The chance that what is damaged there damages or ignites another item",
    },
    ...(annual ? [measuredColumn("Annual frequency", ({ annual_rate }: Group) => annual_rate, formatRate)] : []),
    {
      ...measuredColumn(
        "Leaves the bund",
        ({ leaves }: Group) => (leaves.mean > 0 ? leaves : undefined),
        formatPercent,
      ),
      hint: "The chance that it reaches an item outside the bund. A dash: in no sample",
    },
    {
      header: "Mostly takes",
      cell: (group) => <span className="small">{mainlyTakes(group) || "–"}</span>,
      sortBy: mainlyTakes,
    },
  ];
  return (
    <Table
      caption="Chains by where they start"
      rows={groups}
      rowKey={({ start }) => start}
      columns={columns}
      first={20}
      selectedKey={view.group?.start}
      maxHeight={view.group && 220}
      onRowClick={({ start }) => view.change({ start, sample: undefined, item: undefined })}
    />
  );
}

export function OpenGroup({ results, group, view }: TabProps & { group: Group }) {
  const { start, farther, sample } = group;
  const rows = likeliestOf(group);
  if (farther.mean > 0) rows.push([FARTHER, farther]);
  const items = results.chain_groups!.bunds[start]!;
  const holds = items.length > 1 ? `It holds ${someOf(items, 8)}. ` : "";
  const actions = (
    <>
      <PlayButton sample={sample}>Play one</PlayButton>
      <IconButton label="Close the chains" icon={X} onClick={() => view.change({ start: undefined })} />
    </>
  );
  const hint =
    rows.length > 0 ? `One chain may take several bunds, so these do not add up.` : "In no sample did they leave it.";
  return (
    <Section title={`Chains from ${start}`} hint={holds + hint} actions={actions}>
      {rows.length > 0 && (
        <Table<(typeof rows)[number]>
          caption={`Bunds taken from ${start}`}
          rows={rows}
          rowKey={([name]) => name}
          columns={[
            textColumn("Reaches an item of", ([name]) => name),
            measuredColumn("Chance", ([, chance]) => chance, formatPercent),
            measuredColumn("Of the times it spreads", ([, chance]) => shareOf(group, chance), formatPercent),
          ]}
        />
      )}
    </Section>
  );
}
