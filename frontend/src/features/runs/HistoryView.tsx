import { Link } from "react-router";
import { api, queryClient, unwrap } from "../../api/client";
import { isUnderWay, useMayRemove, useRuns } from "../../api/queries";
import type { Run } from "../../api/types";
import { usePlant } from "../../domain/draft/PlantContext";
import { RemoveForGood } from "../../domain/removing/RemoveForGood";
import { NoRuns } from "../../domain/runs/NoRuns";
import { formatRange } from "../../domain/runs/ranges";
import { isOutdated, resilienceText, triggerLabel } from "../../domain/runs/summary";
import { Badge, Failed, Loading, numberColumn, Table, textColumn, type Column, type Tone } from "../../ui";
import { formatDate, formatDays, formatMoney, formatNumber } from "../../ui/format";
import { Sheet } from "../../ui/Sheet";
import { CancelButton } from "./CancelButton";

const STATUSES: Record<Run["status"], [string, Tone]> = {
  queued: ["Waiting", "info"],
  running: ["Running", "info"],
  done: ["Done", "success"],
  failed: ["Failed", "danger"],
  cancelled: ["Cancelled", "neutral"],
};

function Status({ run }: { run: Run }) {
  const [label, tone] = STATUSES[run.status];
  return (
    <div className="row">
      <Badge tone={tone}>
        {label}
        {run.status === "running" && ` ${Math.floor(100 * run.progress)} %`}
      </Badge>
      {run.status === "done" && isOutdated(run) && (
        <Badge tone="warning">{run.plant_changed ? "Plant" : "Hazard"} changed since</Badge>
      )}
      {isUnderWay(run) && <CancelButton run={run} />}
    </div>
  );
}

function annualLoss({ annual_loss, annual_doubts, currency }: Run): string {
  const money = (amount: number) => formatMoney(Number(amount.toPrecision(2)), currency);
  if (!annual_loss) return "–";
  const [total, range] = [annual_loss.total, annual_doubts?.total_range];
  return `${money(total.mean)}${range ? ` (${formatRange(range, money)})` : ""}`;
}

const COLUMNS: Column<Run>[] = [
  { header: "Run", cell: ({ id, name }) => <Link to={id}>{name}</Link>, sortBy: ({ name }) => name },
  {
    header: "Started",
    sortBy: ({ created_at }) => Date.parse(created_at),
    cell: ({ created_at, created_by }) => `${formatDate(created_at)}${created_by ? ` by ${created_by}` : ""}`,
  },
  textColumn("Trigger", (run) => triggerLabel(run.trigger_kind)),
  { header: "Status", cell: (run) => <Status run={run} />, sortBy: (run) => STATUSES[run.status][0] },
  numberColumn("Samples", (run) => run.samples, formatNumber),
  {
    header: "Resilience index",
    sortBy: (run) => run.resilience?.mean,
    numeric: true,
    cell: (run) => (run.horizon_days ? `${resilienceText(run)} over ${formatDays(run.horizon_days)}` : "–"),
  },
  {
    header: "Average annual loss (P5 to P95)",
    numeric: true,
    cell: annualLoss,
    sortBy: (run) => run.annual_loss?.total.mean,
  },
];

async function removeRun({ id }: Run) {
  await unwrap(api.DELETE("/api/v1/runs/{run_id}", { params: { path: { run_id: id } } }));
  queryClient.removeQueries({ queryKey: ["runs", id] });
  await Promise.all(["runs", "plants"].map((kind) => queryClient.invalidateQueries({ queryKey: [kind, "list"] })));
}

const REMOVING: Column<Run> = {
  header: "Remove",
  cell: (run) => (
    <RemoveForGood name={run.name} remove={() => removeRun(run)}>
      The run of {formatDate(run.created_at)} goes, with its results. The plant’s figures then come from its newest
      remaining run.
    </RemoveForGood>
  ),
};

export default function HistoryView() {
  const { id } = usePlant();
  const { data: runs, error, refetch } = useRuns(id);
  const columns = useMayRemove() ? [...COLUMNS, REMOVING] : COLUMNS;
  if (!runs) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  if (runs.length === 0) return <NoRuns plantId={id} />;
  return (
    <Sheet
      title="History of runs"
      hint="Each run keeps the plant and settings as they were, so its results never change."
    >
      <Table caption="Runs, newest first" columns={columns} rows={runs} rowKey={(run) => run.id} />
    </Sheet>
  );
}
