import { Link } from "react-router";
import { Badge, Table, type Column } from "../../ui";
import { formatMoney, formatPercent } from "../../ui/format";
import type { Parts, Site } from "./queries";

export interface SitesProps {
  sites: Site[];
  parts: Parts;
  selected: string | undefined;
  onSelect: (plantId: string) => void;
}

const STATES: Record<Site["state"], string> = {
  current: "Current",
  out_of_date: "Out of date",
  not_run: "Not run",
  running: "Running",
  failed: "Failed",
  no_hazard: "Give it a hazard",
};

function State({ site: { plant_id, run_id, state, error, layout_is_assumed } }: { site: Site }) {
  const view = state === "no_hazard" ? "setup" : run_id && state !== "failed" ? `runs/${run_id}` : "runs";
  return (
    <span className="row" title={error ?? undefined}>
      <Link to={`/plants/${plant_id}/${view}`}>{STATES[state]}</Link>
      {layout_is_assumed && <Badge tone="warning">Layout assumed</Badge>}
    </span>
  );
}

export function SitesTable({ sites, parts, currency, selected, onSelect }: SitesProps & { currency: string }) {
  function figure(header: string, key: "annual" | "tail" | "annualShare" | "tailShare"): Column<Site> {
    const value = ({ plant_id }: Site) => parts.get(plant_id)?.[key];
    const cell = (site: Site) =>
      key.endsWith("Share") ? formatPercent(value(site)) : formatMoney(value(site), currency);
    return { header, numeric: true, cell, sortBy: value };
  }
  const columns: Column<Site>[] = [
    {
      header: "Site",
      cell: ({ plant_id, name }) => <Link to={`/plants/${plant_id}`}>{name}</Link>,
      sortBy: ({ name }) => name,
    },
    { header: "Results", cell: (site) => <State site={site} />, sortBy: ({ state }) => STATES[state] },
    figure("AAL", "annual"),
    figure("Share of AAL", "annualShare"),
    figure("Part of TVaR", "tail"),
    figure("Share of TVaR", "tailShare"),
  ];
  return (
    <Table
      caption="Sites of the portfolio"
      columns={columns}
      rows={sites}
      rowKey={({ plant_id }) => plant_id}
      firstSortedBy="Part of TVaR"
      selectedKey={selected}
      onRowClick={({ plant_id }) => onSelect(plant_id)}
      maxHeight={280}
    />
  );
}
