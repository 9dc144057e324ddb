import { useMemo } from "react";
import type { Assumption, Equipment } from "../../api/types";
import { assumedByItem } from "../../map/footprints";
import { CellError, edited, type CellEdit, type GridColumn } from "../../ui/grid/cells";
import { DataGrid } from "../../ui/grid/DataGrid";
import { readOption } from "../../ui/grid/readers";
import { useRowView } from "../../ui/grid/useRowView";
import { FILTER_FROM_ROWS } from "../../ui/rows";
import { RowFilter } from "../../ui/Sorting";
import { inSiNote } from "../../ui/units";
import { withEquipment } from "../draft/changes";
import { usePlant } from "../draft/PlantContext";
import { columnFor } from "../form/columns";
import { errorText, labelOf } from "../form/labels";
import { useItemOptions } from "../form/names";
import { fieldsOf, useSchemas } from "../form/schema";
import { shownValue, withField } from "../form/values";
import { inItsBund } from "./shapes";

const WIDTHS: Record<string, number> = {
  x_m: 92,
  y_m: 92,
  kind: 136,
  roof: 140,
  substance: 130,
  fragility: 210,
  rebuild_cost: 150,
  rebuild_days: 140,
};

/** Tags often differ only in their last characters, so the column fits the longest, within reason. */
const nameWidthFor = (equipment: Equipment[]) =>
  Math.min(200, Math.max(88, ...equipment.map(({ id = "" }) => 24 + 9 * id.length)));

const FITTED = [
  { value: "yes", label: "Yes" },
  { value: "no", label: "No" },
];

const WATER_SPRAY: GridColumn<Equipment> = {
  key: "water_spray",
  header: "Water spray",
  hint: "Whether a water spray cools it: yes or no.",
  width: 96,
  options: FITTED,
  text: (item) => (item.water_spray ? "Yes" : "No"),
  write: (item, text) =>
    withField(item, "water_spray", readOption(text, FITTED) === "yes" ? (item.water_spray ?? {}) : undefined),
};

function withEstimates(column: GridColumn<Equipment>, assumptions: Assumption[]): GridColumn<Equipment> {
  const estimates = assumedByItem(assumptions, column.key);
  const named = (value: unknown) =>
    column.options?.find((option) => option.value === value)?.label ?? shownValue(value, labelOf(column.key).unit);
  return {
    ...column,
    width: WIDTHS[column.key] ?? column.width,
    assumed: (item) => {
      const estimate = estimates.get(item.id);
      return estimate ? { text: named(estimate.value), reason: estimate.reason } : column.assumed?.(item);
    },
  };
}

export function checkNames(equipment: Equipment[]) {
  const seen = new Set<string>();
  const twice = equipment.find(({ id }) => seen.size === seen.add(id).size);
  if (twice) throw new CellError(`Two items would be called “${twice.id}”. Give each its own name.`);
}

interface EquipmentTableProps {
  /** These fields, after the name. By default all, and then pasted rows can add items. */
  only?: readonly string[];
  selected: readonly string[];
  onSelect: (ids: string[]) => void;
  height: number;
}

export function EquipmentTable({ only, selected, onSelect, height }: EquipmentTableProps) {
  const { study, assumptions, problems, edit } = usePlant();
  const { equipment, bunds, currency = "EUR" } = study.plant;
  const schemas = useSchemas();
  const options = useItemOptions(study);
  const nameWidth = nameWidthFor(equipment);

  const columns = useMemo(() => {
    const all = fieldsOf(schemas, "Equipment");
    const specs = only ? ["id", ...only].flatMap((wanted) => all.filter(({ key }) => key === wanted)) : all;
    return specs.map((spec) => {
      if (spec.key === WATER_SPRAY.key) return WATER_SPRAY;
      const column = columnFor<Equipment>(spec, currency, options[spec.key as keyof typeof options]);
      return withEstimates(spec.key === "id" ? { ...column, width: nameWidth } : column, assumptions);
    });
  }, [schemas, only, currency, options, assumptions, nameWidth]);

  const { shown, order, filter, setFilter } = useRowView(columns, equipment);
  const rows = useMemo(() => shown.map((at) => equipment[at]!), [shown, equipment]);
  const selectedRows = useMemo(() => {
    const rowOf = new Map(rows.map(({ id }, at) => [id, at]));
    return selected.flatMap((id) => rowOf.get(id) ?? []);
  }, [rows, selected]);

  const messages = useMemo(
    () =>
      new Map(
        problems.map(({ field, message }) => [
          field.split(".").slice(0, 3).join("."),
          inSiNote(errorText(message), labelOf(field).unit),
        ]),
      ),
    [problems],
  );

  function onEdit(edits: CellEdit<Equipment>[]) {
    const typedRows = edited(rows, edits, only ? undefined : () => ({}) as Equipment);
    const unplaced = typedRows.findIndex(
      (item) => item.id === undefined || item.x_m === undefined || item.y_m === undefined,
    );
    if (unplaced >= 0)
      throw new CellError(`Row ${unplaced + 1} would be a new item, so it needs a name, east and north.`);
    const typed = [...equipment, ...typedRows.slice(rows.length)];
    shown.forEach((at, row) => (typed[at] = typedRows[row]!));
    checkNames(typed);
    const setsBund = edits.some(({ column }) => column.key.startsWith("bund"));
    edit((draft) =>
      withEquipment(
        draft,
        typed.map((item, at) => (setsBund || item === equipment[at] ? item : inItsBund(item, equipment[at], bunds))),
      ),
    );
    onSelect(selectedRows.map((at) => typedRows[at]!.id));
  }

  return (
    <div className="table-frame">
      {(equipment.length >= FILTER_FROM_ROWS || filter) && (
        <RowFilter of="items" value={filter} onChange={setFilter} found={rows.length} all={equipment.length} />
      )}
      <DataGrid
        label="Equipment"
        hint="A row for each item. Values in violet italics are assumed: click one to see why."
        named
        {...{ columns, rows, order, height, onEdit }}
        selected={selectedRows}
        onSelect={(picked) => onSelect(picked.map((at) => rows[at]!.id))}
        problem={(at, { key }) => messages.get(`plant.equipment[${shown[at]}].${key}`)}
      />
    </div>
  );
}
