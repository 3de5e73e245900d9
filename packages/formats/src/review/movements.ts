import { indexById, valueAt } from "@lotsmith/core";
import type { Review } from "./review.ts";

/** What a plan does to one product's stock, by period. */
export interface Movements {
  made: number[];
  /** What was made, once its lead time is over. */
  arrived: number[];
  /** Made, and not yet in stock as the period ends. */
  inTransit: number[];
  received: number[];
  demand: number[];
  lost: number[];
  ordered: number[];
  /** As a component. */
  used: number[];
}

type Kind = "made" | "lost" | "ordered" | "used";

/** Gives the movements of a product by its index. They are filled in one product at a time, as there may be millions. */
export function movementsOf({ problem, periods, lots, orders, lostSales }: Review): (p: number) => Movements {
  const [productOf, periodOf] = [indexById(problem.products), indexById(periods)];
  const recorded = new Map<string, Partial<Record<Kind, number[]>>>();
  const add = (kind: Kind, product: string, period: string, quantity: number): void => {
    const [own, t] = [recorded.get(product) ?? recorded.set(product, {}).get(product)!, periodOf.get(period)];
    if (t !== undefined) (own[kind] ??= periods.map(() => 0))[t] += quantity;
  };
  for (const { product, period, quantity } of lots) {
    add("made", product, period, quantity);
    for (const part of problem.products[productOf.get(product)!].components ?? [])
      add("used", part.product, period, part.quantity * quantity);
  }
  for (const { product, period, quantity } of lostSales) add("lost", product, period, quantity);
  for (const { order, deliveredIn } of orders)
    for (const { product, quantity } of deliveredIn === undefined ? [] : order.lines)
      add("ordered", product, deliveredIn!, quantity);
  const none = periods.map(() => 0);
  return (p) => {
    const { id, leadTime = 0, receipts, demand } = problem.products[p];
    const { made = none, lost = none, ordered = none, used = none } = recorded.get(id) ?? {};
    const arrived = periods.map((_, t) => made[t - leadTime] ?? 0);
    let onTheWay = 0;
    return {
      made,
      arrived,
      inTransit: periods.map((_, t) => Math.max(0, (onTheWay += made[t] - arrived[t]))),
      received: periods.map((_, t) => valueAt(receipts, t)),
      demand: periods.map((_, t) => valueAt(demand, t)),
      lost,
      ordered,
      used,
    };
  };
}

/** Less than this would print as 0. */
export const LEAST_SHOWN = 5e-4;

export const periodsWith = (amounts: number[]): number[] =>
  amounts.flatMap((units, t) => (units > LEAST_SHOWN ? [t] : []));
