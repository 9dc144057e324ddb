import { Download } from "lucide-react";
import { useState } from "react";
import { download } from "../../api/client";
import type { Schema } from "../../api/types";
import { Exceedance, type Basis } from "../../domain/results/Exceedance";
import { formatRange } from "../../domain/runs/ranges";
import { Disclosure, Menu, Notice, Section, Stat, toastError } from "../../ui";
import { count, formatMoney } from "../../ui/format";
import { withShownUnits } from "../../ui/units";
import type { Loss } from "./queries";

const FILES = { ord: "Oasis ORD tables (zip)", xlsx: "Excel workbook", csv: "CSV table" };
const BASIS_WORDS = {
  occurrence: ["OEP", "the year's largest event"],
  aggregate: ["AEP", "the sum of the year"],
} as const;
const MOST_RUN_WARNINGS = 200;
const MOST_LEFT_OUT = 3;

export function PortfolioResults({ id, loss }: { id: string; loss: Loss }) {
  const [basis, setBasis] = useState<Basis>("occurrence");
  const { currency, ground_up: groundUp, gross } = loss;
  const money = (amount: number) => formatMoney(amount, currency);
  const files = Object.entries(FILES).map(([format, label]) => ({
    label,
    onSelect: () => void download(`/api/v1/portfolios/${id}/export?format=${format}`).catch(toastError),
  }));

  return (
    <>
      <Section title="Loss" actions={<Menu label="Download" icon={Download} items={files} />}>
        <div className="grid-2">
          <Figures name="Ground-up" loss={groundUp} {...{ currency, basis }} />
          {gross && <Figures name="Gross" loss={gross} {...{ currency, basis }} />}
        </div>
        <HowSure loss={loss} />
        {loss.plants.length > 1 && <p className="muted small">{withShownUnits(loss.method)}</p>}
        <Warnings loss={loss} />
      </Section>
      <Exceedance
        annual={{ exceedance: groundUp.exceedance, gross_exceedance: gross?.exceedance }}
        moneyAxis={{ title: `Loss (${currency})`, ticks: "money", format: money }}
        currency={currency}
        ranges={groundUp.uncertainty}
        onBasis={setBasis}
      />
    </>
  );
}

interface FiguresProps {
  name: string;
  loss: Schema<"Perspective">;
  currency: string;
  basis: Basis;
}

function Figures({ name, loss, currency, basis }: FiguresProps) {
  const { mean } = loss.annual_loss;
  const rare = loss.exceedance.return_periods.find(({ years }) => years === 200);
  const rareRange = loss.uncertainty?.return_periods?.find(({ years }) => years === 200)?.[basis];
  const [short, meaning] = BASIS_WORDS[basis];
  return (
    <>
      <Figure
        label={`${name} average annual loss (AAL)`}
        testId="portfolio-annual-loss"
        {...{ currency, value: mean, range: loss.uncertainty?.annual_loss }}
        detail="the mean over the years"
      />
      <Figure
        label={`${name}, 200-year return period (${short})`}
        testId="portfolio-rare-loss"
        {...{ currency, value: rare?.[basis] ?? 0, range: rareRange }}
        detail={meaning}
      />
    </>
  );
}

interface FigureProps {
  label: string;
  testId: string;
  currency: string;
  value: number;
  range?: Schema<"Range"> | null;
  detail: string;
}

/** Where there is a range, it is the figure, and the single value comes second. */
function Figure({ label, testId, currency, value, range, detail }: FigureProps) {
  const money = (amount: number) => formatMoney(amount, currency);
  const central = <span data-testid={testId}>{money(value)}</span>;
  return (
    <Stat
      label={label}
      value={range ? formatRange(range, money) : central}
      detail={
        <>
          {range && <>about {central}, </>}
          {detail}
        </>
      }
    />
  );
}

function HowSure({ loss: { ground_up, plants, currency } }: { loss: Loss }) {
  const leftOut = new Map<string, number>();
  for (const each of plants.flatMap(({ not_counted }) => not_counted ?? []))
    leftOut.set(each, (leftOut.get(each) ?? 0) + 1);
  const commonest = [...leftOut].sort((one, other) => other[1] - one[1]);
  const named = commonest.slice(0, MOST_LEFT_OUT).map(([what, sites]) => `${what} at ${count(sites, "site")}`);
  return (
    <>
      {named.length > 0 && (
        <p className="small">
          <strong>Not counted:</strong> {named.join("; ")}
          {commonest.length > named.length && "; and more, in the sites' own warnings"}.
        </p>
      )}
      <p className="muted small">
        {ground_up.uncertainty
          ? "Each figure lies in its range nine times in ten (P5 to P95), by our judgement of what is not known."
          : "These figures have no range. The real doubt is far larger than the sampling error."}
      </p>
      <Disclosure title="Sampling error">
        <p className="small">
          The ground-up annual loss as run has a standard error of {formatMoney(ground_up.annual_loss.se, currency, 2)}.
          More samples shrink it. They do not narrow a range.
        </p>
      </Disclosure>
    </>
  );
}

function Warnings({ loss: { warnings, plants } }: { loss: Loss }) {
  const names = new Map<string, string[]>();
  for (const { name, warnings } of plants)
    for (const each of warnings) names.set(each, [...(names.get(each) ?? []), name]);
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {names.size > 0 && (
        <Disclosure title={`${count(names.size, "warning")} from the sites' own runs`}>
          {[...names].slice(0, MOST_RUN_WARNINGS).map(([warning, of]) => (
            <p key={warning} className="small">
              <strong>{of.length > 3 ? count(of.length, "site") : of.join(", ")}:</strong> {withShownUnits(warning)}
            </p>
          ))}
        </Disclosure>
      )}
    </>
  );
}
