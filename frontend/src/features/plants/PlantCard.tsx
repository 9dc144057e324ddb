import { useMutation } from "@tanstack/react-query";
import { Copy, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { useMayEdit } from "../../api/queries";
import type { PlantSummary, Run } from "../../api/types";
import { copyPlant, deletePlant, renamePlant } from "../../domain/plant/actions";
import { formatRange } from "../../domain/runs/ranges";
import { isOutdated, resilienceText } from "../../domain/runs/summary";
import { Badge, Button, Dialog, Menu, Stat, TextField } from "../../ui";
import { count, formatDate, formatDays, formatEstimate, formatMoney } from "../../ui/format";

export function PlantCard({ plant }: { plant: PlantSummary }) {
  const [renaming, setRenaming] = useState(false);
  const mayEdit = useMayEdit();
  const items = [
    { label: "Rename", icon: Pencil, onSelect: () => setRenaming(true) },
    { label: "Copy", icon: Copy, onSelect: () => copyPlant(plant) },
    { label: "Delete", icon: Trash2, onSelect: () => deletePlant(plant) },
  ];
  return (
    <li className="card link-card stack">
      <div className="spread">
        <div>
          <h2>
            <Link to={`/plants/${plant.id}`}>{plant.name}</Link>
          </h2>
          <p className="muted small">
            {count(plant.equipment_count, "item")} ·{" "}
            {plant.latest_run ? `run ${formatDate(plant.latest_run.created_at)}` : "not run yet"}
          </p>
        </div>
        {mayEdit && <Menu compact label={`Actions for ${plant.name}`} items={items} />}
      </div>
      {plant.latest_run && <Figures latest={plant.latest_run} annual={plant.latest_annual_run} />}
      {renaming && <RenameDialog plant={plant} onClose={() => setRenaming(false)} />}
    </li>
  );
}

function Figures({ latest, annual }: { latest: Run; annual: Run | null }) {
  const loss = annual?.annual_loss?.total;
  const range = annual?.annual_doubts?.total_range;
  const money = (amount: number | undefined, digits?: number) =>
    formatMoney(amount, annual?.currency ?? latest.currency, digits);
  const lossOrigin = !annual
    ? "needs a run with annual frequencies"
    : annual.id !== latest.id && `from the run of ${formatDate(annual.created_at)}`;
  return (
    <>
      <div className="grid-2">
        <Stat
          label="Resilience index"
          value={resilienceText(latest)}
          detail={latest.horizon_days && `over ${formatDays(latest.horizon_days)}`}
          hint="Mean performance during recovery; 1 is no loss of service."
        />
        <Stat
          label="Average annual loss"
          value={money(loss && Number(loss.mean.toPrecision(2)))}
          detail={[range && formatRange(range, money), lossOrigin].filter(Boolean).join(", ")}
          hint={loss && `AAL, what a year costs on average: ${formatEstimate(loss, money)}`}
        />
      </div>
      {(isOutdated(latest) || (annual && isOutdated(annual))) && (
        <div>
          <Badge tone="warning">Changed since it was run</Badge>
        </div>
      )}
    </>
  );
}

function RenameDialog({ plant, onClose }: { plant: PlantSummary; onClose: () => void }) {
  const [name, setName] = useState(plant.name);
  const rename = useMutation({ mutationFn: () => renamePlant(plant, name.trim()), onSuccess: onClose });
  const actions = (
    <Button variant="primary" busy={rename.isPending} disabled={!name.trim()} onClick={() => rename.mutate()}>
      Rename
    </Button>
  );
  return (
    <Dialog title="Rename the plant" onClose={onClose} actions={actions}>
      <TextField
        label="Name"
        value={name}
        maxLength={200}
        error={rename.error?.message}
        onChange={setName}
        onKeyDown={({ key }) => key === "Enter" && name.trim() && rename.mutate()}
      />
    </Dialog>
  );
}
