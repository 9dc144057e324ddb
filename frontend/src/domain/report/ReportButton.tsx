import { useMutation } from "@tanstack/react-query";
import { FileText } from "lucide-react";
import { useState } from "react";
import { ApiError, download, queryClient } from "../../api/client";
import { Button, CheckField, Dialog, Failed, TextField, toast } from "../../ui";
import { unitSystem } from "../../ui/units";
import { withChanges, type AddressChanges } from "../../ui/useAddress";
import { findingsQuery } from "../results/queries";
import { CriteriaPicker, problemAt } from "./CriteriaPicker";
import { useCriteria, useTitleBlock } from "./remembered";

const TITLE_BLOCK = [
  ["title", "Title", "The run's name"],
  ["client", "Prepared for"],
  ["organisation", "Issued by"],
  ["document_number", "Document number"],
  ["revision", "Revision"],
  ["author", "Prepared by"],
  ["checked_by", "Checked by"],
  ["approved_by", "Approved by"],
] as const;

interface ReportProps {
  /** Gives the id of the finished run to report on. */
  findRun: () => string | Promise<string>;
  /** Says which run that is. */
  note?: string;
}

const today = () => new Date().toLocaleDateString("sv"); // Swedish writes dates as ISO 8601 does

function ReportDialog({ findRun, note, onClose }: ReportProps & { onClose: () => void }) {
  const [block, changeBlock] = useTitleBlock();
  const { choice, asked } = useCriteria();
  const [date, setDate] = useState(today);
  const [measures, setMeasures] = useState(true);

  const { mutate, isPending, error } = useMutation({
    mutationFn: async () => {
      const unread = document.querySelector<HTMLElement>("dialog input[data-refused]");
      if (unread) throw new Error("A field holds something that cannot be used. Mend it, or press Esc in it.");
      const runId = await findRun();
      const fields = { ...block, ...(choice.criteria === "own" ? choice : asked), date: date || undefined };
      const query = withChanges("", { ...(fields as AddressChanges), units: unitSystem(), measures: String(measures) });
      await download(`/api/v1/runs/${runId}/report${query}`);
      if (measures && !(await queryClient.fetchQuery(findingsQuery(runId))).measures)
        toast("The report has no measures: none were weighed for this very plant and hazard.");
    },
    onSuccess: onClose,
  });

  const isBesideFields = error instanceof ApiError && error.problems.every(({ field }) => /^\w+$/.test(field));
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" icon={FileText} busy={isPending} onClick={() => mutate()}>
        Save the report
      </Button>
    </>
  );
  return (
    <Dialog title="Report" {...{ onClose, actions }}>
      <p className="muted small">
        One HTML file, which a browser prints as a PDF. What you leave empty is printed as a blank. {note}
      </p>
      <div className="grid-2">
        {TITLE_BLOCK.map(([key, label, placeholder]) => (
          <TextField
            key={key}
            {...{ label, placeholder }}
            maxLength={200}
            value={block[key] ?? ""}
            error={problemAt(error, key)}
            onChange={(text) => changeBlock({ [key]: text || undefined })}
          />
        ))}
        <TextField label="Date" type="date" value={date} error={problemAt(error, "date")} onChange={setDate} />
      </div>
      <CriteriaPicker error={error} />
      <CheckField label="Include the measures weighed under Decisions" checked={measures} onChange={setMeasures} />
      {error && !(isBesideFields && error.problems.length > 0) && <Failed error={error} />}
    </Dialog>
  );
}

export function ReportButton(props: ReportProps) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={FileText} onClick={() => setOpen(true)}>
        Report
      </Button>
      {isOpen && <ReportDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
