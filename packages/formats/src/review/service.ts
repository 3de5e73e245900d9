// Lost sales, and the load of shared resources.
import { indexById, type Load, type Problem, sum, valueAt } from "@lotsmith/core";
import { LEAST_SHOWN } from "./movements.ts";
import type { Review } from "./review.ts";

export interface LostProduct {
  product: string;
  /** By period. */
  lost: number[];
  total: number;
  /** Of its demand. */
  share: number;
  cost: number;
}

export const mayLoseSales = ({ products }: Problem): boolean =>
  products.some(({ lostSaleCost }) => lostSaleCost !== undefined);

/** The costliest first. */
export function lostProducts({ problem, periods, lostSales }: Review): LostProduct[] {
  const periodOf = indexById(periods);
  const byProduct = new Map<string, number[]>();
  for (const { product, period, quantity } of lostSales.filter((sale) => sale.quantity > LEAST_SHOWN))
    (
      byProduct.get(product) ??
      byProduct
        .set(
          product,
          periods.map(() => 0),
        )
        .get(product)!
    )[periodOf.get(period)!] = quantity;
  const entries = problem.products.flatMap(({ id, demand, lostSaleCost = 0 }) => {
    const lost = byProduct.get(id);
    if (!lost) return [];
    const [total, due] = [sum(lost), sum(periods.map((_, t) => valueAt(demand, t)))];
    return [{ product: id, lost, total, share: total / (due || total), cost: total * lostSaleCost }];
  });
  return entries.sort((a, b) => b.cost - a.cost);
}

/** Each resource's periods in the terms of a machine's, with all that is taken of it as production. */
export function resourceLoads({ problem, resourceLoad }: Review): { id: string; load: Load[] }[] {
  return resourceLoad.map((row, r) => {
    const { id, capacity } = problem.resources![r];
    const idle = { setup: 0, changeover: 0, overtime: 0 };
    return {
      id,
      load: row.map((taken, t) => ({ ...idle, capacity: valueAt(capacity, t), production: taken })),
    };
  });
}
