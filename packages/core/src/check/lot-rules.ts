import { type Route, valueAt } from "../problem/problem.ts";
import { differs, exceeds, figure, type Rule, TOLERANCE } from "./assessment.ts";
import type { RunContext } from "./run-context.ts";

type Fail = (rule: Rule, text: string) => void;

/** `hasMinimum` is whether the route's minimum applies to this lot by itself. */
export function checkQuantity(
  { problem, products }: RunContext,
  { product, minLot = 0, maxLot = Infinity, perPeriod }: Route,
  { period, quantity, hasMinimum }: { period: number; quantity: number; hasMinimum: boolean },
  fail: Fail,
): void {
  const lot = (): string => `the lot of ${figure(quantity)} of ${product}`;
  if (!(quantity >= 0 && Number.isFinite(quantity)))
    return fail("quantity", `${lot()} is not a possible amount`);
  const batchSize = products.get(product)?.batchSize;
  const batches = quantity / (batchSize ?? 1);
  if ((batchSize || problem.wholeUnits) && Math.abs(batches - Math.round(batches)) > TOLERANCE)
    fail("batch", `${lot()} is not a whole number of ${batchSize ? `batches of ${batchSize}` : "units"}`);
  const full = valueAt(perPeriod, period);
  if (problem.timeModel === "discrete" && differs(quantity, full))
    fail("quantity", `${lot()} is not the ${full} that a period makes`);
  if (exceeds(quantity, maxLot)) fail("largest-lot", `${lot()} is over the largest lot of ${maxLot}`);
  if (hasMinimum && exceeds(minLot, quantity))
    fail("minimum-lot", `${lot()} is under the minimum lot of ${minLot}`);
}

export function checkRouteIsOpen(
  { periodOf }: RunContext,
  { product, from, to, retired }: Route,
  period: number,
  fail: Fail,
): void {
  if (retired) fail("route-dates", `its route for ${product} is open in none of the periods`);
  else if (from !== undefined && period < periodOf.get(from)!)
    fail("route-dates", `it cannot make ${product} before ${from}`);
  else if (to !== undefined && period > periodOf.get(to)!)
    fail("route-dates", `it cannot make ${product} after ${to}`);
}
