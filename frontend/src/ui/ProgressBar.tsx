import { useEffect, useRef, useState } from "react";
import { timeLeftInWords, withReading, type Reading } from "./timeLeft";

function useTimeLeft(share: number): string | undefined {
  const readings = useRef<Reading[]>([]);
  const [words, setWords] = useState<string>();
  useEffect(() => {
    const nowS = () => performance.now() / 1000;
    const show = () => setWords(timeLeftInWords(readings.current, nowS()));
    readings.current = withReading(readings.current, { atS: nowS(), share });
    const timers = [setTimeout(show), setInterval(show, 1000)];
    return () => timers.forEach(clearTimeout);
  }, [share]);
  return words;
}

interface ProgressBarProps {
  label: string;
  /** From 0 to 1. */
  value: number;
  /** Names a last step whose time cannot be foreseen, as in "before sets are tried". */
  before?: string;
}

/** With the time left, once the work has shown its pace. */
export function ProgressBar({ label, value, before }: ProgressBarProps) {
  const left = useTimeLeft(value);
  return (
    <div>
      <div className="progress" role="progressbar" aria-label={label} aria-valuenow={Math.floor(100 * value)}>
        <div style={{ width: `${100 * value}%` }} />
      </div>
      <p className="muted small time-left" role="timer">
        {left}
        {before && left?.endsWith("left") && ` ${before}`}
      </p>
    </div>
  );
}
