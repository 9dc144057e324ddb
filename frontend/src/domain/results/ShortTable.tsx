import type { ComponentProps } from "react";
import { Table } from "../../ui";

/** A table that shares its panel with others, and so shows few rows at first. */
export function ShortTable<Row>({ first = 10, ...table }: ComponentProps<typeof Table<Row>>) {
  return <Table {...table} first={first} />;
}
