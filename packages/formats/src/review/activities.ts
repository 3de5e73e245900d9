import type { Review } from "./review.ts";

/** A stretch of one machine's time. In discrete time a changeover may run on past the end of its period. */
export type Activity = { period: number; start: number; end: number; cost: number } & (
  | { kind: "Lot"; product: string; quantity: number }
  /** Null is the idle state. */
  | { kind: "Changeover"; product: string | null; from: string | null }
);

function stopsOf({ problem, periods, stops }: Review, m: number): Activity[] {
  return stops
    .filter(({ machine }) => machine === problem.machines[m].id)
    .map(({ from, period: began, time, cost }) => {
      const period = Math.max(0, began);
      const end = Math.max(0, Math.min(periods.length, began + time) - period);
      return { kind: "Changeover", product: null, from, period, start: 0, end, cost };
    });
}

/** Every lot and changeover of one machine, in running order. */
export function activitiesOf(review: Review, m: number): Activity[] {
  const routes = new Map(review.problem.machines[m].products.map((route) => [route.product, route]));
  const activities = stopsOf(review, m);
  let lastBusy = -1;
  review.grid[m].forEach((lots, t) => {
    for (const { product, quantity, start, end, changeover } of lots) {
      if (changeover) {
        const { from, time, cost } = changeover;
        const period = review.discrete ? Math.min(t, Math.max(lastBusy + 1, t - time)) : t;
        const span = review.discrete ? { start: 0, end: t - period } : { start: start - time, end: start };
        activities.push({ kind: "Changeover", product, from, period, ...span, cost });
      }
      const { unitCost = 0, setupCost = 0 } = routes.get(product)!;
      activities.push({
        kind: "Lot",
        product,
        quantity,
        period: t,
        start,
        end,
        cost: setupCost + unitCost * quantity,
      });
      lastBusy = t;
    }
  });
  return activities.sort((a, b) => a.period - b.period);
}
