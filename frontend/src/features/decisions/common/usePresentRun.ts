import { api, queryClient, unwrap } from "../../../api/client";
import { isUnderWay, PROGRESS_EVERY_MS } from "../../../api/queries";
import type { Run } from "../../../api/types";
import { usePlant } from "../../../domain/draft/PlantContext";
import { rangesFor } from "../../../domain/runs/ranges";
import { isOutdated } from "../../../domain/runs/summary";

/** Gives a function that finds a finished run of the plant as it is now, and makes one if there is none. */
export function usePresentRun() {
  const { id: plant_id, study, trigger, hazardId, flush } = usePlant();
  const fits = (run: Run) =>
    (run.status === "done" || isUnderWay(run)) &&
    !isOutdated(run) &&
    (trigger ? !run.hazard_id && run.trigger_kind === trigger.kind : run.hazard_id === hazardId);

  return async () => {
    if (!(await flush())) throw new Error("Your changes to the plant are not saved. “Not saved”, above, says why.");
    const { items } = await unwrap(api.GET("/api/v1/runs", { params: { query: { plant_id } } }));
    let run = items.find(fits) ?? (await unwrap(api.POST("/api/v1/runs", { body: { plant_id, ...rangesFor(study) } })));
    while (isUnderWay(run)) {
      await new Promise((resume) => setTimeout(resume, PROGRESS_EVERY_MS));
      run = await unwrap(api.GET("/api/v1/runs/{run_id}", { params: { path: { run_id: run.id } } }));
    }
    void queryClient.invalidateQueries({ queryKey: ["runs"] });
    if (run.status !== "done") throw new Error(run.error?.message ?? "The run was cancelled.");
    return run.id;
  };
}
