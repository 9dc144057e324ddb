import { useState } from "react";
import type { Origin } from "../../map";
import { CheckField, Disclosure, FieldNote, NumberField, SelectField } from "../../ui";
import type { OptionsProps } from "../importing/options";

const AS_IN_FILE = { value: "", label: "As the file says" };
const UNITS = [
  AS_IN_FILE,
  { value: "g", label: "g" },
  { value: "%g", label: "Per cent of g" },
  { value: "g/10", label: "Tenths of g" },
  { value: "m/s2", label: "m/s²" },
  { value: "cm/s2", label: "cm/s² (gal)" },
];
const VALUES = [
  AS_IN_FILE,
  { value: "annual_rate", label: "Annual frequencies" },
  { value: "return_period", label: "Return periods" },
  { value: "annual_probability", label: "Probabilities in one year" },
  { value: "probability", label: "Probabilities from 0 to 1" },
  { value: "percent", label: "Probabilities in per cent" },
];

function controls({ options, onChange }: OptionsProps) {
  const set = (key: string) => (value: unknown) => onChange({ ...options, [key]: value === "" ? undefined : value });
  return {
    number: (key: string) => ({ value: options[key] as number | undefined, onChange: set(key) }),
    choice: (key: string) => ({ value: (options[key] as string | undefined) ?? "", onChange: set(key) }),
    flag: (key: string) => ({ checked: options[key] === true, onChange: set(key) }),
  };
}

export function CurveChoices({
  isRead,
  hasFailed,
  ...answers
}: OptionsProps & { isRead: boolean; hasFailed: boolean }) {
  const { number, choice } = controls(answers);
  if (!isRead && !hasFailed) return null;
  return (
    <>
      {isRead && (
        <NumberField
          label="Extend the curve to"
          unit="g"
          placeholder="Not extended"
          hint="If the curve stops too low, this continues its last slope. 3 g covers most tanks."
          {...number("extend_to_g")}
        />
      )}
      <Disclosure title="Read it differently" open={hasFailed}>
        <SelectField label="Unit of PGA" options={UNITS} {...choice("pga_unit")} />
        <SelectField label="The values are" options={VALUES} {...choice("values")} />
      </Disclosure>
    </>
  );
}

export function FaultChoices(answers: OptionsProps) {
  const { number, flag } = controls(answers);
  return (
    <>
      <NumberField
        label="Slip rate of faults that have none"
        unit="mm a year"
        placeholder="Skip them"
        {...number("missing_slip_mm_per_year")}
      />
      <Disclosure title="Read it differently">
        <NumberField label="Keep faults within" unit="km" placeholder={300} assumed {...number("within_km")} />
        <CheckField
          label="Faults dip to the right of their traces"
          hint="GEM's database does not promise it, so a fault with no dip direction is put on both sides."
          {...flag("trust_trace_direction")}
        />
        <CheckField
          label="Keep the pieces of a fault apart"
          hint="Pieces that share a name or a parent, and meet end to end, are otherwise joined."
          {...flag("keep_pieces")}
        />
        <CheckField
          label="Take plate boundaries as crustal faults"
          hint="Subduction zones otherwise get a ground-motion model of their own."
          {...flag("keep_plate_boundaries")}
        />
      </Disclosure>
    </>
  );
}

/** Gives a place once both of its numbers are there. */
export function PlaceFields({ value, onChange }: { value: Origin | undefined; onChange: (place?: Origin) => void }) {
  const [half, setHalf] = useState<Partial<Origin>>({});
  const shown = value ?? half;
  function change(next: Partial<Origin>) {
    const { lon, lat } = next;
    setHalf(next);
    onChange(lon === undefined || lat === undefined ? undefined : { lon, lat });
  }
  return (
    <div className="field">
      <div className="grid-2">
        <NumberField label="Longitude" unit="° E" value={shown.lon} onChange={(lon) => change({ ...shown, lon })} />
        <NumberField label="Latitude" unit="° N" value={shown.lat} onChange={(lat) => change({ ...shown, lat })} />
      </div>
      <FieldNote hint="The place at which the hazard is wanted." />
    </div>
  );
}
