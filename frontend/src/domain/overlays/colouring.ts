import type { Results, Schema } from "../../api/types";
import type { LegendItem } from "../../map";
import { HEAT, rampColour } from "../../ui/colours";
import { formatNumber, formatPercent } from "../../ui/format";
import { checkedFor, formatHeight, formatSeconds, stateLabel, statesReached } from "../results/tanks";
import type { Arrow } from "./Arrows";

/** Without the darkest shade, on which a label could not be read. */
export const RAMP = [...HEAT.slice(0, 3), "#f03b20"];

export interface Colouring {
  colours: Record<string, string>;
  captions: Record<string, string>;
}

interface Measure {
  value: string;
  label: string;
  /** Undefined for an item that it does not apply to. */
  of: (results: Results, id: string) => number | null | undefined;
  /** For what is no share: how it is written, what it is for, and the value from which the colour stays full. */
  scale?: { format: (value: number) => string; occasion: string; top?: number };
}

const chance = (value: "damaged" | "direct" | "domino" | "fire" | "explosion", label: string): Measure => ({
  value,
  label,
  of: ({ equipment }, id) => equipment[id]![value].mean,
});

function lossShare({ annual, equipment, loss }: Results, id: string): number {
  return annual?.equipment[id]?.loss_share ?? (equipment[id]!.loss.mean / loss.total.mean || 0);
}

function tankChecks({ checked_shaking }: Results): Measure[] {
  if (!checked_shaking) return [];
  const occasion = checkedFor(checked_shaking);
  const waveShare: Measure["of"] = ({ equipment }, id) => {
    const { sloshing_wave_m, freeboard_m } = equipment[id]!;
    return sloshing_wave_m == null ? undefined : sloshing_wave_m / Math.max(freeboard_m ?? 0, 0.01);
  };
  const field =
    (key: "sloshing_wave_m" | "sloshing_period_s" | "anchorage_ratio"): Measure["of"] =>
    ({ equipment }, id) =>
      equipment[id]![key];
  const twoPlaces = (value: number) => formatNumber(Number(value.toFixed(2)), 3);
  return [
    { value: "wave", label: "Sloshing wave", of: field("sloshing_wave_m"), scale: { format: formatHeight, occasion } },
    { value: "freeboard", label: "Wave ÷ freeboard", of: waveShare, scale: { format: twoPlaces, occasion, top: 1 } },
    {
      value: "period",
      label: "Sloshing period",
      of: field("sloshing_period_s"),
      scale: { format: formatSeconds, occasion: "Of the first mode" },
    },
    {
      value: "anchorage",
      label: "Anchorage ratio, API 650",
      of: field("anchorage_ratio"),
      scale: { format: twoPlaces, occasion: `${occasion}. Above 1.54 it needs anchors`, top: 1.54 },
    },
  ];
}

/** What the tanks can be coloured by. */
export function measuresOf(results: Results): Measure[] {
  const explodes = Object.values(results.equipment).some(({ explosion }) => explosion.mean > 0);
  return [
    chance("damaged", "Chance of any damage"),
    chance("direct", "Chance of direct damage"),
    chance("domino", "Chance of domino damage"),
    chance("fire", "Chance of fire"),
    ...(explodes ? [chance("explosion", "Chance of explosion")] : []),
    { value: "loss", label: `Share of the ${results.annual ? "annual" : "expected"} loss`, of: lossShare },
    ...statesReached(results).map((name): Measure => ({
      value: `state ${name}`,
      label: `${stateLabel(name)}: chance`,
      of: ({ equipment }, id) => equipment[id]!.damage_states?.[name]?.mean,
    })),
    ...tankChecks(results),
  ];
}

/** A round number at or above the largest, for the end of the colour scale. */
export function scaleTop(largest: number): number {
  if (largest <= 0) return 1;
  const decade = 10 ** Math.floor(Math.log10(largest));
  return [1, 2, 3, 4, 5, 6, 8, 10].find((step) => step * decade >= largest)! * decade;
}

