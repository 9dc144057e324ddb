import { useState } from "react";
import type { Estimate } from "../../../api/types";
import { Badge, numberColumn, NumberField, Table, type Column } from "../../../ui";
import { formatMoney, formatNumber, formatRate } from "../../../ui/format";
import {
  Figure,
  formatIndexChange,
  formatOdds,
  lossAvoidedWords,
  moneyIn,
  perWords,
  type Format,
} from "../common/figures";
import { MeasureDialog } from "./MeasureDialog";
import { chosenOf, measureIn, withMeasure, type Appraisal, type Ranked, type Terms } from "./terms";

interface MeasureTableProps {
  appraisal: Appraisal;
  rows: Ranked[];
  terms: Terms;
  onChange: (terms: Terms) => void;
}

/** Tiny ratios all mean the same: it does not pay. */
const formatRatio = (ratio: number, digits = 2) =>
  ratio > 0 && ratio < 0.001 ? "<\u00a00.001" : formatNumber(ratio, digits);

export function MeasureTable({ appraisal, rows, terms, onChange }: MeasureTableProps) {
  const [opened, setOpened] = useState<Ranked>();
  const { currency, base } = appraisal;
  const per = perWords(appraisal);

  const costColumn = (key: "cost" | "annual_cost", header: string): Column<Ranked> => ({
    header: `${header} (${currency})`,
    numeric: true,
    sortBy: (ranked) => ranked[key],
    cell: (ranked) => (
      <NumberField
        label={`${header}: ${ranked.label}`}
        hideLabel
        assumed
        placeholder={ranked.measure[key] == null ? formatNumber(ranked[key]) : "Our estimate"}
        value={measureIn(terms, ranked)[key]}
        onChange={(value) => onChange(withMeasure(terms, ranked, { [key]: value }))}
      />
    ),
  });
  const figureColumn = (
    header: string,
    hint: string,
    of: (ranked: Ranked) => Estimate | null | undefined,
    format: Format,
  ): Column<Ranked> => ({
    header,
    hint,
    numeric: true,
    sortBy: (ranked) => of(ranked)?.mean,
    cell: (ranked) => <Figure estimate={of(ranked)} format={format} />,
  });
  const columns = [
    {
      header: "Measure",
      sortBy: (ranked: Ranked) => ranked.label,
      cell: (ranked: Ranked) => (
        <div className="row">
          <button type="button" className="measure-name" onClick={() => setOpened(ranked)}>
            {ranked.label}
          </button>
          {chosenOf(appraisal)?.measure_ids.includes(ranked.id) && <Badge tone="success">Proposed</Badge>}
          {measureIn(terms, ranked).ruled_out && <Badge>Ruled out</Badge>}
        </div>
      ),
    },
    appraisal.per === "year" &&
      figureColumn(
        "Benefit-cost ratio",
        "Its discounted benefit over its cost. It pays above 1.",
        (ranked) => ranked.benefit_cost_ratio,
        formatRatio,
      ),
    rows.some(({ chance_it_pays }) => chance_it_pays != null) &&
      numberColumn("Chance it pays", (ranked: Ranked) => ranked.chance_it_pays, formatOdds),
    figureColumn(
      lossAvoidedWords(appraisal),
      `The mean loss that it avoids ${per}.`,
      ({ gain }) => gain.loss,
      moneyIn(currency),
    ),
    figureColumn(
      "Resilience gained",
      "What it adds to the resilience index.",
      ({ gain }) => gain.resilience,
      formatIndexChange,
    ),
    base.deaths &&
      figureColumn(`Lives saved ${per}`, "The expected deaths that it avoids.", ({ gain }) => gain.deaths, formatRate),
    rows.some(({ cost_per_life }) => cost_per_life != null) && {
      ...numberColumn(
        "Cost per life saved",
        (ranked: Ranked) => ranked.cost_per_life,
        (amount) => formatMoney(amount, currency, 2),
      ),
      hint: "Its cost, less the loss that it avoids, for each life saved: the net cost of averting a fatality (ICAF).",
    },
    costColumn("cost", "Cost"),
    costColumn("annual_cost", "Cost a year"),
  ].filter((column) => !!column);

  return (
    <>
      <Table caption="Measures, most for their cost first" columns={columns} rows={rows} rowKey={({ id }) => id} />
      {opened && (
        <MeasureDialog
          ranked={opened}
          measure={measureIn(terms, opened)}
          onChange={(change) => onChange(withMeasure(terms, opened, change))}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
