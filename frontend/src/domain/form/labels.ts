import { capitalised } from "../../ui/format";
import { unitSystem, withShownUnits } from "../../ui/units";

// Keys carry their unit at the end, so most labels follow from the key. Only the exceptions are listed.

/** The longest ending first. "money" stands for the plant's currency. */
const UNITS: [string, string][] = [
  ["_mm_per_year", "mm a year"],
  ["_min_per_g", "min per g"],
  ["_kg_m2_s", "kg/(m² s)"],
  ["_kj_kg_k", "kJ/(kg K)"],
  ["_min_per_m", "min per m"],
  ["_l_min_m2", "L/min/m²"],
  ["_m3_h", "m³/h"],
  ["_kw_m2", "kW/m²"],
  ["_kg_m3", "kg/m³"],
  ["_mj_kg", "MJ/kg"],
  ["_kj_kg", "kJ/kg"],
  ["_g_mol", "g/mol"],
  ["_per_m", "1/m"],
  ["_years", "years"],
  ["_days", "days"],
  ["_m_s", "m/s"],
  ["_min", "min"],
  ["_kpa", "kPa"],
  ["_bar", "bar"],
  ["_deg", "°"],
  ["_m3", "m³"],
  ["_km", "km"],
  ["_mm", "mm"],
  ["_kg", "kg"],
  ["_m", "m"],
  ["_s", "s"],
  ["_g", "g"],
  ["_k", "K"],
  ["_c", "°C"],
];

const LABELS: Record<string, [label: string, unit?: string]> = {
  a: ["a"],
  adaptation_start_days: ["Adaptation starts on day"],
  after: ["Repairs that wait for others"],
  annual_rate: ["Annual frequency", "a year"],
  aegl_1: ["AEGL-1", "ppm"],
  aegl_2: ["AEGL-2", "ppm"],
  aegl_3: ["AEGL-3", "ppm"],
  erpg_1: ["ERPG-1", "ppm"],
  erpg_2: ["ERPG-2", "ppm"],
  erpg_3: ["ERPG-3", "ppm"],
  exposure_limits_ppm: ["Exposure limits"],
  idlh: ["IDLH", "ppm"],
  b: ["b"],
  b_value: ["b-value"],
  beta: ["Spread β"],
  bund: ["Bund (dike)"],
  bund_fire_shape: ["Shape of a bund fire"],
  burn_out: ["Fires burn out"],
  cooling_flux_reduction: ["Share of heat taken away"],
  currency_per_eur: ["Exchange rate", "money per EUR"],
  day_share: ["Share of daytime"],
  deductible: ["Deductible", "money"],
  delay_min: ["Ignites after", "min"],
  fire_water_fails_g: ["Fire water is lost at", "g"],
  foam_l_min_m2: ["Foam rate", "L/min/m²"],
  foam_m3: ["Foam concentrate", "m³ of water"],
  foam_setup_min_per_m: ["Time to mount an attack", "min per m"],
  foam_success: ["Chance that foam succeeds"],
  fraction: ["Share of contents"],
  from_deg: ["From", "°"],
  hole_mm: ["Hole diameter", "mm"],
  id: ["Name"],
  indoors_day: ["Indoors by day"],
  indoors_night: ["Indoors by night"],
  interruption_deductible: ["Deductible for business interruption", "money"],
  interruption_limit: ["Limit for business interruption", "money"],
  k1: ["Probit k1"],
  k2: ["Probit k2"],
  lat: ["Latitude", "° N"],
  limit: ["Limit", "money"],
  lon: ["Longitude", "° E"],
  margin_per_day: ["Margin", "money a day"],
  median_g: ["Median PGA", "g"],
  n: ["n"],
  order: ["Order of repair"],
  outline_m: ["Corners"],
  people_day: ["People by day"],
  people_night: ["People by night"],
  pga_g: ["PGA", "g"],
  preparation_cost: ["Preparation cost", "money"],
  preparation_days: ["Preparation time", "days"],
  price_per_m3: ["Price of contents", "money/m³"],
  property_deductible: ["Deductible for property", "money"],
  property_limit: ["Limit for property", "money"],
  rebuild_cost: ["Rebuild cost", "money"],
  rebuild_days: ["Rebuild time", "days"],
  releases: ["Losses of containment"],
  repair_cost: ["Repair cost", "money"],
  repair_cost_share: ["Share of rebuild cost"],
  repair_days: ["Repair time", "days"],
  repair_days_share: ["Share of rebuild time"],
  response_delay_min_per_g: ["Delay by shaking", "min per g"],
  response_min: ["Response time", "min"],
  shell_mm: ["Shell thickness", "mm"],
  spare_m3: ["Spare storage", "m³"],
  tnt_kg: ["TNT equivalent", "kg"],
  truncation_sigma: ["Truncation", "σ"],
  ttf_volume_limit_m3: ["Volume limit", "m³"],
  vs30_m_s: ["Vs30", "m/s of ground"],
  waiting_days: ["Waiting period", "days"],
  indemnity_days: ["Indemnity period", "days"],
  x_m: ["East", "m"],
  y_m: ["North", "m"],
};

