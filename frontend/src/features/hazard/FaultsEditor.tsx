import { PenLine } from "lucide-react";
import { useMemo, useState } from "react";
import type { Problem } from "../../api/errors";
import type { PlantSummary } from "../../api/types";
import { PartFields } from "../../domain/form";
import { useModelOptions } from "../../domain/form/names";
import { errorBelow } from "../../domain/form/values";
import { CurveChart, HeadlineShaking } from "../../domain/hazard/CurveChart";
import { FaultsMap } from "../../domain/hazard/FaultsMap";
import { PlaceFields } from "../../domain/hazard/ImportChoices";
import { usePreview, type Fault, type Faults, type Preview } from "../../domain/hazard/queries";
import { Warnings } from "../../domain/results/Warnings";
import type { Origin } from "../../map";
import { Badge, Button, Failed, FieldNote, Loading, Section, SelectField, Table, Tabs } from "../../ui";
import { formatIn, formatNumber, formatPercent, withUnit } from "../../ui/format";
import { Workspace } from "../../ui/Workspace";
import { problemsOf, type EditorProps } from "./editing";
import { FaultForm } from "./FaultForm";

const TABS = [
  { value: "curve", label: "Curve" },
  { value: "faults", label: "Faults" },
  { value: "model", label: "Ground and model" },
] as const;
const GROUND_KEYS = ["vs30_m_s", "basin_factor", "ground_motion_model", "background"];

interface FaultsEditorProps extends EditorProps<Faults> {
  plants: PlantSummary[];
  firstPlant: PlantSummary | undefined;
}

function unusedId(faults: readonly Fault[]): string {
  let number = faults.length + 1;
  while (faults.some(({ id }) => id === `Fault ${number}`)) number++;
  return `Fault ${number}`;
}

export function FaultsEditor({
  trigger,
  onChange,
  saveProblems,
  plants,
  firstPlant,
  header,
  footer,
}: FaultsEditorProps) {
  const { faults } = trigger;
  const [place, setPlace] = useState<Origin | undefined>(firstPlant?.origin ?? trigger.made_for ?? undefined);
  const [tab, setTab] = useState<(typeof TABS)[number]["value"]>(faults.length > 0 ? "curve" : "faults");
  const [selected, setSelected] = useState<number>();
  const [isDrawing, setDrawing] = useState(false);
  const hasSources = faults.length > 0 || trigger.background != null;
  const { data: preview, error, isFetching } = usePreview(hasSources ? trigger : undefined, place);
  const problems = problemsOf(error, saveProblems);
  const options = useModelOptions();
  const fault = faults[selected ?? -1];
  const setFaults = (next: Fault[]) => onChange({ ...trigger, faults: next });
  const byId = useMemo(() => new Map(preview?.sources.map(({ id, hazard_share }) => [id, hazard_share])), [preview]);

  function select(at: number | undefined) {
    setSelected(at);
    setDrawing(false);
    setTab("faults");
  }
  function draw() {
    setFaults([...faults, { id: unusedId(faults), trace: [] }]);
    select(faults.length);
    setDrawing(true);
  }
  function onClick(click: { fault: number | undefined; place: Origin }) {
    const { lon, lat } = click.place;
    if (isDrawing && fault) setFaults(faults.with(selected!, { ...fault, trace: [...fault.trace, [lon, lat]] }));
    else if (click.fault !== undefined) select(click.fault);
    else if (!place) setPlace(click.place);
  }

  const model = { schema: "FaultsTrigger", path: "trigger", value: trigger, problems, options, onChange } as const;
  const panel = (
    <>
      {header}
      <Tabs label="Parts of the hazard" tabs={TABS} value={tab} onChange={setTab}>
        {tab === "curve" && (
          <>
            <PlaceChoice {...{ plants, place }} onChange={setPlace} />
            {error && <Failed error={error} title="There is no curve until this is mended" />}
            {!preview && isFetching && <Loading label="Computing the curve…" />}
            {preview && (
              <div className="stack" aria-busy={isFetching}>
                <HeadlineShaking preview={preview} />
                <CurveChart {...{ preview, trigger }} height={280} />
                <Warnings warnings={preview.warnings} />
              </div>
            )}
          </>
        )}
        {tab === "faults" && (
          <>
            {faults.length > 0 && <FaultTable {...{ faults, preview, problems, selected }} onSelect={select} />}
            <div className="row">
              <Button icon={PenLine} disabled={isDrawing} onClick={draw}>
                Draw a fault
              </Button>
              {!fault && faults.length > 0 && <span className="muted small">or click one to edit it</span>}
            </div>
            {fault && (
              <Section title={fault.id}>
                <FaultForm
                  key={selected}
                  {...{ fault, problems }}
                  path={`trigger.faults[${selected}]`}
                  assumptions={preview?.assumptions ?? []}
                  onChange={(next) => setFaults(faults.with(selected!, next))}
                  onRemove={() => {
                    setFaults(faults.toSpliced(selected!, 1));
                    select(undefined);
                  }}
                />
              </Section>
            )}
          </>
        )}
        {tab === "model" && (
          <>
            {preview && <HeadlineShaking preview={preview} />}
            <PartFields {...model} only={GROUND_KEYS} />
            <PartFields {...model} omit={[...GROUND_KEYS, "faults", "made_for"]} />
          </>
        )}
      </Tabs>
    </>
  );
  const toolbar = isDrawing ? (
    <div className="map-card map-note row">
      Click along the fault, with its dip to your right.
      <Button variant="primary" onClick={() => setDrawing(false)}>
        Done
      </Button>
    </div>
  ) : (
    !place && <p className="map-card map-note">Click the map to see the hazard at a place</p>
  );
  const shares = preview?.share_pga_g
    ? { title: `Share of the hazard at ${formatNumber(preview.share_pga_g, 2)} g`, byId }
    : undefined;
  const map = <FaultsMap {...{ faults, place, shares, selected, onClick, toolbar }} />;
  return <Workspace wide {...{ map, panel, footer }} />;
}

