import { useMutation } from "@tanstack/react-query";
import { Ellipsis, Pencil, Play, Trash2 } from "lucide-react";
import { useState } from "react";
import { useNavigate, useParams } from "react-router";
import { api, queryClient, unwrap } from "../../api/client";
import { useMayEdit } from "../../api/queries";
import { Button, Dialog, Failed, Loading, Menu, Notice, ProgressBar, Section, Segmented, toastError } from "../../ui";
import { count } from "../../ui/format";
import { useTitle } from "../../ui/useTitle";
import { Workspace } from "../../ui/Workspace";
import "./portfolio.css";
import { PortfolioDialog } from "./PortfolioDialog";
import { PortfolioResults } from "./PortfolioResults";
import { partsOf, pathOf, showPortfolio, useLoss, usePortfolio, type Portfolio, type Side } from "./queries";
import { SitesMap } from "./SitesMap";
import { SitesTable } from "./SitesTable";

const SIDES = [
  { value: "ground_up", label: "Ground-up" },
  { value: "gross", label: "Gross" },
] as const;

export default function PortfolioView() {
  const { data: portfolio, error, refetch } = usePortfolio(useParams().portfolioId!);
  useTitle(portfolio?.name ?? "Portfolio");
  if (portfolio) return <Opened portfolio={portfolio} />;
  return error ? <Failed error={error} retry={() => void refetch()} /> : <Loading />;
}

function Opened({ portfolio }: { portfolio: Portfolio }) {
  const { loss, error, isCombining } = useLoss(portfolio);
  const [wantedSide, setSide] = useState<Side>("ground_up");
  const [selected, setSelected] = useState<string>();
  const parts = partsOf(loss, loss?.gross ? wantedSide : "ground_up");
  const { name, sites } = portfolio;
  const mayEdit = useMayEdit();
  const panel = (
    <>
      <Section title={name} hint={count(sites.length, "site")} actions={mayEdit && <Changes portfolio={portfolio} />}>
        <Running portfolio={portfolio} />
        {error && <Failed title="These sites cannot be combined" error={error} />}
        {isCombining && <Loading label="Combining the sites…" />}
      </Section>
      {loss && <PortfolioResults id={portfolio.id} loss={loss} />}
    </>
  );
  const below = (
    <section className="portfolio-sites" aria-label="Sites">
      <div className="spread">
        <p>
          <strong>Each site&apos;s part</strong>{" "}
          <span className="muted small">TVaR is the mean loss of the worst year in 200 (AEP).</span>
        </p>
        {loss?.gross && <Segmented label="Loss to show" options={SIDES} value={wantedSide} onChange={setSide} />}
      </div>
      <SitesTable {...{ sites, parts, selected }} currency={loss?.currency ?? ""} onSelect={setSelected} />
    </section>
  );
  return (
    <Workspace
      wide
      panel={panel}
      map={<SitesMap {...{ sites, parts, selected }} onSelect={setSelected} />}
      below={below}
    />
  );
}

function Running({ portfolio: { id, status, progress, sites } }: { portfolio: Portfolio }) {
  const mayEdit = useMayEdit();
  const { mutate, error, isPending } = useMutation({
    mutationFn: (action: "runs" | "cancel") =>
      unwrap(api.POST(`/api/v1/portfolios/{portfolio_id}/${action}`, pathOf(id))),
    onSuccess: showPortfolio,
    onError: () => queryClient.invalidateQueries({ queryKey: ["portfolios", id] }),
  });
  const inState = (...states: string[]) => sites.filter(({ state }) => states.includes(state)).length;
  const [due, bare] = [inState("out_of_date", "not_run", "failed"), inState("no_hazard")];
  const unsure = sites.filter(({ state, lacks_range }) => state === "current" && lacks_range).length;
  return (
    <>
      {error && <Failed error={error} />}
      {status === "running" ? (
        <>
          <ProgressBar label="Progress of the portfolio" value={progress} />
          <div className="spread">
            <span className="muted">{count(inState("running"), "site")} to go. You can leave this page.</span>
            {mayEdit && <Button onClick={() => mutate("cancel")}>Cancel</Button>}
          </div>
        </>
      ) : (
        due + unsure > 0 && (
          <div>
            <Button variant="primary" icon={Play} disabled={!mayEdit} busy={isPending} onClick={() => mutate("runs")}>
              Run {count(due + unsure, "site")} without {due ? "current results" : "a range"}
            </Button>
          </div>
        )
      )}
      {bare > 0 && (
        <Notice tone="warning">
          There is no hazard for {count(bare, "site")}, and so no loss for the whole. Give each a design PGA from the
          table, or take it out of the portfolio.
        </Notice>
      )}
    </>
  );
}

function Changes({ portfolio }: { portfolio: Portfolio }) {
  const [open, setOpen] = useState<"change" | "delete">();
  const navigate = useNavigate();
  const close = () => setOpen(undefined);
  const remove = () =>
    unwrap(api.DELETE("/api/v1/portfolios/{portfolio_id}", pathOf(portfolio.id))).then(
      () => navigate("/portfolio"),
      toastError,
    );
  const items = [
    { label: "Rename, or change its plants", icon: Pencil, onSelect: () => setOpen("change") },
    { label: "Delete", icon: Trash2, onSelect: () => setOpen("delete") },
  ];
  return (
    <>
      <Menu compact label="Actions for the portfolio" icon={Ellipsis} items={items} />
      {open === "change" && <PortfolioDialog portfolio={portfolio} onClose={close} />}
      {open === "delete" && (
        <Dialog
          title={`Delete “${portfolio.name}”?`}
          onClose={close}
          actions={
            <Button variant="danger" onClick={() => void remove()}>
              Delete
            </Button>
          }
        >
          <p>Its plants and their results stay.</p>
        </Dialog>
      )}
    </>
  );
}
