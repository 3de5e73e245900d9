import { type PlantProduct, sum } from "@lotsmith/core";
import { netDemand } from "../net-demand.ts";
import type { Sale } from "./order-prices.ts";
import type { Needs } from "./uncapacitated-planner.ts";

/** A product as the quick relaxation plans it, with what its initial stock and receipts settle beforehand. */
export interface NetNeeds {
  needs: Needs;
  /** By period, what is left over of them; and the cost of holding that. */
  leftover: number[];
  holdingOfLeftover: number;
  /** The sales that could come from it, with the holding that each saves. One is free if the stock never runs out. */
  early: (Sale & { saves: number; isFree: boolean })[];
}

/** A sale from what is left over leaves that much more to be made for the period in which it runs out. */
export function netNeeds(item: PlantProduct, all: Sale[], late: Float64Array): NetNeeds {
  const { holdingCost, machines, losable } = item;
  const { due, leftover } = netDemand(item);
  const runsOut = ({ period }: Sale): number => {
    const next = leftover.indexOf(0, period);
    return next < 0 ? due.length : next;
  };
  const sales = all.map((sale) => ({ ...sale, period: runsOut(sale), mayBeLate: leftover[sale.period] > 0 }));
  const early = all
    .filter((sale) => leftover[sale.period] > 0)
    .map((sale) => ({
      ...sale,
      saves: holdingCost * sale.quantity * (runsOut(sale) - sale.period),
      isFree: runsOut(sale) === due.length,
    }));
  const needs = {
    due: Float64Array.from(due),
    sales,
    salesThatMayBeLate: sales.filter((sale) => sale.mayBeLate),
    sources: machines.length + Number(losable.some(Boolean)),
    holdingCost,
    late,
  };
  return { needs, leftover, holdingOfLeftover: holdingCost * sum(leftover), early };
}
