import { useState, type ReactNode } from "react";
import { Button } from "./Button";
import { formatNumber } from "./format";
import { FILTER_FROM_ROWS, filteredBy, sortedBy, type SortValue } from "./rows";
import { RowFilter, SortButton, useOrder } from "./Sorting";

export interface Column<Row> {
  header: string;
  /** Says under the pointer what the header means. */
  hint?: string;
  cell: (row: Row) => ReactNode;
  numeric?: boolean;
  /** With it, a click on the header sorts the rows. Where it gives texts, a long table can be filtered by them. */
  sortBy?: (row: Row) => SortValue;
}

export const textColumn = <Row,>(header: string, text: (row: Row) => string): Column<Row> => ({
  header,
  cell: text,
  sortBy: text,
});

export function numberColumn<Row, Value extends number | null | undefined>(
  header: string,
  value: (row: Row) => Value,
  format: (value: Value) => ReactNode,
): Column<Row> {
  return { header, numeric: true, cell: (row) => format(value(row)), sortBy: value };
}

interface TableProps<Row> {
  /** Names the table for screen readers. */
  caption: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row, at: number) => string | number;
  onRowClick?: (row: Row) => void;
  selectedKey?: string | number;
  maxHeight?: number;
  /** The header of a column. */
  firstSortedBy?: string;
  /** How many rows show until the reader asks for all. Sorting and filtering take in every row. */
  first?: number;
}

export function Table<Row>(props: TableProps<Row>) {
  const { caption, columns, rows, rowKey, onRowClick, selectedKey, maxHeight, first = 100 } = props;
  const order = useOrder(columns, props.firstSortedBy);
  const [filter, setFilter] = useState("");
  const [whole, setWhole] = useState(false);

  const all = rows.map((row, at) => ({ row, key: rowKey(row, at) }));
  const valuesOf = ({ row }: { row: Row }) => columns.map(({ sortBy }) => sortBy?.(row));
  const hasFilter = all.length >= FILTER_FROM_ROWS && valuesOf(all[0]!).some((value) => typeof value === "string");
  const found = hasFilter ? filteredBy(all, valuesOf, filter) : all;
  const sortBy = order.column?.sortBy;
  const sorted = sortBy ? sortedBy(found, ({ row }) => sortBy(row), order.falls) : found;
  const isLong = found.length > first + 2;
  const alignment = (column: Column<Row>) => (column.numeric ? "right" : undefined);
  return (
    <div className="table-frame">
      {hasFilter && (
        <RowFilter of={caption} value={filter} onChange={setFilter} found={found.length} all={all.length} />
      )}
      <div className="table-scroll" style={{ maxHeight }} tabIndex={0} role="group" aria-label={caption}>
        <table className="table">
          <caption className="visually-hidden">{caption}</caption>
          <thead>
            <tr>
              {columns.map((column, at) => (
                <th key={at} scope="col" className={alignment(column)} title={column.hint} aria-sort={order.of(column)}>
                  {column.sortBy && rows.length > 1 ? (
                    <SortButton direction={order.of(column)} onClick={() => order.turn(column)}>
                      {column.header}
                    </SortButton>
                  ) : (
                    column.header
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {(isLong && !whole ? sorted.slice(0, first) : sorted).map(({ row, key }) => (
              <tr
                key={key}
                aria-current={key === selectedKey || undefined}
                {...(onRowClick && {
                  className: "clickable",
                  tabIndex: 0,
                  onClick: () => onRowClick(row),
                  onKeyDown: (event) =>
                    event.key === "Enter" && event.target === event.currentTarget && onRowClick(row),
                })}
              >
                {columns.map((column, at) => (
                  <td key={at} className={alignment(column)}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {isLong && (
        <Button variant="quiet" aria-expanded={whole} onClick={() => setWhole(!whole)}>
          {whole ? `Show the first ${first}` : `Show all ${formatNumber(found.length)}`}
        </Button>
      )}
    </div>
  );
}
