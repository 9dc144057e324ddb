import { useMemo, useSyncExternalStore } from "react";
import { useParams } from "react-router";
import type { CriteriaChoice, TitleBlock } from "../../api/types";

// The browser tells only its other tabs of a change.
function subscribe(onChange: () => void) {
  addEventListener("storage", onChange);
  return () => removeEventListener("storage", onChange);
}

/** Choices that change no result. This browser keeps them for each plant. */
function useRemembered<Fields extends object>(name: string) {
  const key = `knockon.${name}.${useParams().plantId ?? ""}`;
  const text = useSyncExternalStore(subscribe, () => localStorage.getItem(key));
  const fields = useMemo(() => JSON.parse(text ?? "{}") as Fields, [text]);
  function change(changes: Partial<Fields>) {
    localStorage.setItem(key, JSON.stringify({ ...JSON.parse(localStorage.getItem(key) ?? "{}"), ...changes }));
    dispatchEvent(new StorageEvent("storage", { key }));
  }
  return [fields, change] as const;
}

export const useTitleBlock = () => useRemembered<TitleBlock>("title-block");

/** One's own limits are kept while other criteria are chosen. `asked` is what the server is to judge by. */
export function useCriteria() {
  const [choice, change] = useRemembered<CriteriaChoice>("criteria");
  const hasLimit = [choice.public_limit_per_year, choice.worker_limit_per_year, choice.fn_limit_per_year].some(
    (limit) => limit != null,
  );
  const asked: CriteriaChoice = choice.criteria !== "own" ? { criteria: choice.criteria } : hasLimit ? choice : {};
  return { choice, change, asked };
}