function PlaceChoice(props: { plants: PlantSummary[]; place: Origin | undefined; onChange: (place?: Origin) => void }) {
  const { plants, place, onChange } = props;
  const placed = plants.filter(({ origin }) => origin);
  const here = placed.find(({ origin }) => origin!.lon === place?.lon && origin!.lat === place.lat);
  return (
    <>
      {placed.length > 0 && (
        <SelectField
          label="At"
          options={[
            ...placed.map(({ id, name }) => ({ value: id, label: name })),
            { value: "", label: "Another place" },
          ]}
          value={here?.id ?? ""}
          onChange={(chosen) => onChange(placed.find(({ id }) => id === chosen)?.origin ?? undefined)}
        />
      )}
      {!here && <PlaceFields value={place} onChange={onChange} />}
    </>
  );
}

interface FaultTableProps {
  faults: readonly Fault[];
  preview: Preview | undefined;
  problems: Problem[];
  selected: number | undefined;
  onSelect: (at: number) => void;
}

function FaultTable({ faults, preview, problems, selected, onSelect }: FaultTableProps) {
  const ranks = new Map(preview?.sources.map((source, rank) => [source.id, { ...source, rank }]));
  const rows = faults
    .map((fault, at) => ({ fault, at, source: ranks.get(fault.id) }))
    .sort((one, other) => (one.source?.rank ?? -1) - (other.source?.rank ?? -1));
  const background = ranks.get("background");
  return (
    <>
      <Table
        caption="Faults"
        maxHeight={selected === undefined ? 480 : 170}
        first={500}
        rows={rows}
        rowKey={({ at }) => at}
        selectedKey={selected}
        onRowClick={({ at }) => onSelect(at)}
        columns={[
          {
            header: "Fault",
            sortBy: ({ fault }) => fault.id,
            cell: ({ fault, at }) => (
              <>
                {fault.id} {errorBelow(problems, `trigger.faults[${at}]`) && <Badge tone="danger">Mend</Badge>}
              </>
            ),
          },
          {
            header: withUnit("Distance", "km"),
            sortBy: ({ source }) => source?.distance_km,
            numeric: true,
            cell: ({ source }) => formatIn(source?.distance_km, "km", 2),
          },
          {
            header: "Slip (mm a year)",
            numeric: true,
            cell: ({ fault }) => formatNumber(fault.slip_mm_per_year),
            sortBy: ({ fault }) => fault.slip_mm_per_year,
          },
          {
            header: "Share",
            numeric: true,
            cell: ({ source }) => formatPercent(source?.hazard_share),
            sortBy: ({ source }) => source?.hazard_share,
          },
        ]}
      />
      {background && <FieldNote hint={`Background seismicity has ${formatPercent(background.hazard_share)}.`} />}
    </>
  );
}
