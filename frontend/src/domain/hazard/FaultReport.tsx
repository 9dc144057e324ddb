import type { Schema } from "../../api/types";
import { Disclosure, Section, Table } from "../../ui";
import { count } from "../../ui/format";

type Note = Schema<"FaultNote">;

const ROWS_AT_FIRST = 200;

/** What the import did to each fault that it could not take as it stood. */
export function FaultReport({ kept, report }: { kept: number; report: Note[] }) {
  const [skipped, repaired] = (["skipped", "repaired"] as const).map((action) => {
    const reasons = new Map<string, string>();
    for (const note of report.filter((each) => each.action === action)) {
      reasons.set(note.id, `${reasons.get(note.id) ?? ""} ${note.reason}`);
    }
    return [...reasons];
  }) as [[string, string][], [string, string][]];
  return (
    <Section title={`${count(kept, "fault")} read`}>
      <Reasons title={`${skipped.length} skipped`} caption="Skipped faults" rows={skipped} open />
      <Reasons title={`${repaired.length} repaired`} caption="Repaired faults" rows={repaired} />
    </Section>
  );
}

function Reasons(props: { title: string; caption: string; rows: [string, string][]; open?: boolean }) {
  const { title, caption, rows, open } = props;
  if (rows.length === 0) return null;
  return (
    <Disclosure {...{ title, open }}>
      <Table
        caption={caption}
        maxHeight={220}
        rows={rows}
        first={ROWS_AT_FIRST}
        rowKey={([id]) => id}
        columns={[
          { header: "Fault", cell: ([id]) => id, sortBy: ([id]) => id },
          {
            header: "Why",
            cell: ([, reason]) => <span className="hazard-reason">{reason}</span>,
            sortBy: ([, reason]) => reason,
          },
        ]}
      />
    </Disclosure>
  );
}
