import type { Results, Schema } from "../../../api/types";
import type { Outcome } from "../../../domain/results/queries";
import { numberIn, type Address } from "../../../ui/useAddress";

export type Layer = "arrows" | "heat" | "blast" | "risk";

/** What the results view shows. All of it stands in the address. */
export interface View {
  tab: Tab;
  colour: string;
  layers: Layer[];
  item: string | undefined;
  /** Zones are drawn around every item, not just one. */
  everyItem: boolean;
  /** The sample that replays the open chain. */
  sample: number | undefined;
  /** The open group of chains. */
  group: Schema<"ChainGroup"> | undefined;
  /** Where the risk is read off, in metres. */
  point: [number, number] | undefined;
  change: Address["change"];
}

export interface TabProps extends Outcome {
  view: View;
}

export const riskMapOf = (results: Results): Schema<"RiskMap"> | undefined =>
  results.annual?.individual_risk ?? results.people?.death_probability;

const TABS = [
  { value: "summary", label: "Summary" },
  { value: "damage", label: "Damage" },
  { value: "chains", label: "Chains" },
  { value: "recovery", label: "Recovery" },
  { value: "loss", label: "Loss" },
  { value: "people", label: "People" },
  { value: "hazard", label: "Hazard" },
  { value: "basis", label: "Basis" },
] as const;

export type Tab = (typeof TABS)[number]["value"];

export function tabsOf(results: Results) {
  const absent = {
    people: !riskMapOf(results),
    hazard: !results.hazard && !results.shaking && !results.checked_shaking,
  };
  return TABS.filter(({ value }) => !absent[value as keyof typeof absent]);
}

const SUITED_LAYERS: Partial<Record<Tab, Layer[]>> = {
  summary: ["arrows", "heat"],
  damage: ["arrows"],
  chains: ["arrows"],
  people: ["risk"],
};

function pointIn(params: URLSearchParams): View["point"] {
  const [x_m = NaN, y_m = NaN] = params.get("point")?.split("_").map(Number) ?? [];
  return Math.hypot(x_m, y_m) < 1e6 ? [x_m, y_m] : undefined;
}

/** Each tab has the layers that suit it, until the reader chooses others. */
export function viewOf({ params, change }: Address, results: Results): View {
  const tab = tabsOf(results).find(({ value }) => value === params.get("tab"))?.value ?? "summary";
  const item = params.get("item") ?? "";
  const suited: Layer[] = SUITED_LAYERS[tab] ?? [];
  return {
    tab,
    colour: params.get("colour") ?? (tab === "loss" ? "loss" : "damaged"),
    layers: params.has("layers") ? (params.get("layers")!.split("_") as Layer[]) : suited,
    item: Object.hasOwn(results.equipment, item) ? item : undefined,
    everyItem: params.get("zones") === "all",
    sample: tab === "chains" ? numberIn(params, "sample") : undefined,
    group:
      tab === "chains" ? results.chain_groups?.groups.find(({ start }) => start === params.get("start")) : undefined,
    point: pointIn(params),
    change,
  };
}
