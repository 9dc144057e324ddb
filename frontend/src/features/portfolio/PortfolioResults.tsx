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
const BASIS_WORDS = { occurrence: ["OEP", "The year's largest event"], aggregate: ["AEP", "The sum of the year"] };
const MOST_RUN_WARNINGS = 200;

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
  const { mean, se } = loss.annual_loss;
  const rare = loss.exceedance.return_periods.find(({ years }) => years === 200);
  const range = loss.uncertainty?.annual_loss;
  const [short, meaning] = BASIS_WORDS[basis];
  return (
    <>
      <Stat
        label={`${name} average annual loss (AAL)`}
        value={<span data-testid="portfolio-annual-loss">{formatMoney(mean, currency)}</span>}
        detail={
          range
            ? `${formatRange(range, (amount) => formatMoney(amount, currency))} (P5 to P95)`
            : `Sampling error ${formatMoney(se, currency, 2)}; the real doubt is far larger`
        }
      />
      <Stat
        label={`${name}, 200-year return period (${short})`}
        value={<span data-testid="portfolio-rare-loss">{formatMoney(rare?.[basis], currency)}</span>}
        detail={meaning}
      />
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
