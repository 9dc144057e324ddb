import type { Schema } from "../../../api/types";

export type Appraisal = Schema<"Appraisal">;
export type Measure = Schema<"Measure">;
export type Ranked = Schema<"RankedMeasure">;
export type Goal = Schema<"Proposal">["goal"];

/** What the user asks for. Whatever is undefined is left to its default. */
export interface Terms {
  budget?: number;
  goal?: Goal;
  discount_rate?: number;
  life_years?: number;
  value_per_life?: number;
  /** Whether the usual measures take a bund's tanks as one. */
  grouped: boolean;
  /** Only the measures that the user has changed, by id. */
  changed: Record<string, Measure>;
}

const asUsual = ({ kind, item, items, bund }: Measure): Measure => ({ kind, item, items, bund });

const isChanged = (measure: Measure) =>
  Object.entries(measure).some(([key, value]) => !(key in asUsual(measure)) && value != null);

/** Appraisals that were stored without `item_ids` have single items only. */
export const itemsOf = ({ item_ids = [], measure: { item } }: Ranked) => (item ? [item] : item_ids);

/** The set to carry out: for the budget, or else of the measures that pay. */
export function chosenOf(appraisal: Appraisal | undefined) {
  const chosen = appraisal?.proposal ?? appraisal?.paying_set;
  return chosen?.measure_ids.length ? chosen : undefined;
}

/** The terms that an appraisal was made on. */
export function termsOf(appraisal: Appraisal | undefined): Terms {
  if (!appraisal) return { grouped: true, changed: {} };
  const given = (key: "discount_rate" | "life_years") =>
    appraisal.assumptions.some(({ field }) => field === key) ? undefined : appraisal[key];
  const changed = appraisal.measures.filter(({ measure }) => isChanged(measure));
  return {
    budget: appraisal.proposal?.budget,
    goal: appraisal.proposal?.goal,
    discount_rate: given("discount_rate"),
    life_years: given("life_years"),
    value_per_life: appraisal.value_per_life ?? undefined,
    grouped: appraisal.grouped ?? false,
    changed: Object.fromEntries(changed.map(({ id, measure }) => [id, measure])),
  };
}

export const measureIn = (terms: Terms, { id, measure }: Ranked): Measure => terms.changed[id] ?? asUsual(measure);

export function withMeasure(terms: Terms, ranked: Ranked, change: Partial<Measure>): Terms {
  const measure = { ...measureIn(terms, ranked), ...change };
  const others = Object.entries(terms.changed).filter(([id]) => id !== ranked.id);
  return { ...terms, changed: Object.fromEntries(isChanged(measure) ? [...others, [ranked.id, measure]] : others) };
}

/** Changes to items and bunds that have left the plant are dropped. */
export function requestOf({ changed, ...terms }: Terms, itemIds: ReadonlySet<string>, bundIds: ReadonlySet<string>) {
  const measures = Object.values(changed).filter(
    ({ item, items, bund }) =>
      (item ? [item] : (items ?? [])).every((id) => itemIds.has(id)) && (!bund || bundIds.has(bund)),
  );
  return measures.length > 0 ? { ...terms, measures, with_usual: true } : terms;
}

const fingerprint = (value: unknown) =>
  JSON.stringify(value, (_, inner) =>
    inner && typeof inner === "object" ? Object.fromEntries(Object.entries(inner).sort()) : inner,
  );

/** Whether an appraisal on the one would differ from one on the other. */
export function differ(typed: Terms, used: Terms): boolean {
  const goal = typed.budget === undefined ? undefined : (typed.goal ?? used.goal);
  return fingerprint({ ...typed, goal }) !== fingerprint(used);
}
