import { usePlant } from "../../../domain/draft/PlantContext";
import { NumberField, SelectField, type Option } from "../../../ui";
import type { Goal, Terms } from "./terms";

const GOALS: Option<Goal>[] = [
  { value: "net_benefit", label: "Save most, net of cost" },
  { value: "loss", label: "Avoid most loss" },
  { value: "resilience", label: "Gain most resilience" },
  { value: "lives", label: "Save most lives" },
];

const GROUPINGS: Option<"groups" | "items">[] = [
  { value: "groups", label: "Each bund or group" },
  { value: "items", label: "Each item" },
];

export function TermsForm({ terms, onChange }: { terms: Terms; onChange: (terms: Terms) => void }) {
  const { study, trigger } = usePlant();
  const currency = study.plant.currency ?? "EUR";
  const hasPeople = Boolean(study.plant.population?.length);
  const hasRates = !trigger || trigger.kind === "faults" || trigger.annual_rate != null;
  const goals = GOALS.filter(({ value }) => (value === "lives" ? hasPeople : value !== "net_benefit" || hasRates));
  const set = (change: Partial<Terms>) => onChange({ ...terms, ...change });
  return (
    <div className="grid-2">
      <NumberField
        label="Budget"
        unit={currency}
        placeholder="None"
        value={terms.budget}
        onChange={(budget) => set({ budget })}
      />
      <SelectField
        label="Goal"
        options={goals}
        value={terms.goal ?? goals[0]!.value}
        onChange={(goal) => set({ goal })}
      />
      <SelectField
        label="Weigh measures for"
        options={GROUPINGS}
        value={terms.grouped ? "groups" : "items"}
        onChange={(grouping) => set({ grouped: grouping === "groups" })}
      />
      <NumberField
        label="Discount rate"
        unit="% a year"
        placeholder="3"
        assumed
        value={terms.discount_rate && 100 * terms.discount_rate}
        onChange={(percent) => set({ discount_rate: percent && percent / 100 })}
      />
      <NumberField
        label="Life of the measures"
        unit="years"
        placeholder="30"
        assumed
        value={terms.life_years}
        onChange={(life_years) => set({ life_years })}
      />
      {(hasPeople || terms.value_per_life !== undefined) && (
        <NumberField
          label="Value of a life saved (VPF)"
          unit={currency}
          placeholder="Not counted"
          value={terms.value_per_life}
          onChange={(value_per_life) => set({ value_per_life })}
        />
      )}
    </div>
  );
}
