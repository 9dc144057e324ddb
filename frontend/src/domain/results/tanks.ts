// What an earthquake does to each item, and the checks that an engineer makes of a tank.
import type { Results, Schema } from "../../api/types";
import { capitalised, formatNumber, formatQuantity } from "../../ui/format";
import { formatPga, roughly } from "./figures";

type Item = Schema<"ItemResults">;

const STATE_LABELS: Record<string, string> = {
  slight: "Slight damage",
  moderate: "Moderate damage",
  extensive: "Extensive damage",
  complete: "Collapse",
};

export const stateLabel = (name: string) =>
  Object.hasOwn(STATE_LABELS, name) ? STATE_LABELS[name]! : capitalised(name.replaceAll("_", " "));

/** The states that any item reaches. */
export function statesReached({ equipment }: Results): string[] {
  const states = Object.values(equipment).flatMap(({ damage_states }) => Object.entries(damage_states ?? {}));
  return [...new Set(states.filter(([, { mean }]) => mean > 0).map(([name]) => name))];
}

export const formatSeconds = (period_s: number) => `${formatNumber(period_s, 2)}\u00a0s`;
export const formatHeight = (height_m: number) => formatQuantity(Number(height_m.toFixed(2)), "m", 2);

/** Above zero, the wave reaches the top of the shell. */
export const waveOverTop = ({ sloshing_wave_m, freeboard_m }: Item) =>
  sloshing_wave_m == null || freeboard_m == null ? undefined : sloshing_wave_m - freeboard_m;

/** API 650's reading of its ratio, for a tank without anchors. */
export const anchorageVerdict = (ratio: number) =>
  ratio <= 0.785 ? "no uplift" : ratio <= 1.54 ? "lifts, but stable" : "needs anchors";

export function checkedFor({ pga_g, return_period_years: years }: Schema<"CheckedShaking">): string {
  return years
    ? `For the shaking with a return period of ${years < 1000 ? Math.round(years) : roughly(years)} years`
    : `For the median shaking, with ${formatPga(pga_g)}`;
}
