import { matchPath } from "react-router";
import PARTS from "./help.json";

/**
 * The address of the manual's part for a view. `help.json` names views by their path, less the plant's, and a word of
 * their query. The last that fits counts.
 */
export function helpFor(pathname: string, search: string): string {
  const path = pathname.replace(/^\/plants\/[^/]+/, "");
  const [, part = ""] =
    Object.entries(PARTS).findLast(([view]) => {
      const [pattern, asked] = view.split(" ");
      return matchPath(pattern!, path) && (!asked || search.split(/[?&]/).includes(asked));
    }) ?? [];
  return `/manual/${part}`;
}
