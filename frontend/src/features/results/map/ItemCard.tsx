import type { Estimate } from "../../../api/types";
import { valueInWords } from "../../../domain/results/describe";
import { Facts } from "../../../domain/results/Facts";
import { formatMinutes, onceIn } from "../../../domain/results/figures";
import type { Outcome } from "../../../domain/results/queries";
import { formatHeight, formatSeconds, stateLabel } from "../../../domain/results/tanks";
import { formatEstimate, formatMoney, formatNumber, formatPercent, formatQuantity } from "../../../ui/format";

export function ItemCard({ id, results, study }: Outcome & { id: string }) {
  const item = results.equipment[id]!;
  const annual = results.annual?.equipment[id];
  const given = study.plant.equipment.find((each) => each.id === id);
  const chance = (estimate: Estimate) => estimate.mean > 0 && formatEstimate(estimate, formatPercent);
  const money = (estimate: Estimate) =>
    formatEstimate(estimate, (amount, digits) => formatMoney(amount, results.currency, digits));
  const time = item.fire_time_min;
  const about = [
    given?.substance && valueInWords(given.substance),
    given?.volume_m3 && formatQuantity(given.volume_m3, "m³"),
  ];
  return (
    <div className="item-card">
      <p>
        <strong>{id}</strong> <span className="muted">{about.filter(Boolean).join(", ")}</span>
      </p>
      <Facts
        facts={[
          ["Any damage", formatEstimate(item.damaged, formatPercent)],
          ["Direct", chance(item.direct)],
          ["Domino only", chance(item.domino)],
          ["Fire", chance(item.fire)],
          ["Ignites after", time && time.mean > 0 && `${formatMinutes(time.mean)} (sd ${formatMinutes(time.sd)})`],
          ["Explosion", chance(item.explosion)],
          ["Expected loss", money(item.loss)],
        ]}
      />
      {item.damage_states && (
        <Facts
          facts={Object.entries(item.damage_states).map(([name, state]) => [
            stateLabel(name),
            state.mean > 0 && formatPercent(state.mean),
          ])}
        />
      )}
      {item.sloshing_period_s != null && (
        <Facts
          facts={[
            ["Sloshing period", formatSeconds(item.sloshing_period_s)],
            ["Wave and freeboard", `${formatHeight(item.sloshing_wave_m!)} and ${formatHeight(item.freeboard_m!)}`],
            ["Anchorage ratio", formatNumber(item.anchorage_ratio, 2)],
          ]}
        />
      )}
      {annual && (
        <Facts
          facts={[
            ["Damaged", annual.damaged.mean > 0 && onceIn(annual.damaged.mean)],
            ["Burns", annual.fire.mean > 0 && onceIn(annual.fire.mean)],
            ["Average annual loss", money(annual.loss)],
          ]}
        />
      )}
    </div>
  );
}
