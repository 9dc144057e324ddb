import { ApiError } from "../../api/client";
import { CommitField, NumberField, SelectField } from "../../ui";
import { errorText } from "../form/labels";
import { useCriteria } from "./remembered";

const CRITERIA = [
  { value: "", label: "Not chosen" },
  { value: "uk", label: "United Kingdom: ALARP (HSE)" },
  { value: "netherlands", label: "Netherlands (Bevi)" },
  { value: "own", label: "Your own" },
] as const;

const LIMITS = [
  ["public_limit_per_year", "Limit for the public", "a year"],
  ["worker_limit_per_year", "Limit for workers", "a year"],
  ["negligible_per_year", "Broadly acceptable below", "a year"],
  ["fn_limit_per_year", "F-N limit, where it starts", "a year"],
  ["fn_deaths", "F-N line starts at", "deaths", 1],
  ["fn_slope", "F-N line falls as N to the power", undefined, 1],
  ["fn_negligible_per_year", "F-N broadly acceptable below", "a year"],
] as const;

/** What the server found wrong with one field. */
export function problemAt(error: unknown, key: string) {
  const found = error instanceof ApiError ? error.problems.find(({ field }) => field === key) : undefined;
  return found && errorText(found.message);
}

export function CriteriaPicker({ error }: { error: unknown }) {
  const { choice, change } = useCriteria();
  const isOwn = choice.criteria === "own";
  return (
    <>
      <SelectField
        label="Tolerability criteria"
        hint={isOwn && "Give at least one limit, written as 1e-5 or 0.00001."}
        options={CRITERIA}
        value={choice.criteria ?? ""}
        onChange={(criteria) => change({ criteria: criteria || undefined })}
      />
      {isOwn && (
        <div className="grid-2">
          {LIMITS.map(([key, label, unit, placeholder]) => (
            <NumberField
              key={key}
              {...{ label, unit, placeholder }}
              value={choice[key]}
              error={problemAt(error, key)}
              onChange={(value) => change({ [key]: value })}
            />
          ))}
          <CommitField
            label="Where they come from"
            maxLength={200}
            value={choice.criteria_source ?? ""}
            error={problemAt(error, "criteria_source")}
            onCommit={(text) => change({ criteria_source: text.trim() || undefined })}
          />
        </div>
      )}
    </>
  );
}
