import { Link } from "react-router";
import { usePlant } from "../../domain/draft/PlantContext";
import { useModelOptions } from "../../domain/form/names";
import { PLANT_MONEY_FIELDS } from "../../domain/form/sections";
import { withField } from "../../domain/form/values";
import { ImportPopulation } from "../../domain/importing/buttons";
import { EquipmentTable } from "../../domain/plant/EquipmentTable";
import { CheckField, Section } from "../../ui";
import { count } from "../../ui/format";
import { SettingsFields } from "./SettingsFields";
import type { SectionProps } from "./useSetup";

const BARRIER_COLUMNS = ["water_spray", "fireproofing_min", "bund"];
const MONEY_COLUMNS = ["rebuild_cost", "price_per_m3"];

export function EffectsSection() {
  return (
    <Section title="Fire and blast" hint="The models that turn a release into heat, overpressure and gas.">
      <SettingsFields part="effects" options={useModelOptions()} />
    </Section>
  );
}

export function BarriersSection({ setup }: SectionProps) {
  const { id } = usePlant();
  return (
    <Section
      title="Barriers"
      hint="What slows or stops the spread. Select several tanks, here or on the map, to fit them all at once."
    >
      <EquipmentTable only={BARRIER_COLUMNS} height={396} selected={setup.selected} onSelect={setup.select} />
      <p className="muted small">
        Bunds (dikes) are drawn or sized, and each spray&apos;s effect and reliability are set, under{" "}
        <Link to={`/plants/${id}/layout`}>Layout</Link>.
      </p>
    </Section>
  );
}

export function PeopleSection() {
  const { id, study, editStudy } = usePlant();
  const groups = study.plant.population ?? [];
  const people = groups.reduce((sum, { people_day = 0 }) => sum + people_day, 0);
  const isAsked = groups.length > 0 || study.risk != null;
  return (
    <>
      <Section title="Population" actions={<ImportPopulation />}>
        <p>
          {groups.length > 0
            ? `${count(people, "person", "people")} by day, in ${count(groups.length, "place")}. `
            : "Nobody yet, so deaths are not counted. "}
          Draw people and named risk points under <Link to={`/plants/${id}/layout`}>Layout</Link>.
        </p>
      </Section>
      <Section title="Risk to people">
        <CheckField
          label="Map the risk to people"
          hint={
            groups.length > 0
              ? "A plant with a population always gets it."
              : "The chance of death for someone who is always there, outdoors. It makes a run slower."
          }
          checked={isAsked}
          disabled={groups.length > 0}
          onChange={(asked) => editStudy((current) => withField(current, "risk", asked ? {} : undefined))}
        />
        {isAsked && <SettingsFields part="risk" omit={["points"]} />}
      </Section>
    </>
  );
}

export function MoneySection({ setup }: SectionProps) {
  const { id, study, editStudy } = usePlant();
  const { flows, margin_per_day, currency = "EUR", currency_per_eur } = study.plant;
  const needsNoRate = currency === "EUR" && currency_per_eur == null;
  const earnsByFlows = Boolean(flows?.length) && margin_per_day == null;
  return (
    <>
      <Section title="Money" hint="Changing the currency converts nothing that you typed.">
        <SettingsFields
          part="plant"
          only={PLANT_MONEY_FIELDS}
          omit={[...(earnsByFlows ? ["margin_per_day"] : []), ...(needsNoRate ? ["currency_per_eur"] : [])]}
        />
        {earnsByFlows && (
          <p className="muted small">
            This plant earns through the prices of its <Link to={`/plants/${id}/flows`}>flows</Link>.
          </p>
        )}
        <EquipmentTable only={MONEY_COLUMNS} height={186} selected={setup.selected} onSelect={setup.select} />
      </Section>
      <Section title="Insurance">
        <CheckField
          label="Apply policy terms"
          hint="The results then give what the policy pays beside the whole loss."
          checked={study.policy != null}
          onChange={(applies) => editStudy((current) => withField(current, "policy", applies ? {} : undefined))}
        />
        {study.policy && <SettingsFields part="policy" />}
      </Section>
    </>
  );
}

export function SamplingSection() {
  const { study, editStudy } = usePlant();
  return (
    <Section title="Sampling" hint="The same study gives the same results, to the last digit.">
      <SettingsFields part="sampling" />
      <CheckField
        label="Say how sure the results are"
        hint="Gives each figure its range, and says what to find out first. A run takes two to three times as long."
        checked={study.uncertainty !== null}
        onChange={(asked) => editStudy((current) => withField(current, "uncertainty", asked ? undefined : null))}
      />
    </Section>
  );
}
