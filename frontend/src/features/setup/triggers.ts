import type { Plant, Trigger } from "../../api/types";
import type { PartName } from "../../domain/form/schema";
import type { MapClick, Projection } from "../../map";

export const TRIGGER_SCHEMAS = {
  hazard_curve: "HazardCurveTrigger",
  faults: "FaultsTrigger",
  shaking: "ShakingTrigger",
  rupture: "RuptureTrigger",
  leak: "LeakTrigger",
  blast: "BlastTrigger",
  damage: "DamageTrigger",
} as const satisfies Record<Trigger["kind"], PartName>;

/** Curves and faults are kept as stored hazards, which plants share; the rest belong to the plant. */
export const STARTS = [
  { value: "hazard", label: "Site hazard", hint: "A design PGA, a curve or faults. Gives the average annual loss." },
  { value: "shaking", label: "Known shaking", hint: "A PGA, typed or from a ShakeMap." },
  { value: "rupture", label: "One earthquake", hint: "A magnitude at a place." },
  { value: "leak", label: "Leak", hint: "Loss of containment at chosen tanks, which may ignite." },
  { value: "blast", label: "Explosion", hint: "A blast on the site." },
  { value: "damage", label: "Given damage", hint: "Each tank's chance of burning." },
] as const;

export type Start = (typeof STARTS)[number]["value"];

export const startOf = (trigger: Trigger | undefined): Start =>
  !trigger || trigger.kind === "hazard_curve" || trigger.kind === "faults" ? "hazard" : trigger.kind;

const rounded = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** Something that can be run and is plainly meant to be changed: every value of it stands in the form. */
export function firstTrigger(start: Start, { origin, equipment }: Plant): Trigger | undefined {
  const { id, x_m, y_m } = equipment[0]!;
  const triggers: Record<Start, Trigger | undefined> = {
    hazard: undefined,
    shaking: { kind: "shaking", pga_g: 0.3 },
    rupture: { kind: "rupture", magnitude: 6.5, lon: rounded(origin?.lon ?? 0, 3), lat: rounded(origin?.lat ?? 0, 3) },
    leak: { kind: "leak", equipment: [id] },
    blast: { kind: "blast", x_m, y_m, tnt_kg: 100 },
    damage: { kind: "damage", probability: { [id]: 1 } },
  };
  return triggers[start];
}

export function afterClick(trigger: Trigger, { id, point }: MapClick, projection: Projection): Trigger {
  if (trigger.kind === "blast") return { ...trigger, x_m: rounded(point[0], 1), y_m: rounded(point[1], 1) };
  if (trigger.kind === "rupture") {
    const [lon, lat] = projection.toDegrees(point);
    return { ...trigger, lon: rounded(((lon + 540) % 360) - 180, 4), lat: rounded(lat, 4) };
  }
  if (id === undefined) return trigger;
  if (trigger.kind === "leak") {
    const { equipment } = trigger;
    return {
      ...trigger,
      equipment: equipment.includes(id) ? equipment.filter((other) => other !== id) : [...equipment, id],
    };
  }
  if (trigger.kind !== "damage") return trigger;
  const others = Object.entries(trigger.probability).filter(([other]) => other !== id);
  return {
    ...trigger,
    probability: Object.fromEntries(Object.hasOwn(trigger.probability, id) ? others : [...others, [id, 1]]),
  };
}
