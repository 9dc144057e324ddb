import type { Schema } from "../../../api/types";
import type { Series } from "../../../charts";
import { formatNumber } from "../../../ui/format";

type Band = Schema<"PgaBand">;

/** The chance of a value above each of a histogram's, from zero on. */
export function chanceAbove({ value, probability }: Schema<"Histogram">): { x: number[]; y: number[] } {
  const y = [0];
  for (let at = probability.length - 1; at >= 0; at--) y.unshift(Math.min(1, y[0]! + probability[at]!));
  return value[0] === 0 ? { x: value, y: y.slice(1) } : { x: [0, ...value], y };
}

/** The chance of each of a histogram's values or less. */
export function chanceUpTo({ value, probability }: Schema<"Histogram">): { x: number[]; y: number[] } {
  let sum = 0;
  return { x: value, y: probability.map((chance) => Math.min(1, (sum += chance))) };
}

/** The mean of one measure against PGA, over the band that holds 8 in 10 outcomes. */
export function againstPga(
  bands: Band[],
  pick: (band: Band) => Schema<"Spread">,
  name: string,
  colour: string,
): Series[] {
  const x = bands.map(({ pga_g }) => pga_g);
  const [low, high] = (["p10", "p90"] as const).map((key) => bands.map((band) => pick(band).percentiles[key]));
  return [
    { kind: "band", name: "P10 to P90 (8 in 10 outcomes)", x, low: low!, high: high!, colour },
    { kind: "line", name, x, y: bands.map((band) => pick(band).mean), colour, width: 2.5 },
  ];
}

const MOST_RANGES = 8;

/** The annual loss's shares, in a few ranges of PGA. A band of no width holds all shaking beyond the curve's end. */
export function sharesByRange(bands: Pick<Band, "from_g" | "to_g" | "annual_loss_share">[]) {
  const within = bands.filter(({ from_g, to_g }) => to_g > from_g);
  const size = Math.ceil(within.length / MOST_RANGES);
  const groups = Array.from({ length: Math.ceil(within.length / size) }, (_, at) =>
    within.slice(at * size, (at + 1) * size),
  );
  const ranges = [...groups, ...bands.filter((band) => !within.includes(band)).map((band) => [band])];
  const edge = (pga_g: number) => formatNumber(pga_g, 2);
  return {
    names: ranges.map((range) =>
      within.includes(range[0]!)
        ? `${edge(range[0]!.from_g)}–${edge(range.at(-1)!.to_g)}`
        : `over ${edge(range[0]!.from_g)}`,
    ),
    shares: ranges.map((range) => range.reduce((sum, band) => sum + band.annual_loss_share, 0)),
  };
}
