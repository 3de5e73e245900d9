import { type Product, valueAt } from "../problem/problem.ts";
import { differs, exceeds, figure, type Rule } from "./assessment.ts";
import type { RunContext } from "./run-context.ts";

/** A product's figures by period, with gaps for 0. */
type ByPeriod = readonly (number | undefined)[] | undefined;

/**
 * Fills `lost` from period `first` up to `end` with the least that keeps the product from running short, as late
 * as can be. Orders and parents can be served only by giving up earlier demand.
 */
function loseAsLittleAsNeeded(
  product: Product,
  flow: number[],
  lost: number[],
  first: number,
  end: number,
): void {
  let net = (product.initialStock ?? 0) - (product.initialBacklog ?? 0);
  let turnover = 0;
  const stillLosable: number[] = [];
  for (let t = 0; t < end; t++) {
    net += flow[t] + lost[t];
    turnover += valueAt(product.demand, t);
    if (t >= first) stillLosable.push(t);
    while (net < -1e-9 * turnover && stillLosable.length > 0) {
      const period = stillLosable.at(-1)!;
      const room = valueAt(product.demand, period) - lost[period];
      if (room <= -net) stillLosable.pop();
      const more = Math.min(room, -net);
      lost[period] += more;
      net += more;
    }
  }
}

/**
 * A product's lost sales by period, which it adds to the assessment. `flow` is each period's change in net stock
 * without them. `stated` and `frozen` are what the plan and the frozen periods give up; undefined if they do not say.
 */
export function applyLostSaleRules(
  { periods, frozenCount, assessment }: RunContext,
  product: Product,
  flow: number[],
  { stated, frozen }: { stated: ByPeriod; frozen: ByPeriod },
): number[] {
  const settled = Math.min(frozenCount, periods.length);
  const mayLose = product.lostSaleCost !== undefined;
  const expected = periods.map((_, t) => frozen?.[t] ?? 0);
  if (mayLose && !frozen) loseAsLittleAsNeeded(product, flow, expected, 0, settled);
  if (mayLose && !stated) loseAsLittleAsNeeded(product, flow, expected, settled, periods.length);
  return periods.map((period, t) => {
    const fail = (rule: Rule, text: string): void =>
      void assessment.faults.push({ rule, message: `Product ${product.id}, period ${period}: ${text}` });
    const [lost, demand] = [stated ? (stated[t] ?? 0) : expected[t], valueAt(product.demand, t)];
    if (t < settled && differs(lost, expected[t]))
      fail("frozen", `the period is frozen with lost sales of ${figure(expected[t])}, and the plan differs`);
    if (lost === 0) return 0;
    if (!mayLose) fail("lost-sale", `${figure(lost)} is given up, and it has no lost sale cost`);
    else if (!(lost > 0)) fail("lost-sale", `lost sales of ${figure(lost)} are not a possible amount`);
    else if (exceeds(lost, demand))
      fail("lost-sale", `${figure(lost)} is given up, over its demand of ${demand}`);
    assessment.costs.lostSales += lost * (product.lostSaleCost ?? 0);
    assessment.lostSales.push({ product: product.id, period, quantity: Number(lost.toPrecision(13)) });
    return lost;
  });
}
