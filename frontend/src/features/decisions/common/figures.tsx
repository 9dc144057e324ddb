import type { Estimate, Schema } from "../../../api/types";
import { formatDays, formatMoney, formatNumber, formatPercent, formatRate } from "../../../ui/format";

export type Unit = Schema<"SweptHeadline">["unit"];
export type Format = (value: number, digits?: number) => string;
export type Paired = Pick<Schema<"Criticality">, "currency" | "per" | "samples" | "seed" | "horizon_days">;

export const moneyIn =
  (currency: string | null | undefined): Format =>
  (amount, digits) =>
    formatMoney(amount, currency ?? "", digits);

/** An index, or a change in one, in plain decimals: at least four, and enough to show two digits. */
export const formatIndexChange: Format = (index) =>
  index === 0 ? "0" : index.toFixed(Math.min(7, Math.max(4, 1 - Math.floor(Math.log10(Math.abs(index))))));

export function formatOf(unit: Unit, currency: string | null | undefined): Format {
  if (unit === "money" || unit === "money_a_year") return moneyIn(currency);
  if (unit === "index") return formatIndexChange;
  if (unit === "chance") return (chance, digits = 3) => formatPercent(chance, digits);
  return unit === "days" ? formatDays : formatRate;
}

/** A change of a share, in hundredths. */
export const formatPoints: Format = (change, digits = 2) => formatNumber(100 * change, digits);

export const perWords = ({ per }: Paired) => (per === "year" ? "a year" : "an event");

/** AAL is the average annual loss. */
export const lossAvoidedWords = ({ per }: Paired) => (per === "year" ? "AAL avoided" : "Loss avoided an event");

/** Whether chance alone could hardly have made it. */
export const isClear = ({ mean, se }: Estimate) => Math.abs(mean) > 2 * se;

export function signed(value: number, format: Format): string {
  return `${value > 0 ? "+" : value < 0 ? "−" : ""}${format(Math.abs(value))}`;
}

interface FigureProps {
  estimate: Estimate | null | undefined;
  format: Format;
  withSign?: boolean;
}

const NEGLIGIBLE = 1e-8;

/** A mean over its standard error. It is greyed where it cannot be told from zero. */
export function Figure({ estimate, format, withSign }: FigureProps) {
  if (!estimate) return "–";
  const { mean, se } = estimate;
  if (Math.abs(mean) + se < NEGLIGIBLE) return <span className="muted">{mean === 0 ? format(0) : "≈ 0"}</span>;
  const plain = withSign || mean < 0 ? signed(mean, format) : format(mean);
  return (
    <span className={isClear(estimate) ? "figure" : "figure muted"}>
      {Math.abs(mean) < se / 100 ? "≈ 0" : plain}
      {se > 0 && <small>±{"\u00a0" + format(se, 2)}</small>}
    </span>
  );
}

export function SamplingNote({ answer }: { answer: Paired }) {
  return (
    <p className="muted small">
      Every variant meets the same {formatNumber(answer.samples)} accidents (seed {answer.seed}). ± is one standard
      error of the difference; grey figures lie within two of zero. The resilience index is taken over{" "}
      {formatNumber(answer.horizon_days)} days.{answer.per === "year" && " AAL is the average annual loss."}
    </p>
  );
}

/** To the nearest 5 %, and never as a certainty: the doubts behind it are themselves judged. */
export function formatOdds(chance: number | null | undefined): string {
  if (chance == null) return "–";
  return `${chance < 0.05 ? "<\u00a05" : chance > 0.95 ? ">\u00a095" : 5 * Math.round(20 * chance)}\u00a0%`;
}
