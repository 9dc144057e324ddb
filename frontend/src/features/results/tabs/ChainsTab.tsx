import { Play, X } from "lucide-react";
import { useState } from "react";
import { useParams } from "react-router";
import type { Results, Schema } from "../../../api/types";
import { ChainLabel, hasDamage } from "../../../domain/results/ChainLabel";
import { isRough } from "../../../domain/results/figures";
import { Measured } from "../../../domain/results/Measured";
import { useReplay } from "../../../domain/results/queries";
import { RepairSchedule } from "../../../domain/results/RepairSchedule";
import { SampleFacts } from "../../../domain/results/SampleFacts";
import { occasionHeading } from "../../../domain/results/wording";
import { Empty, Failed, IconButton, LinkButton, Loading, Section, Segmented, Table, type Column } from "../../../ui";
import { formatPercent, formatRate } from "../../../ui/format";
import type { TabProps } from "../common/view";

type Chain = Schema<"Chain">;
type List = "chains" | "domino" | "direct";

const LISTS: { value: List; label: string; pick: (results: Results) => Chain[] }[] = [
  { value: "chains", label: "All", pick: ({ scenarios }) => scenarios },
  {
    value: "domino",
    label: "With domino effects",
    pick: ({ domino_scenarios }) => domino_scenarios ?? [],
  },
  { value: "direct", label: "Direct damage sets", pick: ({ direct_damage_sets }) => direct_damage_sets },
];

function OpenChain({ sample, results, onClose }: { sample: number; results: Results; onClose: () => void }) {
  const { runId = "", plantId } = useParams();
  const { data: timeline, error, refetch } = useReplay(runId, sample);
  const player = plantId ? `/plants/${plantId}/scenario?view=run&run=${runId}&` : `/runs/${runId}/scenario?`;
  const actions = (
    <>
      <LinkButton variant="primary" icon={Play} to={`${player}sample=${sample}`}>
        Play on the timeline
      </LinkButton>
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

export function ChainsTab({ view, ...outcome }: TabProps) {
  const { results } = outcome;
  const [list, setList] = useState<List>("chains");
  if (!results.scenarios.some(hasDamage)) {
    return (
      <Empty title="No chain of damage">
        No sample had any damage. Stronger shaking or more samples may find some.
      </Empty>
    );
  }
  const lists = LISTS.filter(({ pick }) => pick(results).length > 0);
  const rows = lists.find(({ value }) => value === list)!.pick(results);
  const covered = rows.reduce((sum, { probability }) => sum + probability.mean, 0);
  const columns: Column<Chain>[] = [
    { header: "Damaged items", cell: (chain) => <ChainLabel chain={chain} /> },
    {
      header: "Chance",
      numeric: true,
      cell: ({ probability }) => <Measured value={probability} format={formatPercent} />,
    },
  ];
  if (results.annual) {
    const cell = (chain: Chain) =>
      chain.annual_rate && hasDamage(chain) ? <Measured value={chain.annual_rate} format={formatRate} /> : "–";
    columns.push({ header: "Annual frequency", numeric: true, cell });
  }
  return (
    <>
      <Section
        title="The likeliest chains of damage"
        hint={`${occasionHeading(outcome)}; those listed have a chance of ${formatPercent(Math.min(1, covered))} together. A click opens one on the map.`}
      >
        {results.links && <Segmented label="Which chains" options={lists} value={list} onChange={setList} />}
        <Table
          caption="Likely chains"
          rows={rows}
          rowKey={({ sample }) => sample}
          columns={columns}
          selectedKey={view.sample}
          maxHeight={view.sample === undefined ? undefined : 220}
          onRowClick={({ sample }) => view.change({ sample, item: undefined })}
        />
        {rows.some(({ probability }) => isRough(probability)) && (
          <p className="muted small">
            ≈ rests on so few samples that its rank is largely chance. More samples sharpen it.
          </p>
        )}
      </Section>
      {view.sample !== undefined && (
        <OpenChain sample={view.sample} results={results} onClose={() => view.change({ sample: undefined })} />
      )}
    </>
  );
}
