import { ArrowDown, ArrowUp, ChevronsUpDown, Search } from "lucide-react";
import { useState, type ReactNode } from "react";
import { formatNumber } from "./format";

type Direction = "ascending" | "descending" | undefined;

/** Clicks on a header sort numbers falling and texts rising, then the other way, then as the table began. */
export function useOrder<Column extends { header: string; numeric?: boolean }>(columns: Column[], first?: string) {
  const initial = { header: first, reversed: false };
  const [{ header, reversed }, setOrder] = useState(initial);
  const column = columns.find((each) => each.header === header);
  const falls = Boolean(column?.numeric) !== reversed;
  return {
    column,
    falls,
    of: (each: Column): Direction => (each === column ? (falls ? "descending" : "ascending") : undefined),
    turn: (each: Column) =>
      setOrder(each === column && reversed ? initial : { header: each.header, reversed: each === column }),
  };
}

export function SortButton(props: { direction: Direction; onClick: () => void; children: ReactNode }) {
  const { direction, onClick, children } = props;
  const Arrow = direction ? { ascending: ArrowUp, descending: ArrowDown }[direction] : ChevronsUpDown;
  return (
    <button type="button" className={direction ? "sort-button sorted" : "sort-button"} onClick={onClick}>
      {children}
      <Arrow aria-hidden />
    </button>
  );
}

interface RowFilterProps {
  /** The table's name. */
  of: string;
  value: string;
  onChange: (filter: string) => void;
  found: number;
  all: number;
}

export function RowFilter({ of, value, onChange, found, all }: RowFilterProps) {
  return (
    <div className="row-filter no-print">
      <Search aria-hidden />
      <input
        type="search"
        aria-label={`Filter: ${of}`}
        placeholder={`Filter ${formatNumber(all)} rows`}
        autoComplete="off"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      <span className="muted" aria-live="polite">
        {found < all && `${found === 0 ? "None" : formatNumber(found)} of ${formatNumber(all)}`}
      </span>
    </div>
  );
}
