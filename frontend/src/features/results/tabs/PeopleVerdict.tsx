import type { Schema } from "../../../api/types";
import { CriteriaPicker } from "../../../domain/report/CriteriaPicker";
import { hasStatus } from "../../../api/errors";
import { Disclosure, Failed, Notice, Section, Table, type Tone } from "../../../ui";
import { usePeopleVerdict } from "../common/usePeopleVerdict";

type Verdict = Schema<"PeopleVerdict">;

// None is green: a study of one cause cannot show that a limit is met.
const TONES: Partial<Record<Verdict["standing"], Tone>> = {
  above: "danger",
  likely_above: "danger",
  may_be_above: "warning",
  unknown: "warning",
  alarp: "warning",
};

function Risks({ risks }: { risks: Schema<"JudgedRisk">[] }) {
  const withRange = ({ value, range }: Schema<"JudgedRisk">) => (
    <>
      {value}
      <span className="range">{range}</span>
    </>
  );
  const withLimit = ({ judgement, limit }: Schema<"JudgedRisk">) => (
    <>
      {judgement}
      <span className="range">{limit && `Criterion: ${limit}`}</span>
    </>
  );
  return (
    <div className="earthquakes">
      <Table
        caption="Risk beside the criteria"
        first={8}
        rows={risks}
        rowKey={(_, at) => at}
        columns={[
          { header: "Risk", cell: ({ label }) => label, sortBy: ({ label }) => label },
          { header: "A year, P5 to P95", numeric: true, cell: withRange },
          ...(risks.some(({ judgement }) => judgement) ? [{ header: "Standing", cell: withLimit }] : []),
        ]}
      />
    </div>
  );
}

/** `canJudge` where the run has a year's risk to people. `inFull` adds every place, and how it was judged. */
export function PeopleVerdict({ canJudge, inFull }: { canJudge: boolean; inFull?: boolean }) {
  const { verdict, error, refetch } = usePeopleVerdict();
  const { risks = [], criteria = [], notes = [] } = verdict ?? {};
  return (
    <Section title="Verdict on the risk to people">
      {canJudge && <CriteriaPicker error={error} />}
      {error && !(canJudge && hasStatus(error, 422)) && <Failed error={error} retry={refetch} />}
      {verdict && (
        <Notice tone={TONES[verdict.standing] ?? "neutral"} title={verdict.title}>
          <div className="stack small" data-testid="people-verdict">
            <p>{verdict.text}</p>
            {verdict.scope && <p>{verdict.scope}</p>}
            <p>
              <strong>What to do:</strong> {verdict.action}
            </p>
          </div>
        </Notice>
      )}
      {inFull && risks.length > 0 && (
        <>
          <Risks risks={risks} />
          <Disclosure title="How it is judged">
            {[...criteria, ...notes].map((text) => (
              <p key={text} className="small">
                {text}
              </p>
            ))}
          </Disclosure>
        </>
      )}
    </Section>
  );
}
