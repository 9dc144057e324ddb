import { useState } from "react";
import type { Schema, Trigger } from "../../api/types";
import { usePlant } from "../../domain/draft/PlantContext";
import { PartFields } from "../../domain/form";
import { plainColumn } from "../../domain/form/columns";
import { useModelOptions } from "../../domain/form/names";
import { errorAt, errorBelow } from "../../domain/form/values";
import { HazardPicker, ShakeMapPicker } from "../../domain/hazard";
import { isEarthquake, SLOSHING_KEYS, SloshingFields } from "../../domain/hazard/SloshingFields";
import { triggerLabel } from "../../domain/runs/summary";
import { Button, FieldNote, Notice, Section } from "../../ui";
import { CellError, edited } from "../../ui/grid/cells";
import { DataGrid } from "../../ui/grid/DataGrid";
import { readNumber } from "../../ui/grid/readers";
import { DesignSection } from "./DesignSection";
import { ItemChecklist } from "./ItemChecklist";
import { firstTrigger, startOf, STARTS, TRIGGER_SCHEMAS } from "./triggers";

const PLACED_BY_CLICK: Partial<Record<Trigger["kind"], string>> = {
  blast: "Click the map to place the explosion.",
  rupture: "Click the map to place the epicentre; zoom out for a far one.",
  damage: "Click a tank on the map to make it burn for certain, or type its chance below.",
};

export function TriggerSection() {
  const { study, trigger, hazardId, problems, edit } = usePlant();
  const { plant } = study;
  const start = startOf(trigger);
  const setTrigger = (next: Trigger | undefined) => edit((draft) => ({ ...draft, trigger: next }));
  const isTyped = trigger?.kind === "hazard_curve" && Boolean(trigger.design);
  const options = useModelOptions();

  return (
    <>
      <Section title="What starts the accident">
        <div className="choice-cards" role="radiogroup" aria-label="What starts the accident">
          {STARTS.map(({ value, label, hint }) => (
            <label key={value}>
              <input
                type="radio"
                className="covering-input"
                name="start"
                checked={value === start}
                onChange={() => setTrigger(firstTrigger(value, plant))}
              />
              <strong>{label}</strong>
              <span className="small">{hint}</span>
            </label>
          ))}
        </div>
      </Section>
      {(!trigger || isTyped) && <DesignSection />}
      {!trigger ? (
        <Section title="Or a hazard curve, or faults">
          <HazardPicker
            origin={plant.origin}
            value={hazardId}
            onChange={(hazard_id) => edit((draft) => ({ ...draft, hazard_id: hazard_id ?? undefined }))}
          />
          <FieldNote error={errorBelow(problems, "hazard_id") ?? errorBelow(problems, "trigger")} />
        </Section>
      ) : (
        <Section
          title={triggerLabel(trigger.kind)}
          hint={PLACED_BY_CLICK[trigger.kind]}
          actions={start === "hazard" && <Button onClick={() => setTrigger(undefined)}>Use a stored hazard</Button>}
        >
          {trigger.kind === "rupture" && !plant.origin && (
            <Notice tone="warning">
              An earthquake at a place needs the plant&apos;s own place. Give its origin under Layout.
            </Notice>
          )}
          {trigger.kind === "leak" && (
            <ItemChecklist
              label="Items that leak"
              hint="Tick them here, or click them on the map."
              error={errorBelow(problems, "trigger.equipment")}
              ids={plant.equipment.map(({ id }) => id)}
              value={trigger.equipment}
              onChange={(equipment) => setTrigger({ ...trigger, equipment })}
            />
          )}
          {trigger.kind === "damage" && <DamageTable trigger={trigger} onChange={setTrigger} />}
          <PartFields
            schema={TRIGGER_SCHEMAS[trigger.kind]}
            path="trigger"
            omit={["annual_rate", "faults", "made_for", "extended_from_g", "design", ...SLOSHING_KEYS]}
            value={trigger}
            problems={problems}
            options={options}
            onChange={setTrigger}
          />
          <PartFields
            schema={TRIGGER_SCHEMAS[trigger.kind]}
            path="trigger"
            only={["annual_rate"]}
            value={trigger}
            problems={problems}
            onChange={setTrigger}
          />
          {trigger.kind === "shaking" && plant.origin && (
            <div>
              <ShakeMapPicker
                origin={plant.origin}
                onPicked={(mapped) => setTrigger({ ...trigger, spectrum: undefined, ...mapped })}
              />
            </div>
          )}
        </Section>
      )}
      {trigger && isEarthquake(trigger) && <SloshingFields {...{ trigger, problems }} onChange={setTrigger} />}
    </>
  );
}

interface Chance {
  id: string;
  chance?: number;
}

function sameItem(row: Chance, id: string): Chance {
  if (id !== row.id)
    throw new CellError(`This row is ${row.id}. Paste with the headers Name and Chance to match by name.`);
  return row;
}

const CHANCE_COLUMNS = [
  plainColumn<Chance>("id", { numeric: false, text: ({ id }) => id, write: sameItem }),
  plainColumn<Chance>("chance", {
    hint: "From 0 to 1; empty for none.",
    write: (row, text) => ({ ...row, chance: readNumber(text) }),
  }),
];

function DamageTable({
  trigger,
  onChange,
}: {
  trigger: Schema<"DamageTrigger">;
  onChange: (trigger: Trigger) => void;
}) {
  const { study, problems } = usePlant();
  const [selected, setSelected] = useState<number[]>([]);
  const chances = new Map(Object.entries(trigger.probability));
  const rows: Chance[] = study.plant.equipment.map(({ id }) => ({ id, chance: chances.get(id) }));
  const given = (changed: Chance[]) =>
    Object.fromEntries(changed.flatMap(({ id, chance }) => (chance === undefined ? [] : [[id, chance]])));
  return (
    <DataGrid
      hint="The chance, from 0 to 1, that each item is destroyed and burns. Leave it empty for none."
      label="Chance that each item burns"
      named
      {...{ rows, selected }}
      columns={CHANCE_COLUMNS}
      height={216}
      onSelect={setSelected}
      onEdit={(edits) => onChange({ ...trigger, probability: given(edited(rows, edits)) })}
      problem={(at) => errorAt(problems, `trigger.probability.${rows[at]!.id}`)}
    />
  );
}
