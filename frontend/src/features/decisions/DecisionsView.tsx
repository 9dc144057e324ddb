import { Navigate, useNavigate, useParams } from "react-router";
import { usePlant } from "../../domain/draft/PlantContext";
import { ReportButton } from "../../domain/report/ReportButton";
import { Empty, LinkButton, Tabs } from "../../ui";
import { usePresentRun } from "./common/usePresentRun";
import { CompareView } from "./compare/CompareView";
import { CriticalView } from "./CriticalView";
import "./decisions.css";
import { MeasuresView } from "./measures/MeasuresView";
import { SweepView } from "./sweep/SweepView";

const QUESTIONS = [
  { value: "measures", label: "Measures", View: MeasuresView },
  { value: "critical", label: "Critical equipment", View: CriticalView },
  { value: "sweep", label: "Sweep", View: SweepView },
  { value: "compare", label: "Compare runs", View: CompareView },
] as const;

export default function DecisionsView() {
  const { id, trigger, hazardId } = usePlant();
  const { question } = useParams();
  const navigate = useNavigate();
  const presentRun = usePresentRun();
  const home = `/plants/${id}/decisions`;
  const chosen = QUESTIONS.find(({ value }) => value === question);
  if (!chosen) return <Navigate replace to={`${home}/measures`} />;
  const lacksTrigger = !trigger && !hazardId && chosen.value !== "compare";
  return (
    <div className="decisions">
      <div className="decisions-head no-print">
        <Tabs label="Decisions" tabs={QUESTIONS} value={chosen.value} onChange={(to) => navigate(`${home}/${to}`)} />
        {(trigger ?? hazardId) && (
          <ReportButton findRun={presentRun} note="If the plant as it is now has no run yet, it is run first." />
        )}
      </div>
      {lacksTrigger ? (
        <Empty
          title="Choose a hazard first"
          action={
            <LinkButton variant="primary" to={`/plants/${id}/setup`}>
              Set up a run
            </LinkButton>
          }
        >
          Decisions are weighed against the hazard, or the event, that is set up for this plant.
        </Empty>
      ) : (
        <chosen.View key={id} />
      )}
    </div>
  );
}
