import type { RouteObject } from "react-router";
import { expect, test, vi } from "vitest";
import { helpFor } from "./help";
import { routes } from "./routes";

vi.mock("./Shell", () => ({ Shell: () => null }));

const viewsOf = ({ path, children, lazy }: RouteObject, above: string): string[] => {
  const own = path ? `${above}/${path}` : above;
  return children ? children.flatMap((child) => viewsOf(child, own)) : lazy ? [own || "/"] : [];
};

test("every view has its own part of the manual", () => {
  const views = routes.flatMap((route) => viewsOf(route, ""));
  expect(views).toContain("/plants/:plantId/runs/:runId/scenario");
  expect(views.filter((view) => helpFor(view.replaceAll("?", ""), "") === "/manual/")).toEqual([]);
});

test("the part follows the section and the tab", () => {
  expect(helpFor("/plants/7/setup/weather", "")).toBe("/manual/methods/effects#weather");
  expect(helpFor("/plants/7/runs/9", "?item=T1&tab=loss")).toBe("/manual/analysts#loss");
  expect(helpFor("/nowhere", "")).toBe("/manual/");
});
