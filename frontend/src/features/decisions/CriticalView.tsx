import { useMemo, useState } from "react";
import { api, unwrap } from "../../api/client";
import type { Schema } from "../../api/types";
import { usePlant } from "../../domain/draft/PlantContext";
import { Warnings } from "../../domain/results/Warnings";
import { Legend, PlantMap, RampLegend } from "../../map";
import { Disclosure, Loading, Section, Segmented, Table, type Column } from "../../ui";
import { HEAT, MAP_COLOURS, rampColour } from "../../ui/colours";
import { count, formatRate } from "../../ui/format";
import { Workspace } from "../../ui/Workspace";
import {
  Figure,
  formatIndexChange,
  lossAvoidedWords,
  moneyIn,
  perWords,
  SamplingNote,
  type Format,
} from "./common/figures";
import { JobBar, Outdated } from "./common/JobBar";
import { useJob } from "./common/useJob";

type Ranking = Schema<"Criticality">;
type Item = Schema<"CriticalItem">;
type Gain = "loss" | "resilience" | "deaths";

const ROLES: Record<Item["role"], { label: string; colour: string }> = {
  starts: { label: "Starts fires", colour: "#d55e00" },
  passes_on: { label: "Passes them on", colour: "#56b4e9" },
  both: { label: "Does both", colour: "#7b3f86" },
  neither: { label: "Rarely either", colour: MAP_COLOURS.tank },
};

function gainsOf(ranking: Ranking): { value: Gain; label: string; header: string; format: Format }[] {
  const per = perWords(ranking);
  const deaths = { value: "deaths", label: "Lives", header: `Lives saved ${per}`, format: formatRate } as const;
  return [
    { value: "loss", label: "Loss", header: lossAvoidedWords(ranking), format: moneyIn(ranking.currency) },
    { value: "resilience", label: "Resilience", header: "Resilience gained", format: formatIndexChange },
    ...(ranking.base.deaths ? [deaths] : []),
  ];
}

function Role({ role }: Pick<Item, "role">) {
  return (
    <span className="role">
      <i style={{ background: ROLES[role].colour }} />
      {ROLES[role].label}
    </span>
  );
}

function ItemCard({ item, per }: { item: Item; per: string }) {
  return (
    <div className="stack small">
      <strong>{item.id}</strong>
      <span>
        Ignited by the trigger itself: {formatRate(item.first_fires.mean)} {per}
        <br />
        Items wrecked in chains that it starts: {formatRate(item.starts.mean)} {per}
        <br />
        Items wrecked in chains that it passes on: {formatRate(item.passes_on.mean)} {per}
      </span>
    </div>
  );
}

export function CriticalView() {
  const { study, assumptions } = usePlant();
  const job = useJob("criticalities", {
    submit: (plant_id) => unwrap(api.POST("/api/v1/criticalities", { body: { plant_id } })),
    fetchResult: (path) => unwrap(api.GET("/api/v1/criticalities/{job_id}/results", { params: { path } })),
  });
  const ranking = job.result;
  const [wanted, setWanted] = useState<Gain | "role">("loss");
  const [selected, setSelected] = useState<string>();
  const gains = ranking ? gainsOf(ranking) : [];
  const gain = gains.find(({ value }) => value === wanted);
  const key = gain?.value;

  const { rows, most, colours } = useMemo(() => {
    const size = (item: Item) => (key ? (item.gain[key]?.mean ?? 0) : item.starts.mean + item.passes_on.mean);
    const rows = (ranking?.equipment ?? []).toSorted((a, b) => size(b) - size(a));
    const most = rows[0] ? size(rows[0]) : 0;
    const colourOf = (item: Item) => (key ? rampColour(HEAT, size(item) / most) : ROLES[item.role].colour);
    return { rows, most, colours: Object.fromEntries(rows.map((item) => [item.id, colourOf(item)])) };
  }, [ranking, key]);

  const columns: Column<Item>[] = [
    { header: "Item", sortBy: (item) => item.id, cell: (item) => <strong className="unbroken">{item.id}</strong> },
    ...gains.map(({ value, header, format }) => ({
      header,
      numeric: true,
      sortBy: (item: Item) => item.gain[value]?.mean,
      cell: (item: Item) => <Figure estimate={item.gain[value]} format={format} />,
    })),
    {
      header: "Part in the spread",
      sortBy: (item) => ROLES[item.role].label,
      cell: (item) => <Role role={item.role} />,
    },
  ];
  const panel = (
    <>
      <Section
        title="Critical equipment"
        hint="What would be gained if one item could not fail, by shaking, heat or blast. The gains do not add up, for items share their fires and their repair crews."
      />
      {job.isLoading && <Loading />}
      {ranking && (
        <>
          <Outdated job={job.shown} />
          <Segmented
            label="Rank by"
            options={[...gains, { value: "role" as const, label: "Spread of fire" }]}
            value={key ?? "role"}
            onChange={setWanted}
          />
          <Table
            caption="Items, most critical first"
            columns={columns}
            rows={rows}
            rowKey={(item) => item.id}
            selectedKey={selected}
            onRowClick={(item) => setSelected(item.id)}
          />
          <SamplingNote answer={ranking} />
          {ranking.warnings.length > 0 && (
            <Disclosure title={count(ranking.warnings.length, "warning")}>
              <Warnings warnings={ranking.warnings} />
            </Disclosure>
          )}
        </>
      )}
    </>
  );
  const legend = gain ? (
    <RampLegend title={gain.header} ramp={HEAT} labels={["0", gain.format(most)]} />
  ) : (
    <Legend title="Part in the spread" items={Object.values(ROLES).map((role) => ({ ...role, shape: "circle" }))} />
  );
  const tooltip = (id: string) => {
    const item = rows.find((row) => row.id === id);
    return item && ranking ? <ItemCard item={item} per={perWords(ranking)} /> : id;
  };
  return (
    <Workspace
      wide
      panel={panel}
      footer={<JobBar job={job} label="Rank the equipment" onStart={() => job.start(undefined)} />}
      map={
        <PlantMap
          label="Map of critical equipment"
          plant={study.plant}
          assumptions={assumptions}
          colours={colours}
          selected={selected ? [selected] : []}
          onClick={({ id }) => setSelected(id)}
          tooltip={tooltip}
          legend={ranking && legend}
        />
      }
    />
  );
}
