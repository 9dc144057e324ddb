import { useState } from "react";
import { filteredBy, sortedBy, type SortValue } from "../rows";
import { useOrder } from "../Sorting";
import type { GridColumn } from "./cells";

function valueOf<Row>(column: GridColumn<Row>, row: Row): SortValue {
  const text = column.text(row) || column.assumed?.(row)?.text;
  if (!text || !column.numeric) return text || undefined;
  const number = parseFloat(text.replaceAll(",", ""));
  return Number.isNaN(number) ? undefined : number;
}

/** Which rows a grid shows, by their index. As in a spreadsheet, a row stays where it is while it is edited. */
export function useRowView<Row>(columns: GridColumn<Row>[], rows: readonly Row[]) {
  const order = useOrder(columns);
  const [filter, setFilter] = useState("");
  const { column, falls } = order;

  function arrange() {
    const found = filteredBy([...rows.keys()], (at) => columns.map((each) => valueOf(each, rows[at]!)), filter);
    return column ? sortedBy(found, (at) => valueOf(column, rows[at]!), falls) : found;
  }

  const asked = JSON.stringify([column?.key, falls, filter, rows.length]);
  const [last, setLast] = useState(() => ({ asked, shown: arrange() }));
  const view = last.asked === asked ? last : { asked, shown: arrange() };
  if (view !== last) setLast(view);
  return { shown: view.shown, order, filter, setFilter };
}
