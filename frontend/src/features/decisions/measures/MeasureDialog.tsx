import { Button, CheckField, Dialog, NumberField } from "../../../ui";
import type { Measure, Ranked } from "./terms";

type SizeKey = Exclude<keyof Measure, "kind" | "item" | "items" | "bund" | "cost" | "annual_cost" | "ruled_out">;

const STRENGTH = {
  key: "strength_factor",
  label: "Strength against shaking",
  unit: "times",
  hint: "How many times as strong the shaking must be for each damage state.",
} as const;

const SIZES: Record<Measure["kind"], { key: SizeKey; label: string; unit?: string; hint?: string }[]> = {
  anchor: [STRENGTH],
  lower_fill: [{ key: "fill", label: "New fill", hint: "From 0 to 1." }, STRENGTH],
  strengthen_roof: [],
  fireproofing: [{ key: "added_min", label: "Time added before it fails", unit: "min" }],
  water_spray: [
    { key: "earthquake_failure_probability", label: "Chance that it fails after an earthquake", hint: "From 0 to 1." },
  ],
  faster_response: [{ key: "time_factor", label: "New response time", unit: "times", hint: "As a share of today's." }],
  spare_storage: [{ key: "added_m3", label: "Volume", unit: "m³" }],
  repair_crew: [{ key: "added_crews", label: "Crews added" }],
  harden_fire_water: [
    { ...STRENGTH, hint: "How many times as strong the shaking must be to take the fire water away." },
  ],
  divide_bund: [],
};

interface MeasureDialogProps {
  ranked: Ranked;
  measure: Measure;
  onChange: (change: Partial<Measure>) => void;
  onClose: () => void;
}

export function MeasureDialog({ ranked, measure, onChange, onClose }: MeasureDialogProps) {
  return (
    <Dialog title={ranked.label} onClose={onClose} actions={<Button onClick={onClose}>Done</Button>}>
      <div className="stack">
        {measure.items && <p className="muted">{measure.items.join(", ")}</p>}
        <p>{ranked.effect}</p>
        {ranked.cost_basis && <p className="muted">Its cost. {ranked.cost_basis}</p>}
        {SIZES[measure.kind].map(({ key, ...field }) => (
          <NumberField
            key={key}
            {...field}
            placeholder="As usual"
            value={measure[key]}
            onChange={(value) => onChange({ [key]: value })}
          />
        ))}
        <CheckField
          label="Keep it out of any proposed set"
          checked={Boolean(measure.ruled_out)}
          onChange={(ruled_out) => onChange({ ruled_out: ruled_out || undefined })}
        />
      </div>
    </Dialog>
  );
}
