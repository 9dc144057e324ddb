import { useParams } from "react-router";
import { useFindings } from "../../../domain/results/queries";
import { useCriteria } from "../../../domain/report/remembered";

/** Of the open run, against the criteria that the reader has chosen. */
export function usePeopleVerdict() {
  const { runId = "" } = useParams();
  const { data, error, refetch } = useFindings(runId, useCriteria().asked);
  return { verdict: data?.people, error, refetch };
}
