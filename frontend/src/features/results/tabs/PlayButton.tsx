import { Play } from "lucide-react";
import { useParams } from "react-router";
import { LinkButton } from "../../../ui";

export function PlayButton({ sample, children }: { sample: number; children: string }) {
  const { runId = "", plantId } = useParams();
  const player = plantId ? `/plants/${plantId}/scenario?view=run&run=${runId}&` : `/runs/${runId}/scenario?`;
  return (
    <LinkButton variant="primary" icon={Play} to={`${player}sample=${sample}`}>
      {children}
    </LinkButton>
  );
}
