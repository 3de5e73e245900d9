import type { AssessedLot, Lot } from "@lotsmith/core";
import type { Review } from "./review.ts";

/** A stretch of one machine's time. In discrete time a changeover may run on past the end of its period. */
export type Activity = { period: number; start: number; end: number; cost: number } & (
  | { kind: "Lot"; product: string; quantity: number; changeoverIn?: Lot["changeoverIn"] }
  /** Null is the idle state, or in continuous time a clean machine. */
  | { kind: "Changeover"; product: string | null; from: string | null; part?: [number, of: number] }
);
export type ChangeoverActivity = Extract<Activity, { kind: "Changeover" }>;

/** Such as "A → B", or "clean → B, part 1 of 2" for one that crosses a period's end. */
export function describeChangeover(
  { discrete }: Review,
  { from, product, part }: ChangeoverActivity,
): string {
  return `${from ?? (discrete ? "idle" : "clean")} → ${product ?? "idle"}${part ? `, part ${part.join(" of ")}` : ""}`;
}

type Stretch = Pick<Activity, "period" | "start" | "end">;

/** A changeover's time ahead of its lot lies at the end of each period, so that it runs on into the next. */
function stretchesAhead(
  { periods, load, grid }: Review,
  m: number,
  changeoverIn: Lot["changeoverIn"] = {},
): Stretch[] {
  const stretches = Object.entries(changeoverIn).map(([name, time]) => {
    const period = periods.indexOf(name);
    const start = Math.max(grid[m][period].at(-1)?.end ?? 0, load[m][period].capacity - time);
    return { period, start, end: start + time };
  });
  return stretches.sort((a, b) => a.period - b.period);
}

/** The last part bears the cost. */
function inParts(from: string | null, product: string, cost: number, stretches: Stretch[]): Activity[] {
  const { length } = stretches;
  return stretches.map((stretch, k) => ({
    kind: "Changeover",
    product,
    from,
    ...stretch,
    cost: k === length - 1 ? cost : 0,
    ...(length > 1 && { part: [k + 1, length] }),
  }));
}

function changeoverBefore(
  review: Review,
  m: number,
  t: number,
  lot: AssessedLot,
  lastBusy: number,
): Activity[] {
  const { from, time, cost } = lot.changeover!;
  if (review.discrete) {
    const period = Math.min(t, Math.max(lastBusy + 1, t - time));
    return inParts(from, lot.product, cost, [{ period, start: 0, end: t - period }]);
  }
  const ahead = stretchesAhead(review, m, lot.changeoverIn);
  const own = { period: t, start: Math.max(0, lot.start - time), end: lot.start };
  return inParts(
    from,
    lot.product,
    cost,
    ahead.length > 0 && own.end <= 1e-9 * time ? ahead : [...ahead, own],
  );
}

/** One that the frozen periods begin, and that no lot follows. */
function unfinishedChangeover(review: Review, m: number, lastBusy: number): Activity[] {
  const { frozen, machines } = review.problem;
  const begun = frozen?.changeovers?.find(({ machine }) => machine === machines[m].id);
  if (!begun || lastBusy > review.periods.indexOf(frozen!.through)) return [];
  const from = review.grid[m][lastBusy]?.at(-1)?.product ?? machines[m].initialProduct ?? null;
  return inParts(from, begun.to, 0, stretchesAhead(review, m, begun.changeoverIn));
}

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
    for (const lot of lots) {
      const { product, quantity, start, end, changeover, changeoverIn } = lot;
      if (changeover) activities.push(...changeoverBefore(review, m, t, lot, lastBusy));
      const { unitCost = 0, setupCost = 0 } = routes.get(product)!;
      activities.push({
        kind: "Lot",
        product,
        quantity,
        changeoverIn,
        period: t,
        start,
        end,
        cost: setupCost + unitCost * quantity,
      });
      lastBusy = t;
    }
  });
  activities.push(...unfinishedChangeover(review, m, lastBusy));
  return activities.sort((a, b) => a.period - b.period);
}