const VALUE_LABELS: Record<string, string> = {
  akkar_2014: "Akkar et al. 2014",
  akkar_bommer_2010: "Akkar and Bommer 2010",
  aloha: "ALOHA",
  bchydro_2016_interface: "BC Hydro 2016, subduction interface",
  bchydro_2016_slab: "BC Hydro 2016, subducting slab",
  boore_2014: "Boore et al. 2014",
  boore_2014_china_turkey: "Boore et al. 2014, China and Turkey",
  boore_2014_italy_japan: "Boore et al. 2014, Italy and Japan",
  gutenberg_richter: "Gutenberg–Richter",
  hse: "HSE",
  kingery_bulmash: "Kingery–Bulmash",
  kinney_graham: "Kinney–Graham",
  peer: "PEER",
  purple_book: "Purple Book",
  rim_fire: "Rim-seal fire",
  sadigh_1997: "Sadigh et al. 1997",
  smoke_shielded: "Smoke-shielded",
  strasser_2010_interface: "Strasser et al. 2010, interface",
  strasser_2010_slab: "Strasser et al. 2010, slab",
  ten_minutes: "Over ten minutes",
  wells_coppersmith_1994: "Wells and Coppersmith 1994",
  yellow_book: "Yellow Book",
};

const spelledOut = (key: string) => capitalised(key.replaceAll("_", " "));

export function labelOf(key: string, currency = ""): { label: string; unit?: string } {
  const [ending = "", endingUnit] = UNITS.find(([candidate]) => key.endsWith(candidate)) ?? [];
  const [label, unit] = Object.hasOwn(LABELS, key)
    ? LABELS[key]!
    : [spelledOut(key.slice(0, key.length - ending.length)), endingUnit];
  return { label, unit: unit?.replace("money", currency).trim() || undefined };
}

/** How a model or another named choice is written, where spelling out its key would not do. */
export const properName = (value: string) => (Object.hasOwn(VALUE_LABELS, value) ? VALUE_LABELS[value] : undefined);

export const valueLabel = (value: string) => properName(value) ?? spelledOut(value);

/** The schema's and the server's sentences name keys; a form names labels. Text in quotes is the user's own. */
export function withLabels(sentence: string): string {
  const keyInWords = (key: string) =>
    properName(key) ?? labelOf(key).label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  return sentence
    .replace(/,? as (\[.*?\]|\{.*\})( corners)?/, "")
    .replaceAll("`", "")
    .replace(/(?<!\w)'[^']*'|\b[a-z]+(_[a-z\d]+)+\b/g, (found) => (found.startsWith("'") ? found : keyInWords(found)));
}

const NULL_CLAUSE = /[;,] null (?:for|to|if) ([^.;]*)/;
const NULL_MEANINGS: Record<string, string> = {
  response_min: "Nobody fights it",
  fire_water_fails_g: "It is never lost",
};

/** What null means for a field, such as "Never". */
export const nullMeaning = (description: string, key = "") =>
  NULL_MEANINGS[key] ?? capitalised(NULL_CLAUSE.exec(description)?.[1] ?? "none");

/** Where a description explains each choice, as in "timed: ...; probit: ...", only the chosen one's part. */
export function hintOf(description: string, chosen?: unknown): string {
  const part = description.split(/;\s/).find((clause) => clause.startsWith(`${String(chosen)}: `));
  const sentence = part
    ? `${part.slice(part.indexOf(": ") + 2).replace(/\.$/, "")}.`
    : description.replace(NULL_CLAUSE, "");
  const hint = capitalised(withLabels(sentence));
  return unitSystem() === "us" ? withShownUnits(hint.replace(/Metres/g, "Feet").replace(/metres/g, "feet")) : hint;
}

/** The server's messages continue the field's path: "is 5: give ...". */
export function errorText(message: string): string {
  if (message.startsWith("is missing"))
    return message.startsWith("is missing:") ? "This is needed." : `This ${withLabels(message)}.`;
  const subject = /^(is|has|belongs|stands|names|holds|lists|rises) /.test(message)
    ? "This "
    : /^add up /.test(message)
      ? "These "
      : "";
  return capitalised(`${subject}${withLabels(message)}${/[.?]$/.test(message) ? "" : "."}`);
}
