import { useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { ApiError } from "../../../api/client";
import { isUnderWay, plantQuery, useMayEdit } from "../../../api/queries";
import { usePlant } from "../../../domain/draft/PlantContext";
import { Button, Failed, Notice, ProgressBar } from "../../../ui";
import { formatDate } from "../../../ui/format";
import type { Job, JobControl } from "./useJob";

interface JobBarProps {
  job: JobControl;
  label: string;
  onStart: () => void;
  /** What goes on once every part is done, as in "sets are tried". */
  lastStep?: string;
}

/** Starts a job, shows how far it is, and says why it failed. */
export function JobBar({ job: { newest, error, isBusy, cancel }, label, onStart, lastStep }: JobBarProps) {
  const mayEdit = useMayEdit();
  if (newest && isUnderWay(newest)) {
    const step = newest.status === "queued" ? "Waiting…" : "Working…";
    return (
      <div className="stack">
        <div className="spread">
          <span role="status">{step}</span>
          {mayEdit && <Button onClick={() => cancel(newest.id)}>Cancel</Button>}
        </div>
        <ProgressBar label={label} value={newest.progress} before={lastStep && `before ${lastStep}`} />
      </div>
    );
  }
  const failure = newest?.error && new ApiError(422, newest.error.code, newest.error.message, newest.error.problems);
  return (
    <div className="stack">
      {(error ?? failure) && <Failed error={error ?? failure} />}
      {mayEdit ? (
        <Button variant="primary" icon={Play} busy={isBusy} onClick={onStart}>
          {label}
        </Button>
      ) : (
        <p className="muted">You can read what has been worked out here, but not start anything.</p>
      )}
    </div>
  );
}

/** Warns where the plant has been saved since a job was started. */
export function Outdated({ job }: { job: Job | undefined }) {
  const { id } = usePlant();
  const revision = useQuery({ ...plantQuery(id), queryKey: ["plants", "revision", id] }).data?.revision;
  if (!job || !revision || revision === job.plant_revision) return null;
  return (
    <Notice tone="warning">The plant has changed since this was worked out, on {formatDate(job.created_at)}.</Notice>
  );
}
