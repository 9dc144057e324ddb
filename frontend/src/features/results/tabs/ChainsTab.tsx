import { X } from "lucide-react";
import { useState } from "react";
import { useParams } from "react-router";
import type { Results, Schema } from "../../../api/types";
import { ChainLabel, hasDamage } from "../../../domain/results/ChainLabel";
import { isRough } from "../../../domain/results/figures";
import { measuredColumn } from "../../../domain/results/Measured";
import { useReplay } from "../../../domain/results/queries";
import { RepairSchedule } from "../../../domain/results/RepairSchedule";
import { SampleFacts } from "../../../domain/results/SampleFacts";
import { occasionHeading } from "../../../domain/results/wording";
import { Empty, Failed, IconButton, Loading, Section, Segmented, Table, type Column } from "../../../ui";
import { formatPercent, formatRate } from "../../../ui/format";
import type { TabProps } from "../common/view";
import { ChainGroups, OpenGroup } from "./ChainGroups";
import { PlayButton } from "./PlayButton";

type Chain = Schema<"Chain">;
type List = "groups" | "chains" | "domino" | "direct";

const BY_START = { value: "groups", label: "By start" } as const;

const LISTS: { value: List; label: string; pick: (results: Results) => Chain[] }[] = [
  { value: "chains", label: "Whole accidents", pick: ({ scenarios }) => scenarios },
  {
    value: "domino",
    label: "With domino effects",
    pick: ({ domino_scenarios }) => domino_scenarios ?? [],
  },
  { value: "direct", label: "Direct damage sets", pick: ({ direct_damage_sets }) => direct_damage_sets },
];

function OpenChain({ sample, results, onClose }: { sample: number; results: Results; onClose: () => void }) {
  const { runId = "" } = useParams();
  const { data: timeline, error, refetch } = useReplay(runId, sample);
  const actions = (
    <>
      <PlayButton sample={sample}>Play on the timeline</PlayButton>
      <IconButton label="Close the chain" icon={X} onClick={onClose} />
    </>
  );
  return (
    <Section title="One accident of this kind" actions={actions}>
      {error ? <Failed error={error} retry={refetch} /> : !timeline && <Loading />}
      {timeline && (
        <>
          <p className="chain-name small">{timeline.chain}</p>
          <SampleFacts timeline={timeline} currency={results.currency} />
          <RepairSchedule repairs={timeline.repairs} currency={results.currency} />
        </>
      )}
    </Section>
  );
}

function Chains({ results, view, rows }: TabProps & { rows: Chain[] }) {
  const columns: Column<Chain>[] = [
    {
      header: "Damaged items",
      cell: (chain) => <ChainLabel chain={chain} />,
      sortBy: ({ levels }) => levels.flat().join(" "),
    },
    measuredColumn("Chance", ({ probability }) => probability, formatPercent),
  ];
  if (results.annual) {
    columns.push(
      measuredColumn("Annual frequency", (chain) => (hasDamage(chain) ? chain.annual_rate : null), formatRate),
    );
  }
  return (
    <Table
      caption="Likely chains"
      rows={rows}
      rowKey={({ sample }) => sample}
      columns={columns}
      selectedKey={view.sample}
      maxHeight={view.sample === undefined ? undefined : 220}
      onRowClick={({ sample }) => view.change({ sample, start: undefined, item: undefined })}
    />
  );
}

export function ChainsTab(props: TabProps) {
  const { results, view } = props;
  const groups = results.chain_groups?.groups ?? [];
  const isGrouped = groups.length > 0;
  const [list, setList] = useState<List>(isGrouped && view.sample === undefined ? "groups" : "chains");
  if (!results.scenarios.some(hasDamage)) {
    return (
      <Empty title="No chain of damage">
        No sample had any damage. Stronger shaking or more samples may find some.
      </Empty>
    );
  }
  // Among a large plant's countless accidents, one that came up once is no likelier than those that did not.
  const isWorthListing = ({ probability }: Chain) => !isGrouped || !isRough(probability);
  const lists = LISTS.map((each) => ({ ...each, rows: each.pick(results).filter(isWorthListing) })).filter(({ rows }) =>
    rows.some(hasDamage),
  );
  const rows = lists.find(({ value }) => value === list)?.rows;
  const options = [...(isGrouped ? [BY_START] : []), ...lists];
  const covered = rows?.reduce((sum, { probability }) => sum + probability.mean, 0);
  const hint =
    covered === undefined
      ? ": the chance that damage spreads from each bund (dike), or from an item that shares none. One accident may start in several, so the rows do not add up."
      : `; those listed have a chance of ${formatPercent(Math.min(1, covered))} together.`;
  return (
    <>
      <Section
        title={rows ? "The likeliest chains of damage" : "Where chains of damage start"}
        hint={`${occasionHeading(props)}${hint} A click opens one on the map.`}
      >
        {results.links && options.length > 1 && (
          <Segmented label="Which chains" options={options} value={rows ? list : "groups"} onChange={setList} />
        )}
        {rows ? <Chains {...props} rows={rows} /> : <ChainGroups {...props} groups={groups} />}
        {(rows ?? groups).some(({ probability }) => isRough(probability)) && (
          <p className="muted small">
            ≈ rests on so few samples that its rank is largely chance. More samples sharpen it.
          </p>
        )}
      </Section>
      {view.group && <OpenGroup {...props} group={view.group} />}
      {view.sample !== undefined && (
        <OpenChain sample={view.sample} results={results} onClose={() => view.change({ sample: undefined })} />
      )}
    </>
  );
}
