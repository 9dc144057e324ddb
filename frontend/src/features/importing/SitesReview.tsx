import { useMutation } from "@tanstack/react-query";
import { Undo2 } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { api, formData, unwrap } from "../../api/client";
import { useMayEdit } from "../../api/queries";
import type { PlantStudy, Schema } from "../../api/types";
import type { Curve } from "../../domain/hazard/queries";
import { Assumed } from "../../domain/importing/Assumed";
import { Columns } from "../../domain/importing/Columns";
import { Questions } from "../../domain/importing/Questions";
import { usePreview, type Read } from "../../domain/importing/usePreview";
import { refreshPlants } from "../../domain/plant/actions";
import {
  Badge,
  Button,
  Failed,
  IconButton,
  Loading,
  Notice,
  NumberField,
  Section,
  Table,
  TextField,
  toastError,
  type Column,
} from "../../ui";
import { count, formatMoney, formatNumber } from "../../ui/format";
import { Workspace } from "../../ui/Workspace";
import { FileChoices } from "./FileChoices";
import { Money } from "./Money";
import { Problems } from "./Problems";
import { Products } from "./Products";

type Site = Schema<"ImportedSite">;

const readSites: Read<Schema<"SitesPreview">> = (body, signal) =>
  unwrap(api.POST("/api/v1/imports/sites", { body, signal }));

const studyOf = (site: Site) => site.study as PlantStudy;

function money(header: string, amount: (study: PlantStudy) => number | null | undefined): Column<Site> {
  return {
    header,
    numeric: true,
    sortBy: (site) => amount(studyOf(site)),
    cell: (site) => formatMoney(amount(studyOf(site)) || undefined, studyOf(site).plant.currency ?? "EUR"),
  };
}

function designOf({ trigger }: Site) {
  const design = (trigger as Curve | null)?.design;
  if (!design) return <Badge tone="warning">None</Badge>;
  return design.pga_g
    .map((pga_g, at) => `${formatNumber(pga_g)} g in ${count(design.return_period_years![at]!, "year")}`)
    .join("; ");
}

const COLUMNS: Column<Site>[] = [
  { header: "Site", cell: ({ name }) => name, sortBy: ({ name }) => name },
  {
    header: "Tanks",
    cell: (site) => (
      <>
        {studyOf(site).plant.equipment.length} {site.layout_is_assumed && <Badge tone="warning">Layout assumed</Badge>}
      </>
    ),
  },
  { header: "Design PGA", cell: designOf },
  money("Value of tanks", ({ plant }) =>
    plant.equipment.reduce((sum, { rebuild_cost }) => sum + Number(rebuild_cost), 0),
  ),
  money("Margin a day", ({ plant }) => plant.margin_per_day),
  money("Deductible", ({ policy }) => policy?.deductible ?? policy?.property_deductible),
  money("Limit", ({ policy }) => policy?.limit ?? policy?.property_limit),
];

export function SitesReview({ file, onOtherFile }: { file: File; onOtherFile: () => void }) {
  const { preview, error, isReading, isReady, options, onChange, undo } = usePreview(file, readSites);
  const [name, setName] = useState<string>();
  const navigate = useNavigate();
  const mayEdit = useMayEdit();
  const sites = preview?.sites ?? [];

  const save = useMutation({
    mutationFn: async () => {
      const body = formData({ file, options: JSON.stringify({ ...options, name: name?.trim() || undefined }) });
      const { id } = await unwrap(api.POST("/api/v1/schedules", { body }));
      await unwrap(
        api.POST("/api/v1/portfolios/{portfolio_id}/runs", { params: { path: { portfolio_id: id } } }),
      ).catch(toastError);
      void refreshPlants();
      await navigate(`/portfolio/${id}`, { replace: true });
    },
  });

  const panel = (
    <div className="import-panel" aria-busy={isReading}>
      <Section
        title={file.name}
        hint={sites.length > 0 && `${count(sites.length, "site")} read from ${preview?.format}. Nothing is saved yet.`}
        actions={undo && <IconButton label="Undo the last change" icon={Undo2} onClick={undo} />}
      >
        {error && (
          <Failed error={error} title={undo ? "That change does not fit the file" : "The file cannot be read"} />
        )}
        {!preview && !error && <Loading label="Reading the file…" />}
        <Questions questions={preview?.questions} {...{ options, onChange }} />
        {preview?.warnings?.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        {preview && (
          <TextField
            label="Name of the portfolio"
            maxLength={200}
            value={name ?? preview.name ?? ""}
            onChange={setName}
          />
        )}
        {(options.pga_g !== undefined || sites.some(({ trigger }) => !trigger)) && (
          <NumberField
            label="475-year PGA of the sites that have none"
            unit="g"
            value={options.pga_g as number | undefined}
            onChange={(pga_g) => onChange({ ...options, pga_g })}
          />
        )}
        {preview && <FileChoices {...{ preview, options, onChange }} />}
      </Section>
      {preview && (
        <>
          <Problems {...{ preview, options, onChange }} />
          <Section title="Columns" hint="What each column was read as. Correct what is wrong.">
            <Columns read={preview} {...{ options, onChange }} />
          </Section>
          <Products {...{ preview, options, onChange }} />
          {preview.currency && (
            <Money
              currency={preview.currency}
              isAssumed={Boolean(preview.assumptions?.some(({ field }) => field === "currency"))}
              {...{ options, onChange }}
            />
          )}
          {Boolean(preview.assumptions?.length) && (
            <Section title="Assumed in reading the file">
              <Assumed label="Assumed in reading the file" assumptions={preview.assumptions!} fields={preview.fields} />
            </Section>
          )}
        </>
      )}
    </div>
  );
  const footer = (
    <div className="stack">
      {save.error && <Failed error={save.error} />}
      {preview && !preview.ready && (
        <p className="muted small" role="status">
          {preview.questions?.length ? "Answer the questions" : "Mend the file, or leave out the rows with errors,"} to
          go on.
        </p>
      )}
      <div className="spread">
        <Button onClick={onOtherFile}>Another file</Button>
        <Button variant="primary" disabled={!isReady || !mayEdit} busy={save.isPending} onClick={() => save.mutate()}>
          Save and run
        </Button>
      </div>
    </div>
  );
  const table = (
    <div className="import-sites">
      <Table caption="Sites in the file" columns={COLUMNS} rows={sites} rowKey={(site) => site.name} />
    </div>
  );
  return <Workspace wide panel={panel} footer={footer} map={table} />;
}
