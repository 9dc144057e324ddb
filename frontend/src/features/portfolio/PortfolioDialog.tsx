import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { usePlants } from "../../api/queries";
import type { PlantSummary } from "../../api/types";
import { Button, CheckField, Dialog, Failed, Loading, Table, TextField, type Column } from "../../ui";
import { count, formatMoney } from "../../ui/format";
import { pathOf, showPortfolio, type Portfolio } from "./queries";

interface PortfolioDialogProps {
  /** Left out for a new one. */
  portfolio?: Portfolio;
  firstPlants?: string[];
  onClose: () => void;
}

export function PortfolioDialog({ portfolio, firstPlants = [], onClose }: PortfolioDialogProps) {
  const { data: plants, error } = usePlants();
  const navigate = useNavigate();
  const [name, setName] = useState(portfolio?.name ?? "");
  const [ticked, setTicked] = useState(portfolio?.sites.map(({ plant_id }) => plant_id) ?? firstPlants);
  const chosen = ticked.filter((id) => plants?.some((plant) => plant.id === id));

  const save = useMutation({
    mutationFn: () => {
      const body = { name: name.trim() || "Portfolio", plant_ids: chosen };
      return unwrap(
        portfolio
          ? api.PUT("/api/v1/portfolios/{portfolio_id}", { ...pathOf(portfolio.id), body })
          : api.POST("/api/v1/portfolios", { body }),
      );
    },
    onSuccess: (saved) => {
      showPortfolio(saved);
      return portfolio ? onClose() : navigate(`/portfolio/${saved.id}`);
    },
  });

  const columns: Column<PlantSummary>[] = [
    {
      header: "Plant",
      sortBy: ({ name }) => name,
      cell: ({ id, name }) => (
        <CheckField
          label={name}
          checked={chosen.includes(id)}
          onChange={(wanted) => setTicked(wanted ? [...chosen, id] : chosen.filter((other) => other !== id))}
        />
      ),
    },
    { header: "Currency", cell: ({ currency }) => currency, sortBy: ({ currency }) => currency },
    {
      header: "Ground-up AAL",
      hint: "Average annual loss, before policy terms",
      sortBy: ({ latest_annual_run: run }) => run?.annual_loss?.total.mean,
      numeric: true,
      cell: ({ latest_annual_run: run }) => (run ? formatMoney(run.annual_loss?.total.mean, run.currency) : "Not run"),
    },
  ];
  // A variant is another version of the same plant, so "all" would count its loss twice.
  const all = (plants ?? []).filter(({ variant_of }) => !variant_of).map(({ id }) => id);
  const actions = (
    <>
      <Button onClick={() => setTicked(chosen.length > 0 ? [] : all)}>
        {chosen.length > 0 ? "Clear" : "Choose all"}
      </Button>
      <Button variant="primary" disabled={chosen.length === 0} busy={save.isPending} onClick={() => save.mutate()}>
        Save with {count(chosen.length, "plant")}
      </Button>
    </>
  );
  return (
    <Dialog wide title={portfolio ? "Change the portfolio" : "New portfolio"} onClose={onClose} actions={actions}>
      <TextField label="Name" placeholder="Portfolio" maxLength={200} value={name} onChange={setName} />
      {plants ? (
        <Table caption="Plants to combine" columns={columns} rows={plants} rowKey={({ id }) => id} maxHeight={320} />
      ) : (
        !error && <Loading />
      )}
      {(error ?? save.error) && <Failed error={(error ?? save.error)!} />}
    </Dialog>
  );
}
