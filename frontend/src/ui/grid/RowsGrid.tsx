import { Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Button } from "../Button";
import { count } from "../format";
import { toast } from "../Toasts";
import { CellError, edited, type GridColumn } from "./cells";
import { DataGrid } from "./DataGrid";

interface RowsGridProps<Row> {
  label: string;
  columns: GridColumn<Row>[];
  rows: readonly Row[];
  /** May throw a CellError. */
  onChange: (rows: Row[]) => void;
  blank: (at: number) => Row;
  problem?: (row: number, column: GridColumn<Row>) => string | undefined;
}

/** A list of plain rows that can be typed, pasted, added and removed. */
export function RowsGrid<Row>({ label, columns, rows, onChange, blank, problem }: RowsGridProps<Row>) {
  const [picked, setPicked] = useState<number[]>([]);
  const selected = picked.filter((at) => at < rows.length);

  function add() {
    try {
      onChange([...rows, blank(rows.length)]);
      setPicked([rows.length]);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      toast(error.message);
    }
  }

  function remove() {
    onChange(rows.filter((_, at) => !selected.includes(at)));
    setPicked([]);
  }

  return (
    <div className="field">
      <DataGrid
        {...{ label, columns, rows, selected, problem }}
        hint={`${label}: ${count(rows.length, "row")}. Click a cell to change it.`}
        height={36 + 30 * Math.min(8, Math.max(1, rows.length))}
        onSelect={setPicked}
        onEdit={(edits) => onChange(edited(rows, edits, blank))}
      />
      <div className="row">
        <Button icon={Plus} onClick={add}>
          Add a row
        </Button>
        <Button variant="quiet" icon={Trash2} disabled={selected.length === 0} onClick={remove}>
          Remove
        </Button>
        <span className="muted small">or paste from a spreadsheet</span>
      </div>
    </div>
  );
}
