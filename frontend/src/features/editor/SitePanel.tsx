import { Download } from "lucide-react";
import { download } from "../../api/client";
import type { Plant } from "../../api/types";
import { withPlant } from "../../domain/draft/changes";
import { usePlant } from "../../domain/draft/PlantContext";
import { PartFields } from "../../domain/form";
import { withLabels } from "../../domain/form/labels";
import { allShapes, nameOf, SHAPE_KINDS } from "../../domain/plant/shapes";
import { Disclosure, Menu, Notice, Section, Stat, toast, toastError } from "../../ui";
import { count, formatNumber } from "../../ui/format";
import { EstimatedBunds } from "./EstimatedBunds";
import { PlotPlanSection } from "./plan/PlotPlanSection";
import type { Editor } from "./useEditor";
import { shownUnit, withShownUnits } from "../../ui/units";

const EXPORTS = [
  ["xlsx", "Excel workbook"],
  ["csv", "CSV table"],
  ["geojson", "GeoJSON map"],
  ["study", "Study file, for the command line"],
] as const;

const KEYS = [
  ["Shift + click or drag", "Select several"],
  ["Arrow keys", `Move by 1 ${shownUnit("m").symbol}; with Shift, by 10`],
  ["Ctrl + D", "Duplicate"],
  ["Delete", "Delete"],
  ["Ctrl + Z, Ctrl + Y", "Undo, redo"],
  ["Ctrl + C, Ctrl + V", "Copy and paste in the table"],
  ["Esc", "Put the tool down; select nothing"],
];

export function SitePanel({ editor }: { editor: Editor }) {
  const { id, study, problems, assumptions, warnings, edit, flush } = usePlant();
  const { plant } = study;
  const shapes = allShapes(study);
  const assumedCount = assumptions.reduce(
    (sum, { field, items }) => sum + (field.startsWith("equipment.") ? Object.keys(items ?? {}).length : 0),
    0,
  );

  async function exportAs(format: string) {
    if (await flush()) await download(`/api/v1/plants/${id}/export?format=${format}`).catch(toastError);
    else toast("The export is made from the saved plant, and your changes are not saved.");
  }

  const exports = EXPORTS.filter(([format]) => format !== "geojson" || plant.origin).map(([format, label]) => ({
    label,
    onSelect: () => exportAs(format),
  }));

  return (
    <>
      <Section title="Site" actions={<Menu label="Export" icon={Download} items={exports} />}>
        <div className="grid-2">
          <Stat label="Tanks and units" value={formatNumber(plant.equipment.length)} detail="Click one to edit it" />
          <Stat
            label="Assumed values"
            value={formatNumber(assumedCount)}
            detail={<span className="assumed">Shown like this</span>}
          />
        </div>
        {plant.heat_flux_kw_m2 && (
          <Notice>
            This plant has its own table of heat flux, which does not follow when you move or add a tank. It is under
            Domino in the set-up.
          </Notice>
        )}
        {warnings.length > 0 && (
          <Notice tone="warning" title={count(warnings.length, "warning")}>
            <ul>
              {warnings.map((warning) => (
                <li key={warning}>{withShownUnits(withLabels(warning))}</li>
              ))}
            </ul>
          </Notice>
        )}
        <div className="single-column">
          <PartFields<Plant>
            schema="Plant"
            path="plant"
            only={["name", "origin"]}
            value={plant}
            problems={problems}
            onChange={({ name, origin }) => edit((draft) => withPlant(draft, { name, origin }))}
          />
        </div>
      </Section>
      <PlotPlanSection />
      <EstimatedBunds editor={editor} />
      <Section
        title="Bunds (dikes), fence, people and congestion"
        hint={shapes.length === 0 && "None of your own yet. Draw them with the tools on the map."}
      >
        {shapes.length > 0 && (
          <ul className="plain-list shape-list">
            {shapes.map(({ kind, at, shape }) => (
              <li key={`${kind}${at}`}>
                <button
                  type="button"
                  className="spread"
                  onClick={() => editor.select({ ids: [], shape: { kind, at } })}
                >
                  {nameOf(shape)} <span className="muted small">{SHAPE_KINDS[kind].label}</span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </Section>
      <Disclosure title="Keyboard">
        <dl className="key-list small">
          {KEYS.map(([keys, effect]) => (
            <div key={keys} className="spread">
              <dt>{keys}</dt>
              <dd className="muted">{effect}</dd>
            </div>
          ))}
        </dl>
      </Disclosure>
    </>
  );
}
