import { useQuery } from "@tanstack/react-query";
import { Outlet, useParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { hasStatus } from "../../api/errors";
import { isUnderWay, useRun } from "../../api/queries";
import type { Run } from "../../api/types";
import { ProblemList } from "../../domain/draft/ProblemList";
import { triggerLabel } from "../../domain/runs/summary";
import { Empty, Failed, LinkButton, Loading, Notice, ProgressBar } from "../../ui";
import { count } from "../../ui/format";
import { NotFound } from "../../ui/Mishaps";
import { CancelButton } from "./CancelButton";
import "./runs.css";

/** Follows a run, and shows the routes below it once it is done. */
export default function RunFrame() {
  const { runId = "", plantId } = useParams();
  const { data: run, error, refetch } = useRun(runId);
  if (hasStatus(error, 404)) return <NotFound />;
  if (!run) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  if (run.status === "done") return <Outlet />;
  if (isUnderWay(run)) return <Progress run={run} error={error} />;

  const back = plantId && <LinkButton to={`/plants/${plantId}/setup`}>Back to the set-up</LinkButton>;
  if (run.status === "cancelled")
    return (
      <Empty title="This run was cancelled" action={back}>
        It has no results.
      </Empty>
    );
  const problems = run.error?.problems ?? [];
  return (
    <div className="state">
      <div className="run-card stack">
        <Notice tone="danger" title="This run failed">
          {plantId && problems.length > 0 ? <ProblemList problems={problems} most={20} /> : run.error?.message}
        </Notice>
        <div>{back}</div>
      </div>
    </div>
  );
}

function Progress({ run, error }: { run: Run; error: Error | null }) {
  const stage =
    run.status === "queued"
      ? "Waiting for its turn"
      : run.progress === 0
        ? "Working out heat, blast and hazard"
        : run.progress < 1
          ? "Simulating accidents"
          : "Summing up";
  return (
    <div className="state">
      <div className="card run-card stack">
        <div>
          <h2>{run.name}</h2>
          <p className="muted">
            {triggerLabel(run.trigger_kind)} · {count(run.samples, "sample")}
          </p>
        </div>
        <div className="spread">
          <span role="status">{stage}…</span>
          <strong className="numeric">{Math.floor(100 * run.progress)} %</strong>
        </div>
        <ProgressBar label="Progress of the run" value={run.progress} before="before the summing up" />
        {run.status === "running" && run.progress === 0 && (
          <p className="muted small">Just after installing, a run may wait half a minute for the engine to compile.</p>
        )}
        {error ? <Failed error={error} /> : run.status === "queued" && <WhyItWaits />}
        <div className="spread">
          <p className="muted small">It goes on if you leave this page.</p>
          <CancelButton run={run} />
        </div>
      </div>
    </div>
  );
}

function WhyItWaits() {
  const health = useQuery({
    queryKey: ["health"],
    queryFn: () => unwrap(api.GET("/api/v1/health")),
    refetchInterval: 5000,
  });
  return health.data?.message && <Notice tone="warning">{health.data.message}</Notice>;
}
