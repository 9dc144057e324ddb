// Sorting and filtering, as every table does them.

/** What a row is sorted by in one column. A filter searches the texts. */
export type SortValue = number | string | null | undefined;

export const FILTER_FROM_ROWS = 13;

const collator = new Intl.Collator("en", { numeric: true });

/** T2 comes before T10. Rows without a value come last either way, and equal ones keep their order. */
export function sortedBy<Row>(rows: readonly Row[], valueOf: (row: Row) => SortValue, falling: boolean): Row[] {
  const sign = falling ? -1 : 1;
  return rows
    .map((row) => ({ row, value: valueOf(row) }))
    .sort(({ value: one }, { value: other }) => {
      if (one == null || other == null) return Number(one == null) - Number(other == null);
      if (typeof one === "number" && typeof other === "number") return sign * (one - other) || 0;
      return sign * collator.compare(String(one), String(other));
    })
    .map(({ row }) => row);
}

/** The rows whose texts hold every word of the filter, in any case. */
export function filteredBy<Row>(rows: readonly Row[], valuesOf: (row: Row) => SortValue[], filter: string) {
  const words = filter.toLowerCase().match(/\S+/g);
  if (!words) return rows;
  return rows.filter((row) => {
    const texts = valuesOf(row).filter((value) => typeof value === "string");
    const text = texts.join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
