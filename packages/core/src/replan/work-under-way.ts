import { exceeds } from "../check/assessment.ts";
import { sum } from "../numbers.ts";
import {
  type Machine,
  type PerPeriod,
  periodIds,
  type Problem,
  type Product,
  valueAt,
} from "../problem/problem.ts";
import type { Settled } from "./settled-periods.ts";

/** Gives a product's receipts after the settled periods, with what their lots have on the way. */
export function receiptsAfter(
  problem: Problem,
  { assessment }: Settled,
): (product: Product) => PerPeriod | undefined {
  const periods = periodIds(problem);
  const count = assessment.stored.length;
  const periodOf = new Map(periods.map((id, t) => [id, t]));
  const products = new Map(problem.products.map((product) => [product.id, product]));
  const receipts = new Map<string, number[]>();
  for (const { product: id, period, quantity } of assessment.lots) {
    const product = products.get(id)!;
    const arrival = periodOf.get(period)! + (product.leadTime ?? 0);
    if (arrival < count || arrival >= periods.length || quantity === 0) continue;
    if (!receipts.has(id))
      receipts.set(
        id,
        periods.map((_, t) => valueAt(product.receipts, t)),
      );
    receipts.get(id)![arrival] += quantity;
  }
  return (product) => {
    const all = receipts.get(product.id) ?? product.receipts;
    return Array.isArray(all) ? all.slice(count) : all;
  };
}

/** The run that has not reached its minimum as the settled periods end, or the changeover that has begun. */
export function underWayAfter(
  machine: Machine,
  { opening, assessment }: Settled,
): Pick<Machine, "initialRun" | "initialChangeover"> {
  if (!machine.spanPeriods) return {};
  const lots = assessment.lots.filter((lot) => lot.machine === machine.id);
  const earlier = lots.length === 0 ? machine.initialChangeover : undefined;
  const begun = opening.changeovers?.find((changeover) => changeover.machine === machine.id);
  const initialChangeover = begun
    ? { to: begun.to, done: (earlier?.done ?? 0) + sum(Object.values(begun.changeoverIn)) }
    : earlier;
  if (initialChangeover) return { initialRun: undefined, initialChangeover };
  const product = lots.at(-1)?.product ?? machine.initialProduct;
  const first = 1 + lots.findLastIndex((lot) => lot.product !== product);
  const before = first === 0 && product === machine.initialProduct ? (machine.initialRun ?? Infinity) : 0;
  const made = before + sum(lots.slice(first).map((lot) => lot.quantity));
  const minLot = machine.products.find((route) => route.product === product)?.minLot ?? 0;
  return { initialRun: exceeds(minLot, made) ? made : undefined, initialChangeover: undefined };
}
