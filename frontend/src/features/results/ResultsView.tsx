import { usePrefetchQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import type { ComponentType } from "react";
import { useParams } from "react-router";
import { useRun } from "../../api/queries";
import { setOf, SETS } from "../../domain/form/defaults";
import { inWords } from "../../domain/results/figures";
import { findingsQuery, useOutcome, type Outcome } from "../../domain/results/queries";
import { ReportButton } from "../../domain/report/ReportButton";
import { isOutdated, triggerLabel } from "../../domain/runs/summary";
import { Failed, LinkButton, Loading, Notice, Tabs } from "../../ui";
import { formatDate } from "../../ui/format";
import { useAddress } from "../../ui/useAddress";
import { Workspace } from "../../ui/Workspace";
import { tabsOf, viewOf, type Tab, type TabProps } from "./common/view";
import { Downloads } from "./Downloads";
import { ResultsMap } from "./map/ResultsMap";
import { SourcesMap } from "./map/SourcesMap";
import "./results.css";
import { BasisTab } from "./tabs/BasisTab";
import { ChainsTab } from "./tabs/ChainsTab";
import { DamageTab } from "./tabs/DamageTab";
import { HazardTab } from "./tabs/HazardTab";
import { LossTab } from "./tabs/LossTab";
import { PeopleTab } from "./tabs/PeopleTab";
import { RecoveryTab } from "./tabs/RecoveryTab";
import { SummaryTab } from "./tabs/SummaryTab";

const CONTENTS: Record<Tab, ComponentType<TabProps>> = {
  summary: SummaryTab,
  damage: DamageTab,
  chains: ChainsTab,
  recovery: RecoveryTab,
  loss: LossTab,
  people: PeopleTab,
  hazard: HazardTab,
  basis: BasisTab,
};

export default function ResultsView() {
  const { runId = "" } = useParams();
  usePrefetchQuery(findingsQuery(runId)); // beside the results, which are megabytes for a large plant
  const { data: outcome, error, refetch } = useOutcome(runId);
  if (!outcome) return error ? <Failed error={error} retry={refetch} /> : <Loading label="Loading the results…" />;
  return <Shown key={runId} runId={runId} outcome={outcome} />;
}

function Shown({ runId, outcome }: { runId: string; outcome: Outcome }) {
  const view = viewOf(useAddress(), outcome.results);
  const Contents = CONTENTS[view.tab];
  const panel = (
    <div className="results">
      <div className="results-head">
        <Heading runId={runId} outcome={outcome} />
        <Tabs
          label="Results"
          tabs={tabsOf(outcome.results)}
          value={view.tab}
          onChange={(tab) => view.change({ tab })}
        />
      </div>
      <div key={view.tab} className="results-body" role="tabpanel" aria-label={inWords(view.tab)} tabIndex={0}>
        <Outdated runId={runId} />
        <Contents {...outcome} view={view} />
      </div>
    </div>
  );
  const { trigger, plant } = outcome.study;
  const { hazard } = outcome.results;
  const map =
    view.tab === "hazard" && trigger.kind === "faults" && hazard?.sources ? (
      <SourcesMap faults={trigger.faults ?? []} origin={plant.origin ?? undefined} hazard={hazard} />
    ) : (
      <ResultsMap runId={runId} {...outcome} view={view} />
    );
  return <Workspace wide panel={panel} map={map} />;
}

function Heading({ runId, outcome: { results, study } }: { runId: string; outcome: Outcome }) {
  const { plantId } = useParams();
  const finished = useRun(runId).data?.finished_at;
  const Title = plantId ? "h2" : "h1";
  return (
    <div className="spread">
      <div>
        <Title className="results-title">{results.name}</Title>
        <p className="muted small">
          {triggerLabel(study.trigger.kind)} · {SETS[setOf(study)].label} defaults
          {finished && ` · ${formatDate(finished)}`}
        </p>
      </div>
      <div className="row" style={{ flex: "none" }}>
        <ReportButton findRun={() => runId} />
        <Downloads runId={runId} results={results} study={study} />
      </div>
    </div>
  );
}

function Outdated({ runId }: { runId: string }) {
  const run = useRun(runId).data;
  if (!run || !isOutdated(run)) return null;
  return (
    <Notice tone="info">
      <div className="spread">
        <span>
          The {run.plant_changed ? "plant or its settings differ" : "hazard differs"} now from what was run here.
        </span>
        {run.plant_id && (
          <LinkButton icon={History} to={`/plants/${run.plant_id}/setup`}>
            Run again
          </LinkButton>
        )}
      </div>
    </Notice>
  );
}
