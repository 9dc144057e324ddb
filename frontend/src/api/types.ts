import type { components, paths } from "./schema";

export type Schema<Name extends keyof components["schemas"]> = components["schemas"][Name];

export type Study = Schema<"Study">;
export type PlantStudy = Schema<"PlantStudy">;
export type Plant = Schema<"Plant">;
export type Equipment = Schema<"Equipment">;
export type Trigger = Study["trigger"];
export type Assumption = Schema<"Assumption">;
export type Results = Schema<"Results">;
export type Estimate = Schema<"Estimate">;
export type StoredPlant = Schema<"StoredPlant">;
export type PlantSummary = Schema<"PlantSummary">;
export type Run = Schema<"RunSummary">;

type QueryOf<Path extends keyof paths> = NonNullable<NonNullable<paths[Path]["get"]>["parameters"]["query"]>;

export type CriteriaChoice = QueryOf<"/api/v1/runs/{run_id}/findings">;
export type TitleBlock = Omit<
  QueryOf<"/api/v1/runs/{run_id}/report">,
  keyof CriteriaChoice | "units" | "measures" | "appraisal_id"
>;
