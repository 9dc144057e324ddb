import { Plus } from "lucide-react";
import { Link, useNavigate } from "react-router";
import { useHazards, useMayEdit, usePlants } from "../../api/queries";
import "../../domain/hazard/hazard.css";
import { ImportButtons } from "../../domain/hazard/HazardImport";
import { KIND_LABELS } from "../../domain/hazard/queries";
import { Empty, Failed, LinkButton, Loading, Table } from "../../ui";
import { formatDate } from "../../ui/format";
import { Sheet } from "../../ui/Sheet";
import { useTitle } from "../../ui/useTitle";

export default function LibraryView() {
  useTitle("Hazards");
  const navigate = useNavigate();
  const { data: hazards, error, refetch } = useHazards();
  const plants = usePlants().data ?? [];
  const mayEdit = useMayEdit();
  const users = (id: string) => plants.filter(({ hazard_id }) => hazard_id === id).map(({ name }) => name);
  return (
    <Sheet title="Hazards" hint="Hazard curves and sets of faults. Any plant can choose one when you set up its run.">
      {mayEdit && (
        <div className="row hazard-wrap">
          <ImportButtons onStored={({ id }) => void navigate(`/hazards/${id}`)} />
          <LinkButton variant="quiet" icon={Plus} to="/hazards/new?kind=hazard_curve">
            Type a curve
          </LinkButton>
          <LinkButton variant="quiet" icon={Plus} to="/hazards/new?kind=faults">
            Draw faults
          </LinkButton>
        </div>
      )}
      {error && <Failed error={error} retry={() => void refetch()} />}
      {!hazards && !error && <Loading />}
      {hazards?.length === 0 && (
        <Empty title="No hazard yet">
          Import a hazard curve if you have one for the site. If not, import the active faults around it, and Knockon
          computes the curve.
        </Empty>
      )}
      {hazards && hazards.length > 0 && (
        <Table
          caption="Stored hazards"
          rows={hazards}
          rowKey={({ id }) => id}
          columns={[
            {
              header: "Name",
              cell: ({ id, name }) => <Link to={`/hazards/${id}`}>{name}</Link>,
              sortBy: ({ name }) => name,
            },
            { header: "Kind", cell: ({ kind }) => KIND_LABELS[kind], sortBy: ({ kind }) => KIND_LABELS[kind] },
            {
              header: "Used by",
              sortBy: ({ id }) => users(id).join(", "),
              cell: ({ id }) => <span className="hazard-reason">{users(id).join(", ") || "No plant"}</span>,
            },
            {
              header: "Last changed",
              cell: ({ updated_at }) => formatDate(updated_at),
              sortBy: ({ updated_at }) => Date.parse(updated_at),
            },
          ]}
        />
      )}
    </Sheet>
  );
}