export function byMeasure(results: Results, measure: Measure): Colouring & { labels: string[] } {
  const values = Object.keys(results.equipment).flatMap((id) => {
    const value = measure.of(results, id);
    return value == null ? [] : [[id, value] as const];
  });
  const largest = Math.max(...values.map(([, value]) => value));
  const top = measure.scale?.top ?? scaleTop(measure.scale ? largest : Math.min(largest, 1));
  const format = measure.scale?.format ?? formatPercent;
  return {
    labels: [format(0), format(top / 2), format(top) + (measure.scale?.top ? " or more" : "")],
    colours: Object.fromEntries(values.map(([id, value]) => [id, rampColour(RAMP, Math.min(value / top, 1))])),
    captions: Object.fromEntries(values.map(([id, value]) => [id, format(value)])),
  };
}

const LEVEL_COLOURS = RAMP.toReversed();

export function byLevel({ events }: Schema<"Timeline">): Colouring & { legend: LegendItem[] } {
  const last = LEVEL_COLOURS.length - 1;
  const levels = events.flatMap(({ kind, item, level }) =>
    kind === "damage" && item ? [[item, level ?? 0] as const] : [],
  );
  const deepest = Math.max(0, ...levels.map(([, level]) => level));
  return {
    colours: Object.fromEntries(levels.map(([id, level]) => [id, LEVEL_COLOURS[Math.min(level, last)]!])),
    captions: Object.fromEntries(levels.map(([id, level]) => [id, String(level)])),
    legend: LEVEL_COLOURS.slice(0, deepest + 1).map((colour, level) => ({
      colour,
      shape: "circle",
      label:
        level === 0
          ? "Damaged directly, level 0"
          : `Domino level ${level}${level === last && deepest > last ? " or later" : ""}`,
    })),
  };
}

const START_COLOUR = "#8fb4e0";

/** The bunds that chains from one start take, by their share of the times that damage spreads from it. */
export function byReach({ bunds }: Schema<"ChainGroups">, { start, probability, takes }: Schema<"ChainGroup">) {
  const shares = Object.entries(takes).map(([name, { mean }]) => [name, mean / probability.mean || 0] as const);
  const top = scaleTop(Math.min(1, Math.max(0, ...shares.map(([, share]) => share))));
  const painted = (name: string, colour: string) => bunds[name]!.map((id) => [id, colour] as const);
  return {
    startColour: START_COLOUR,
    labels: [0, top / 2, top].map((share) => formatPercent(share)),
    captions: {},
    colours: Object.fromEntries([
      ...painted(start, START_COLOUR),
      ...shares.flatMap(([name, share]) => painted(name, rampColour(RAMP, Math.min(1, share / top)))),
    ]),
  };
}

const MOST_ARROWS = 150;
// Links far rarer than the likeliest are mostly the noise of a few samples.
const LEAST_WEIGHT = 0.03;

/** For each item the one that most often brings it down; or all the links of one item. */
export function likelyLinks(links: readonly Schema<"Link">[], item: string | undefined) {
  const rising = links.toSorted((a, b) => a.probability - b.probability);
  const own =
    item === undefined
      ? [...new Map(rising.map((link) => [link.target, link])).values()]
      : rising.filter(({ source, target }) => source === item || target === item);
  const heaviest = Math.max(0, ...own.map(({ probability }) => probability));
  const arrows: Arrow[] = own
    .map((link) => ({ ...link, weight: link.probability / heaviest }))
    .filter(({ weight }) => weight >= LEAST_WEIGHT)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_ARROWS);
  return { arrows, heaviest };
}

/** Who brought down or ignited whom, among the events of one sample. */
export function causesOf(events: readonly Schema<"TimelineEvent">[]): Arrow[] {
  const causes = new Map(events.flatMap(({ item, cause }) => (item && cause ? [[item, cause] as const] : [])));
  return [...causes].map(([target, source]) => ({ source, target, weight: 0.8 }));
}
