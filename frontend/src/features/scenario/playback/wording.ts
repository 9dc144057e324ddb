import type { Schema } from "../../../api/types";
import type { State } from "../../../domain/overlays/states";
import { valueInWords } from "../../../domain/results/describe";
import { formatMass, formatMinutes, inWords } from "../../../domain/results/figures";
import { formatDistance } from "../../../ui/format";

type Event = Schema<"TimelineEvent">;

/** Within one moment of the papers' rules, they are told in this order. */
export const EVENTS: Record<Event["kind"], { text: string; state?: State }> = {
  hot: { text: "Overheats", state: "hot" },
  damage: { text: "Damaged", state: "damaged" },
  release: { text: "Leak", state: "leaking" },
  rim_fire: { text: "Rim-seal fire", state: "burning" },
  jet_fire: { text: "Jet fire", state: "burning" },
  pool_fire: { text: "Pool fire", state: "burning" },
  tank_fire: { text: "Tank-top fire", state: "burning" },
  flash_fire: { text: "Flash fire", state: "burning" },
  explosion: { text: "Explosion", state: "exploded" },
  fireball: { text: "Fireball", state: "exploded" },
  burst: { text: "Bursts without igniting", state: "exploded" },
  collapse: { text: "Shell or piping gives way" },
  boil_over: { text: "Boil-over" },
  burn_out: { text: "Burns out", state: "burnt" },
  put_out: { text: "Put out with foam", state: "extinguished" },
  attack_failed: { text: "The foam attack fails" },
  cooling: { text: "Cooling starts", state: "cooled" },
  water_lost: { text: "The shaking takes the fire water away: nobody can fight the fires" },
  response: { text: "The emergency response stops the spread" },
};

const AT_THE_TOP = ["tank_fire", "rim_fire"];

function nameOf({ kind, state, cause, is_bleve }: Event, isStaged: boolean): string {
  if (state) return `${inWords(valueInWords(state))} damage`;
  if (kind === "damage" && cause) return isStaged ? "Wrecked" : "Fails";
  if (kind === "response" && isStaged) return "The brigade starts work";
  if (!is_bleve) return EVENTS[kind].text;
  return kind === "burst" ? "BLEVE without ignition" : `BLEVE and ${EVENTS[kind].text.toLowerCase()}`;
}

export function eventInWords(event: Event, { fires }: Schema<"Timeline">): { text: string; detail: string } {
  const { kind, item, minute, cause, mass_kg, pool_diameter_m, fireball_radius_m } = event;
  const name = nameOf(event, fires != null);
  const ended =
    (kind === "burn_out" || kind === "put_out") &&
    fires?.find((fire) => fire.item === item && fire.to_minute === minute);
  if (ended) {
    const text = `${EVENTS[ended.kind].text} ${name.toLowerCase()}`;
    return { text, detail: `after ${formatMinutes(minute - ended.from_minute)}` };
  }
  const across_m = fireball_radius_m ? 2 * fireball_radius_m : pool_diameter_m;
  // A later stage has only what the earlier ones left, and a jet may end in a burst.
  const atMost = fires && (minute > 0 || kind === "jet_fire") ? "up to " : "";
  const details = [
    mass_kg && !AT_THE_TOP.includes(kind) && `${atMost}${formatMass(mass_kg)} released`,
    across_m && `${kind === "pool_fire" && fires ? "about " : ""}${formatDistance(Math.round(across_m))} across`,
    kind === "boil_over" && "the burning oil that it throws is not drawn",
  ];
  return { text: cause ? `${name}, from ${cause}` : name, detail: details.filter(Boolean).join(", ") };
}
