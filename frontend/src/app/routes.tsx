import type { ComponentType } from "react";
import { Navigate, type RouteObject } from "react-router";
import { Loading } from "../ui";
import { Crashed, NotFound } from "../ui/Mishaps";
import { Shell } from "./Shell";

const AHEAD_AFTER_MS = 300; // the view that was asked for comes first

/** A view's code is fetched when it is first shown. */
function view(load: () => Promise<{ default: ComponentType }>) {
  return { lazy: async () => ({ Component: (await load()).default }), errorElement: <Crashed /> };
}

const loadRun = () => import("../features/runs/RunFrame");
const loadResults = () => import("../features/results/ResultsView");

/** Work on a plant leads to its results, so their code follows the plant's own. */
async function loadPlant() {
  const frame = await import("./PlantFrame");
  setTimeout(() => Promise.allSettled([loadRun(), loadResults()]), AHEAD_AFTER_MS);
  return frame;
}

const runViews: RouteObject[] = [
  { index: true, ...view(loadResults) },
  { path: "scenario", ...view(() => import("../features/scenario/RunScenarioView")) },
];

const run = { path: "runs/:runId", ...view(loadRun), children: runViews };

const plantViews: RouteObject[] = [
  { index: true, element: <Navigate replace to="layout" /> },
  { path: "layout", ...view(() => import("../features/editor/EditorView")) },
  { path: "flows", ...view(() => import("../features/flows/FlowsView")) },
  { path: "setup/:section?", ...view(() => import("../features/setup/SetupView")) },
  { path: "results", ...view(() => import("../features/runs/LatestRun")) },
  { path: "scenario", ...view(() => import("../features/scenario/ScenarioView")) },
  { path: "decisions/:question?", ...view(() => import("../features/decisions/DecisionsView")) },
  { path: "runs", ...view(() => import("../features/runs/HistoryView")) },
  run,
];

const topViews: RouteObject[] = [
  { index: true, ...view(() => import("../features/plants/PlantsView")) },
  { path: "import", ...view(() => import("../features/importing/ImportView")) },
  { path: "hazards", ...view(() => import("../features/hazard/LibraryView")) },
  { path: "hazards/:hazardId", ...view(() => import("../features/hazard/HazardView")) },
  { path: "shakemap", ...view(() => import("../features/hazard/ShakeMapView")) },
  { path: "portfolio", ...view(() => import("../features/portfolio/PortfoliosView")) },
  { path: "portfolio/:portfolioId", ...view(() => import("../features/portfolio/PortfolioView")) },
  { path: "account", ...view(() => import("../features/account/AccountView")) },
  { path: "plants/:plantId", ...view(loadPlant), children: plantViews },
  run,
  { path: "*", element: <NotFound /> },
];

export const routes: RouteObject[] = [
  { element: <Shell />, hydrateFallbackElement: <Loading />, errorElement: <Crashed />, children: topViews },
];
