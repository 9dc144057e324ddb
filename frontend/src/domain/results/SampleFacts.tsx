import type { Schema } from "../../api/types";
import { formatDays, formatMoney } from "../../ui/format";
import { Facts } from "./Facts";
import { formatIndex, formatPga } from "./figures";
import { windInWords } from "./wind";

/** What was drawn for one sample, and what came of it. */
export function SampleFacts({ timeline, currency }: { timeline: Schema<"Timeline">; currency: string }) {
  const { pga_g, wind_from_deg, wind_speed_m_s, loss, repairs, events } = timeline;
  const part = (amount: number) => amount > 0 && amount < loss.total && formatMoney(amount, currency);
  const windMatters = wind_speed_m_s != null && events.some(({ mass_kg }) => mass_kg);
  return (
    <Facts
      facts={[
        ["Shaking", pga_g != null && formatPga(pga_g)],
        ["Wind", windMatters && windInWords(wind_from_deg, wind_speed_m_s)],
        ["Full recovery", formatDays(Math.max(0, ...repairs.map(({ end_day }) => end_day)))],
        [`Resilience over ${formatDays(timeline.horizon_days)}`, formatIndex(timeline.resilience_index)],
        ["Loss", formatMoney(loss.total, currency)],
        ["of which repairs", part(loss.direct)],
        ["of which business interruption", part(loss.interruption)],
        ["of which lost contents", part(loss.product)],
      ]}
    />
  );
}
