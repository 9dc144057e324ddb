import { queryOptions, skipToken, useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../api/client";
import type { CriteriaChoice, Results, Study } from "../../api/types";

export interface Outcome {
  results: Results;
  /** As it was run, whatever has become of its plant. */
  study: Study;
}

// A finished run never changes, so these keys stay clear of ["runs"], which is invalidated often.
const FOR_GOOD = { staleTime: Infinity, structuralSharing: false } as const;

async function fetchOutcome(run_id: string): Promise<Outcome> {
  const request = { params: { path: { run_id } } };
  const [results, study] = await Promise.all([
    unwrap(api.GET("/api/v1/runs/{run_id}/results", request)),
    unwrap(api.GET("/api/v1/runs/{run_id}/study", request)),
  ]);
  return { results, study };
}

export function useOutcome(runId: string) {
  return useQuery({ queryKey: ["outcome", runId], queryFn: () => fetchOutcome(runId), ...FOR_GOOD });
}

const ONE_VISIT_MS = 2000; // the parts of one view appear one after another

/** Asked anew on each visit, for measures may have been weighed since. */
export function findingsQuery(run_id: string, query: CriteriaChoice = {}) {
  const queryFn = () => unwrap(api.GET("/api/v1/runs/{run_id}/findings", { params: { path: { run_id }, query } }));
  return queryOptions({ queryKey: ["findings", run_id, query], queryFn, staleTime: ONE_VISIT_MS });
}

export const useFindings = (runId: string, criteria?: CriteriaChoice) => useQuery(findingsQuery(runId, criteria));

export function useReplay(run_id: string, sample: number | undefined) {
  const replay = (sample: number) =>
    unwrap(api.GET("/api/v1/runs/{run_id}/samples/{sample}", { params: { path: { run_id, sample } } }));
  return useQuery({
    queryKey: ["replay", run_id, sample],
    queryFn: sample === undefined ? skipToken : () => replay(sample),
    ...FOR_GOOD,
  });
}
