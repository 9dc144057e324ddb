import type { Schema } from "../../../api/types";
import { Notice, type Tone } from "../../../ui";

const TONES: Record<Schema<"Verdict">["finding"], Tone> = {
  pays: "success",
  too_close: "info",
  does_not_pay: "info",
  no_rate: "info",
};

export function Verdict({ verdict }: { verdict: Schema<"Verdict"> }) {
  return (
    <section aria-label="Verdict" className="stack">
      <Notice tone={TONES[verdict.finding]} title={verdict.text} />
      {verdict.details.map((paragraph, at) => (
        <p key={paragraph} className={at > 1 ? "muted small" : "small"}>
          {paragraph}
        </p>
      ))}
    </section>
  );
}
