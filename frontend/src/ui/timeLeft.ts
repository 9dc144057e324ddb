/** How long work still takes, judged by how fast it has gone. */

export interface Reading {
  atS: number;
  /** The share that is done. */
  share: number;
}

const LEAST_WATCHED_S = 2;
const OVERDUE_S = 3;

/** The first and the latest reading at which the share had moved. What goes before the first part sets no pace. */
export function withReading(readings: Reading[], reading: Reading): Reading[] {
  const [first, latest] = [readings[0], readings.at(-1)];
  if (reading.share === latest?.share) return readings;
  if (reading.share === 0) return [];
  return first && latest && reading.share > latest.share ? [first, reading] : [reading];
}

function rounded(seconds: number): string {
  if (seconds < 55) return `${5 * Math.ceil(seconds / 5)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.round(minutes / 30) / 2} h`;
}

/** Nothing until there is a pace to go by. */
export function timeLeftInWords([first, latest]: Reading[], nowS: number): string | undefined {
  if (!first || !latest || latest.atS - first.atS < LEAST_WATCHED_S) return undefined;
  const wholeS = (latest.atS - first.atS) / (latest.share - first.share);
  const leftS = wholeS * (1 - latest.share) - (nowS - latest.atS);
  return leftS < -OVERDUE_S ? "This step takes longer than the others" : `About ${rounded(Math.max(leftS, 1))} left`;
}
