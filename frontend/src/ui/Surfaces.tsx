import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import { useState, type ReactNode } from "react";

export type Tone = "neutral" | "info" | "success" | "warning" | "danger";

const TONE_ICONS = { neutral: Info, info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

export function Section({
  title,
  hint,
  actions,
  children,
}: {
  title: string;
  hint?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <section className="section">
      <div>
        <div className="spread">
          <h2>{title}</h2>
          {actions && <div className="row">{actions}</div>}
        </div>
        {hint && <p className="muted small">{hint}</p>}
      </div>
      {children}
    </section>
  );
}

/** Its children are rendered only while it is open. It opens whenever `open` turns true. */
export function Disclosure({
  title,
  open = false,
  children,
}: {
  title: ReactNode;
  open?: boolean;
  children: ReactNode;
}) {
  const [shown, setShown] = useState(open);
  const [asked, setAsked] = useState(open);
  if (open !== asked) {
    setAsked(open);
    if (open) setShown(true);
  }
  return (
    <details
      className="disclosure"
      open={shown}
      onToggle={(event) => event.target === event.currentTarget && setShown(event.currentTarget.open)}
    >
      <summary>{title}</summary>
      {shown && <div className="stack">{children}</div>}
    </details>
  );
}

interface StatProps {
  label: string;
  value: ReactNode;
  unit?: string;
  /** A line under the figure, such as its uncertainty. */
  detail?: ReactNode;
  hint?: string;
}

export function Stat({ label, value, unit, detail, hint }: StatProps) {
  return (
    <div className="stat" title={hint}>
      <span className="muted small">{label}</span>
      <span className="stat-value">
        {value}
        {unit && <span className="stat-unit"> {unit}</span>}
      </span>
      {detail && <span className="muted small numeric">{detail}</span>}
    </div>
  );
}

export function Notice({ tone = "info", title, children }: { tone?: Tone; title?: string; children?: ReactNode }) {
  const Icon = TONE_ICONS[tone];
  return (
    <div className={`notice tone-${tone}`} role={tone === "danger" ? "alert" : undefined}>
      <Icon aria-hidden />
      <div className="stack">
        {title && <strong>{title}</strong>}
        {children && <div>{children}</div>}
      </div>
    </div>
  );
}

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}
