import type { Estimate } from "../../api/types";
import type { Column } from "../../ui";
import { formatEstimate } from "../../ui/format";
import { isRough } from "./figures";

type Format = (value: number, digits?: number) => string;

/** A figure whose standard error shows under the pointer. One that rests on few samples is marked. */
export function Measured({ value, format }: { value: Estimate; format: Format }) {
  return (
    <span title={formatEstimate(value, format)}>
      {isRough(value) ? format(value.mean, 1).replace(/^(?!<)/, "≈\u00a0") : format(value.mean)}
    </span>
  );
}

export function measuredColumn<Row>(
  header: string,
  pick: (row: Row) => Estimate | null | undefined,
  format: Format,
): Column<Row> {
  function cell(row: Row) {
    const value = pick(row);
    return value ? <Measured value={value} format={format} /> : "–";
  }
  return { header, numeric: true, cell, sortBy: (row) => pick(row)?.mean };
}
