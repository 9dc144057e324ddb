import type { ReactNode } from "react";
import type { Schema } from "../../api/types";
import { valueLabel } from "../../domain/form/labels";
import { formatMinutes } from "../../domain/results/figures";
import { formatPercent, formatQuantity } from "../../ui/format";

type Release = Schema<"Release">;

const ROUNDING = 1e-9;

function Branch({ chance, label, children }: { chance: number | undefined; label: string; children?: ReactNode }) {
  return (
    <li>
      <strong className="numeric">{formatPercent(chance, 3)}</strong> {label}
      {children}
    </li>
  );
}

function Remainder({ chances, label }: { chances: (number | undefined)[]; label: string }) {
  const left = chances.reduce<number>((rest, chance) => rest - (chance ?? 0), 1);
  return left > ROUNDING && <Branch chance={left} label={label} />;
}

function releaseLabel({ mode, hole_mm, fraction = 1, delay_min }: Release): string {
  const how =
    mode === "hole"
      ? `Through a ${hole_mm ? `${formatQuantity(hole_mm, "mm")} ` : ""}hole`
      : mode
        ? valueLabel(mode)
        : "Loss of containment";
  const limit = fraction < 1 ? `, up to ${formatPercent(fraction)} of the contents` : "";
  return `${how}${limit}${delay_min ? `, igniting after ${formatMinutes(delay_min)}` : ""}`;
}

/** Releases and their outcomes, with what is left over spelled out. */
export function EventTree({ releases }: { releases: Release[] }) {
  if (releases.length === 0) return <p className="muted small">No loss of containment.</p>;
  return (
    <ul className="event-tree small">
      {releases.map((release, at) => (
        <Branch key={at} chance={release.probability} label={releaseLabel(release)}>
          <ul className="event-tree">
            {Object.entries(release.outcomes ?? {}).map(([outcome, chance]) => (
              <Branch key={outcome} chance={chance} label={valueLabel(outcome)} />
            ))}
            {release.outcomes ? (
              <Remainder chances={Object.values(release.outcomes)} label="No ignition" />
            ) : (
              <li className="assumed">Ignition as assumed for the substance</li>
            )}
          </ul>
        </Branch>
      ))}
      <Remainder chances={releases.map(({ probability }) => probability)} label="No loss of containment" />
    </ul>
  );
}
