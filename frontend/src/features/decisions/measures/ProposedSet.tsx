import { useMutation } from "@tanstack/react-query";
import { CopyPlus } from "lucide-react";
import { Link, useNavigate } from "react-router";
import { api, queryClient, unwrap } from "../../../api/client";
import { useMayEdit } from "../../../api/queries";
import type { Estimate, Schema } from "../../../api/types";
import { usePlant } from "../../../domain/draft/PlantContext";
import { Button, Failed, Notice, Section, Stat } from "../../../ui";
import { count, formatEstimate, formatNumber, formatPercent, formatRate } from "../../../ui/format";
import { formatIndexChange, lossAvoidedWords, moneyIn, perWords, type Format } from "../common/figures";
import type { Appraisal } from "./terms";

function SaveVariant({ jobId: job_id, disabled }: { jobId: string; disabled: boolean }) {
  const { id } = usePlant();
  const navigate = useNavigate();
  const saving = useMutation({
    mutationFn: () => unwrap(api.POST("/api/v1/appraisals/{job_id}/variant", { params: { path: { job_id } } })),
    onSuccess: () => queryClient.invalidateQueries({ queryKey: ["plants", "list"] }),
  });
  const comparing = useMutation({
    mutationFn: async (variantId: string) => {
      const start = (plant_id: string) => unwrap(api.POST("/api/v1/runs", { body: { plant_id } }));
      const [before, after] = await Promise.all([start(id), start(variantId)]);
      await queryClient.invalidateQueries({ queryKey: ["runs"] });
      await navigate(`/plants/${id}/decisions/compare?before=${before.id}&after=${after.id}`);
    },
  });
  const [variant, error] = [saving.data, saving.error ?? comparing.error];
  return (
    <>
      {error && <Failed error={error} />}
      {variant ? (
        <Notice tone="success">
          <div className="stack">
            <p>
              Saved as <Link to={`/plants/${variant.id}/layout`}>{variant.name}</Link>.
            </p>
            <Button busy={comparing.isPending} onClick={() => comparing.mutate(variant.id)}>
              Run both and compare
            </Button>
          </div>
        </Notice>
      ) : (
        <Button icon={CopyPlus} busy={saving.isPending} disabled={disabled} onClick={() => saving.mutate()}>
          Save as a variant
        </Button>
      )}
    </>
  );
}

function Gained({ label, estimate, format }: { label: string; estimate?: Estimate | null; format: Format }) {
  return estimate && <Stat label={label} value={format(estimate.mean)} detail={`± ${format(estimate.se, 2)}`} />;
}

interface ProposedSetProps {
  appraisal: Appraisal;
  proposal: Schema<"MeasureSet">;
  jobId: string;
  /** The terms on the screen are no longer those of this proposal. */
  isStale: boolean;
}

export function ProposedSet({ appraisal, proposal, jobId, isStale }: ProposedSetProps) {
  const mayEdit = useMayEdit();
  const [money, per] = [moneyIn(appraisal.currency), perWords(appraisal)];
  const { gain, measure_ids: ids, benefit_cost_ratio: ratio } = proposal;
  const budget = appraisal.proposal?.budget;
  const chosenLoss = proposal.gain_when_chosen.loss;
  return (
    <Section
      title={`Proposed: ${count(ids.length, "measure")}`}
      hint={`${money(proposal.present_cost)}${budget === undefined ? "" : ` of ${money(budget)}`}${proposal.annual_cost > 0 ? ", running costs included" : ""}.`}
    >
      <div className="grid-2 gains" data-testid="proposed-gains">
        <Gained label={lossAvoidedWords(appraisal)} estimate={gain.loss} format={money} />
        <Gained label="Benefit-cost ratio" estimate={ratio} format={formatNumber} />
        <Gained label="Resilience gained" estimate={gain.resilience} format={formatIndexChange} />
        <Gained label={`Lives saved ${per}`} estimate={gain.deaths} format={formatRate} />
      </div>
      <ul className="proposed-list" aria-label="Proposed measures">
        {ids.map((id) => (
          <li key={id}>{appraisal.measures.find((ranked) => ranked.id === id)?.label}</li>
        ))}
      </ul>
      {mayEdit && <SaveVariant key={jobId} jobId={jobId} disabled={isStale} />}
      <p className="muted small">
        The best of {proposal.tried_every_set ? "all " : ""}
        {count(proposal.sets_tried, "set")} {proposal.tried_every_set ? "within the budget" : "that were tried"}. The
        figures above are a check on fresh random numbers. On those that chose it, it avoided{" "}
        {formatEstimate(chosenLoss, money)} {per}
        {appraisal.base.loss.mean > 0 && `, ${formatPercent(chosenLoss.mean / appraisal.base.loss.mean)} of the loss`}.
        {ids.length > 1 && ` Taken one by one, its measures add up to ${money(proposal.sum_of_parts)}.`}
      </p>
    </Section>
  );
}
