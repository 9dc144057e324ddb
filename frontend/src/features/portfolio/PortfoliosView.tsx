import { Plus } from "lucide-react";
import { useState } from "react";
import { Link, useNavigate, useSearchParams } from "react-router";
import { useMayEdit } from "../../api/queries";
import { TemplateMenu } from "../../domain/importing/Templates";
import { Button, Failed, FileDrop, Loading, Section, Table } from "../../ui";
import { formatDate } from "../../ui/format";
import { Sheet } from "../../ui/Sheet";
import { useTitle } from "../../ui/useTitle";
import { PortfolioDialog } from "./PortfolioDialog";
import { usePortfolios } from "./queries";

export default function PortfoliosView() {
  useTitle("Portfolios");
  const { data: portfolios, error, refetch } = usePortfolios();
  const navigate = useNavigate();
  const linkedPlants = useSearchParams()[0].getAll("plant");
  const [creating, setCreating] = useState(linkedPlants.length > 0);
  const create = useMayEdit() && (
    <Button icon={Plus} onClick={() => setCreating(true)}>
      New from stored plants
    </Button>
  );
  return (
    <Sheet title="Portfolios" hint="The loss of several sites together." actions={<TemplateMenu name="sites" />}>
      <FileDrop
        label="Drop a schedule of sites, or choose a file"
        hint="A spreadsheet with a row for each tank or each site, or an Oasis OED location file. You see how it was read before anything is saved."
        onFiles={([file]) => navigate("/import?as=sites", { state: { file } })}
      />
      <Section title="Saved portfolios" hint={portfolios?.length === 0 && "None yet."} actions={create}>
        {error && <Failed error={error} retry={() => void refetch()} />}
        {!portfolios && !error && <Loading />}
        {Boolean(portfolios?.length) && (
          <Table
            caption="Saved portfolios"
            rows={portfolios!}
            rowKey={({ id }) => id}
            columns={[
              {
                header: "Name",
                cell: ({ id, name }) => <Link to={`/portfolio/${id}`}>{name}</Link>,
                sortBy: ({ name }) => name,
              },
              {
                header: "Last changed",
                cell: ({ updated_at }) => formatDate(updated_at),
                sortBy: ({ updated_at }) => Date.parse(updated_at),
              },
            ]}
          />
        )}
      </Section>
      {creating && <PortfolioDialog firstPlants={linkedPlants} onClose={() => setCreating(false)} />}
    </Sheet>
  );
}
