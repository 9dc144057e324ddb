import { useState } from "react";
import { Link, useParams } from "react-router";
import type { Schema } from "../../../api/types";
import { useFindings } from "../../../domain/results/queries";
import { Button, Disclosure, Failed, Loading, Notice, Section, Table } from "../../../ui";
import { count, formatPercent } from "../../../ui/format";
import { withShownUnits } from "../../../ui/units";
import { Cure } from "../common/Cure";
import type { TabProps } from "../common/view";
import { Earthquakes } from "./Earthquakes";
import { PeopleVerdict } from "./PeopleVerdict";
import { PerformanceChart } from "./PerformanceChart";

type Headline = Schema<"Headline">;

const FIRST_SHOWN = 3;
const TEST_IDS: Record<string, string> = { annual_loss: "annual-loss", resilience: "resilience-index" };

/** Where there is a range, it is the figure, and the single value comes second. */
function Figure({ headline: { key, label, value, range, detail } }: { headline: Headline }) {
  const central = <span data-testid={TEST_IDS[key]}>{value}</span>;
  return (
    <div className="stat">
      <span className="muted small">{label}</span>
      <span className="stat-value">{range ?? central}</span>
      <span className="muted small">
        {range && <>about {central}, </>}
        {detail}
      </span>
    </div>
  );
}

function Headlines({ findings, study }: { findings: Schema<"Findings"> } & Pick<TabProps, "study">) {
  const [first, ...others] = findings.headlines.filter(({ leads }) => leads);
  const sampled = findings.headlines.filter(({ sampling_error }) => sampling_error);
  return (
    <div className="headlines stack" role="group" aria-label="Headlines">
      <div>
        {first && <Figure headline={first} />}
        {findings.not_counted_text && (
          <p className="not-counted small">
            {findings.not_counted_text}{" "}
            {findings.not_counted.map(({ field, not_counted }) => (
              <Cure key={not_counted} field={field} study={study} />
            ))}
          </p>
        )}
      </div>
      <div className="figures lesser">
        {others.map((headline) => (
          <Figure key={headline.key} headline={headline} />
        ))}
      </div>
      <div className="muted small">
        <p>
          {findings.how_sure} {!study.uncertainty && <Cure field="uncertainty" study={study} />}
        </p>
        {sampled.length > 0 && (
          <Disclosure title="Sampling error">
            <Table
              caption="Sampling error"
              rows={sampled}
              rowKey={({ key }) => key}
              columns={[
                { header: "Figure", cell: ({ label }) => label },
                { header: "As run ± one standard error", numeric: true, cell: (each) => each.sampling_error },
              ]}
            />
            <p>More samples shrink this error. They do not narrow a range.</p>
          </Disclosure>
        )}
      </div>
    </div>
  );
}

/** The first few of a list, and a button for the rest. */
function useFirst<Entry>(entries: Entry[], first: number) {
  const [all, setAll] = useState(false);
  const more = !all && entries.length > first && (
    <button type="button" className="more-toggle" onClick={() => setAll(true)}>
      Show {entries.length - first} more
    </button>
  );
  return [all ? entries : entries.slice(0, first), more] as const;
}

function FindOut({ advice, study }: { advice: Schema<"Advice">[] } & Pick<TabProps, "study">) {
  const [shown, more] = useFirst(advice, FIRST_SHOWN);
  return (
    <Section title="Find out first">
      <ol className="find-out" aria-label="Find out first">
        {shown.map(({ label, share, text, narrows, field }) => (
          <li key={label}>
            <div className="spread">
              <strong>{label}</strong>
              <span className="muted small">{formatPercent(Number(share.toFixed(2)))} of the doubt</span>
            </div>
            <p className="small">
              {text} <span className="muted">{narrows}</span> <Cure field={field} study={study} />
            </p>
          </li>
        ))}
      </ol>
      {more}
    </Section>
  );
}

function RankedWarnings({ warnings, study }: { warnings: Schema<"Notice">[] } & Pick<TabProps, "study">) {
  const [shown, more] = useFirst(warnings, FIRST_SHOWN - 1);
  return (
    <Notice tone="warning">
      <ul className="warnings" aria-label="Warnings">
        {shown.map(({ text, field }) => (
          <li key={text}>
            {withShownUnits(text.replaceAll("`", ""))} <Cure field={field} study={study} />
          </li>
        ))}
      </ul>
      {more}
    </Notice>
  );
}

export function SummaryTab({ view, ...outcome }: TabProps) {
  const { runId = "", plantId } = useParams();
  const { results, study } = outcome;
  const { data: findings, error, refetch } = useFindings(runId);
  if (!findings) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  const later = findings.headlines.filter(({ leads }) => !leads);
  const canJudge = Boolean(results.annual?.individual_risk);
  return (
    <>
      <Headlines findings={findings} study={study} />
      {findings.warnings.length > 0 && <RankedWarnings warnings={findings.warnings} study={study} />}
      {canJudge && <PeopleVerdict canJudge />}
      {findings.earthquakes && <Earthquakes table={findings.earthquakes} />}
      {!canJudge && <PeopleVerdict canJudge={false} />}
      {findings.measures && plantId && (
        <Section title="Measures">
          <p>
            {findings.measures}{" "}
            <Link className="cure no-print" to={`/plants/${plantId}/decisions/measures`}>
              Decisions&nbsp;›
            </Link>
          </p>
        </Section>
      )}
      {findings.find_out.length > 0 && <FindOut advice={findings.find_out} study={study} />}
      <Section title="In words">
        <div className="plain-words">
          {findings.paragraphs.map((paragraph) => (
            <p key={paragraph}>{paragraph}</p>
          ))}
        </div>
        <div className="figures lesser">
          {later.map((headline) => (
            <Figure key={headline.key} headline={headline} />
          ))}
        </div>
      </Section>
      <PerformanceChart {...outcome} height={150} />
      <div className="spread muted small">
        <p>
          These results rest on {count(results.assumptions.length, "assumption")} and{" "}
          {count(results.provenance.models.length, "model")}.
        </p>
        <Button onClick={() => view.change({ tab: "basis" })}>See them</Button>
      </div>
    </>
  );
}
