import { useMemo, useState } from "react";
import { api, unwrap } from "../../../api/client";
import { usePlant } from "../../../domain/draft/PlantContext";
import { Assumptions } from "../../../domain/results/Basis";
import { Warnings } from "../../../domain/results/Warnings";
import { rangesFor } from "../../../domain/runs/ranges";
import { Legend, PlantMap } from "../../../map";
import { Button, Disclosure, Loading, Notice, Section } from "../../../ui";
import { count, formatNumber, formatPercent } from "../../../ui/format";
import { Workspace } from "../../../ui/Workspace";
import { SamplingNote } from "../common/figures";
import { JobBar, Outdated } from "../common/JobBar";
import { useJob } from "../common/useJob";
import { MeasureTable } from "./MeasureTable";
import { ProposedSet } from "./ProposedSet";
import { chosenOf, differ, itemsOf, requestOf, termsOf, type Appraisal, type Terms } from "./terms";
import { TermsForm } from "./TermsForm";
import { Verdict } from "./Verdict";

const PROPOSED = { colour: "#1b7f5c", label: "In the proposed set", shape: "circle" } as const;
const PAYS = { colour: "#a6dbc3", label: "Has a measure that pays", shape: "circle" } as const;

function coloursOf(appraisal: Appraisal | undefined): Record<string, string> {
  const measures = appraisal?.measures ?? [];
  const paying = measures.filter((ranked) => (ranked.present_benefit?.mean ?? 0) > ranked.present_cost);
  const proposed = measures.filter(({ id }) => chosenOf(appraisal)?.measure_ids.includes(id));
  return Object.fromEntries([
    ...paying.flatMap(itemsOf).map((id) => [id, PAYS.colour]),
    ...proposed.flatMap(itemsOf).map((id) => [id, PROPOSED.colour]),
  ]);
}

export function MeasuresView() {
  const { study, assumptions } = usePlant();
  const job = useJob("appraisals", {
    submit: (plant_id, terms: Terms) => {
      const { equipment } = study.plant;
      const estimated = assumptions.filter(({ field }) => field === "equipment.bund");
      const bunds = [
        ...equipment.map(({ bund }) => bund),
        ...estimated.flatMap(({ items }) => Object.values(items ?? {})),
      ].map(String);
      const body = {
        plant_id,
        ...rangesFor(study),
        ...requestOf(terms, new Set(equipment.map(({ id }) => id)), new Set(bunds)),
      };
      return unwrap(api.POST("/api/v1/appraisals", { body }));
    },
    fetchResult: (path) => unwrap(api.GET("/api/v1/appraisals/{job_id}/results", { params: { path } })),
  });
  const appraisal = job.result;
  const [typed, setTyped] = useState<Terms>();
  const [item, setItem] = useState<string>();
  const terms = typed ?? termsOf(appraisal);
  const isStale = differ(terms, termsOf(appraisal));
  const chosen = chosenOf(appraisal);
  const colours = useMemo(() => coloursOf(appraisal), [appraisal]);

  const panel = (
    <>
      {appraisal?.verdict && (
        <>
          <Outdated job={job.shown} />
          <Verdict verdict={appraisal.verdict} />
        </>
      )}
      <Section
        title="What should this plant do first?"
        hint="Weighs anchors, lower fills, stronger roofs, fireproofing, water spray, divided bunds (dikes), hardened fire water, a faster response, spare storage and another crew, and says which pay. A budget is optional."
      >
        {job.isLoading ? <Loading /> : <TermsForm terms={terms} onChange={setTyped} />}
      </Section>
      {appraisal && job.shown && (
        <>
          {chosen && <ProposedSet appraisal={appraisal} proposal={chosen} jobId={job.shown.id} isStale={isStale} />}
          <SamplingNote answer={appraisal} />
          <div>
            {appraisal.warnings.length > 0 && (
              <Disclosure title={count(appraisal.warnings.length, "warning")}>
                <Warnings warnings={appraisal.warnings} />
              </Disclosure>
            )}
            <Disclosure title="What was assumed">
              <Assumptions assumptions={appraisal.assumptions} />
            </Disclosure>
          </div>
        </>
      )}
    </>
  );
  const footer = (
    <div className="stack">
      {appraisal && isStale && !job.isBusy && <Notice>Your changes are not in the figures yet.</Notice>}
      <JobBar
        job={job}
        label={terms.budget === undefined ? "Rank the measures" : "Rank and propose a set"}
        lastStep={terms.budget === undefined ? undefined : "sets are tried"}
        onStart={() => job.start(terms)}
      />
    </div>
  );
  const ranking = appraisal && (
    <div className="measure-ranking">
      <div className="spread">
        <p className="muted small">
          {appraisal.per === "year" &&
            `At ${formatPercent(appraisal.discount_rate, 3)} over ${formatNumber(appraisal.life_years)} years. `}
          <span className="assumed">Costs like this</span> are our rough judgement: type your own. A name opens its
          measure.
        </p>
        <div className="row">
          {item && <Button onClick={() => setItem(undefined)}>Show all, not only {item}</Button>}
          {Object.keys(terms.changed).length > 0 && (
            <Button variant="quiet" onClick={() => setTyped({ ...terms, changed: {} })}>
              Clear my costs and sizes
            </Button>
          )}
        </div>
      </div>
      <MeasureTable
        appraisal={appraisal}
        rows={appraisal.measures.filter((ranked) => !item || itemsOf(ranked).includes(item))}
        terms={terms}
        onChange={setTyped}
      />
    </div>
  );
  const map = (
    <PlantMap
      key={String(Boolean(appraisal))}
      label="Map of the measures"
      plant={study.plant}
      assumptions={assumptions}
      colours={colours}
      selected={item ? [item] : []}
      onClick={({ id }) => setItem(id)}
      legend={Object.keys(colours).length > 0 && <Legend items={chosen ? [PROPOSED, PAYS] : [PAYS]} />}
    />
  );
  return <Workspace panel={panel} footer={footer} map={map} below={ranking} />;
}
