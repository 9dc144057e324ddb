import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "../../api/client";
import { PartFields } from "../../domain/form";
import { errorAt } from "../../domain/form/values";
import { CurveChart, HeadlineShaking } from "../../domain/hazard/CurveChart";
import { usePreview, type Curve } from "../../domain/hazard/queries";
import { SloshingFields } from "../../domain/hazard/SloshingFields";
import { Warnings } from "../../domain/results/Warnings";
import type { Origin } from "../../map";
import { Button, Empty, Failed, FieldNote, NumberField, Section } from "../../ui";
import { Workspace } from "../../ui/Workspace";
import { problemsOf, type EditorProps } from "./editing";
import { paired, PairsGrid, RATE_COLUMNS, sideOf, type Pair } from "../../domain/hazard/PairsGrid";

const KEYS = ["pga_g", "annual_rate"] as const;
const BLANK_ROWS = paired([NaN, NaN], [NaN, NaN]);

export function CurveEditor(props: EditorProps<Curve> & { origin: Origin | null | undefined }) {
  const { trigger, onChange, saveProblems, origin, header, footer } = props;
  const isBlank = trigger.pga_g.length === 0;
  const { data: preview, error } = usePreview(isBlank ? undefined : trigger, origin);
  const problems = problemsOf(error, saveProblems);
  const rows = paired(trigger.pga_g, trigger.annual_rate);
  const setRows = (next: Pair[]) =>
    onChange({ ...trigger, design: undefined, pga_g: sideOf(next, 0), annual_rate: sideOf(next, 1) });

  const panel = (
    <>
      {header}
      {preview && <Warnings warnings={preview.warnings} />}
      <Section
        title="Points"
        hint="From weak to strong shaking. Give the annual frequency of exceedance or the return period."
      >
        <PairsGrid
          label="Points of the curve"
          columns={[{ key: "pga_g", header: "PGA", unit: "g", side: 0 }, ...RATE_COLUMNS]}
          rows={isBlank ? BLANK_ROWS : rows}
          onChange={setRows}
          problem={(row, side) => errorAt(problems, `trigger.${KEYS[side]}[${row}]`)}
        />
        <FieldNote error={errorAt(problems, "trigger.pga_g") ?? errorAt(problems, "trigger.annual_rate")} />
        {preview && <Extension {...{ trigger, onChange }} />}
      </Section>
      <Section title="Earthquakes">
        <PartFields
          schema="HazardCurveTrigger"
          path="trigger"
          only={["exposure_years", "shocks", "later_shocks", "damage_correlation"]}
          value={trigger}
          problems={problems}
          onChange={onChange}
        />
      </Section>
      <SloshingFields {...{ trigger, problems, onChange }} />
    </>
  );
  const chart = (
    <div className="hazard-stage stack">
      {preview ? (
        <>
          <HeadlineShaking preview={preview} />
          <CurveChart {...{ preview, trigger }} height={460} />
        </>
      ) : error && problems.length === 0 ? (
        <Failed error={error} />
      ) : (
        (isBlank || error) && (
          <Empty title="No curve to show yet">
            Give at least two whole points, with PGA rising and the frequency falling. Cells that need mending are
            marked.
          </Empty>
        )
      )}
    </div>
  );
  return <Workspace wide map={chart} {...{ panel, footer }} />;
}

function Extension({ trigger, onChange }: Pick<EditorProps<Curve>, "trigger" | "onChange">) {
  const [extend_to_g, setLevel] = useState<number | undefined>(3);
  const extend = useMutation({
    mutationFn: (level: number) =>
      unwrap(api.POST("/api/v1/hazard-extensions", { body: { trigger, extend_to_g: level } })),
    onSuccess: (longer) => onChange(longer),
  });
  const { extended_from_g, ...original } = trigger;
  function cutBack() {
    const kept = trigger.pga_g.filter((level) => level <= extended_from_g!).length;
    onChange({ ...original, pga_g: trigger.pga_g.slice(0, kept), annual_rate: trigger.annual_rate.slice(0, kept) });
  }
  return (
    <>
      <div className="row hazard-extension">
        <NumberField label="Extend along the last slope to" unit="g" value={extend_to_g} onChange={setLevel} />
        <Button
          disabled={!extend_to_g || extend_to_g <= trigger.pga_g.at(-1)! || trigger.annual_rate.at(-1) === 0}
          busy={extend.isPending}
          onClick={() => extend.mutate(extend_to_g!)}
        >
          Extend
        </Button>
        {extended_from_g != null && (
          <Button variant="quiet" onClick={cutBack}>
            Remove the extension
          </Button>
        )}
      </div>
      {extend.error && <Failed error={extend.error} />}
    </>
  );
}
