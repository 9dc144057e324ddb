import { useQuery } from "@tanstack/react-query";
import { api, queryClient, unwrap } from "../../api/client";
import { everyItem, PROGRESS_EVERY_MS } from "../../api/queries";
import type { Schema } from "../../api/types";

export type Portfolio = Schema<"StoredPortfolio">;
export type Site = Schema<"PortfolioSite">;
export type Loss = Schema<"PortfolioOfPlants">;
export type Side = "ground_up" | "gross";

const POLL_MS_A_SITE = 6;

export const pathOf = (portfolio_id: string) => ({ params: { path: { portfolio_id } } });

export function usePortfolios() {
  return useQuery({
    queryKey: ["portfolios", "list"],
    queryFn: () => everyItem((query) => unwrap(api.GET("/api/v1/portfolios", { params: { query } }))),
  });
}

export function usePortfolio(id: string) {
  return useQuery({
    queryKey: ["portfolios", id],
    queryFn: () => unwrap(api.GET("/api/v1/portfolios/{portfolio_id}", pathOf(id))),
    // Each answer lists every site, and takes the server's time from their runs.
    refetchInterval: ({ state: { data } }) =>
      data?.status === "running" && Math.max(2 * PROGRESS_EVERY_MS, POLL_MS_A_SITE * data.sites.length),
  });
}

export const showPortfolio = (portfolio: Portfolio) =>
  queryClient.setQueryData(["portfolios", portfolio.id], portfolio);

/** Asked for only once every site has figures, and again only when one has others. */
export function useLoss({ id, status, sites }: Portfolio) {
  const enabled = status !== "running" && sites.length > 0 && sites.every(({ run_id }) => run_id);
  const query = useQuery({
    queryKey: ["portfolio-losses", id, enabled && sites.map(({ run_id, state }) => [run_id, state])],
    queryFn: ({ signal }) => unwrap(api.GET("/api/v1/portfolios/{portfolio_id}/loss", { ...pathOf(id), signal })),
    enabled,
    staleTime: Infinity,
  });
  return { loss: query.data, error: query.error, isCombining: query.isLoading };
}

/** Each site's own figures, by its plant's id. */
export function partsOf(loss: Loss | undefined, side: Side) {
  const parts = loss?.[`${side}_parts`];
  if (!loss || !parts) return new Map<string, never>();
  const annualLoss = parts.annual_loss.reduce((sum, part) => sum + part, 0);
  return new Map(
    loss.plants.map(({ plant_id }, at) => {
      const [annual, tail] = [parts.annual_loss[at]!, parts.tail[at]!];
      return [
        plant_id,
        { annual, tail, annualShare: annual / annualLoss || 0, tailShare: tail / parts.tail_mean || 0 },
      ];
    }),
  );
}

export type Parts = ReturnType<typeof partsOf>;
