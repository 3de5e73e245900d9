import { sum } from "@lotsmith/core";
import { DRAFTS } from "../../tuning/drafts.ts";
import type { Line } from "./line.ts";
import type { TimeCharge } from "./time-charge.ts";

/** Each period's mean with its neighbours, whose weights fall by `fading` for each period between. */
function smoothed(values: Float64Array, fading: number): Float64Array {
  const sums = (of: (period: number) => number): Float64Array => {
    const total = new Float64Array(values.length);
    for (let period = 0, behind = 0; period < total.length; period++)
      total[period] = behind = of(period) + fading * behind;
    for (let period = total.length - 2, ahead = 0; period >= 0; period--)
      total[period] += ahead = fading * (of(period + 1) + ahead);
    return total;
  };
  const weights = sums(() => 1);
  return sums((period) => values[period]).map((total, period) => total / weights[period]);
}

/**
 * Moves the prices of time between sweeps. Work readily shifts to the next period or machine, so a price by itself can
 * only take small steps. An excess that many periods and machines share has nowhere to go, and its prices rise far
 * faster, but only towards the machine's `overloadPrices`: sizing chooses what is to be late better than a draft does.
 */
export function stepPrices(charges: TimeCharge[], lines: Line[], overloadPrices: number[]): void {
  const { lasting, common, fading } = DRAFTS.sharedExcess;
  const excesses = charges.map((charge, m) => charge.excess(lines[m].load));
  const means = excesses[0].map((_, period) => sum(excesses.map((row) => row[period])) / charges.length);
  const ofAll = smoothed(means, fading);
  charges.forEach((charge, m) => {
    const ofMachine = smoothed(excesses[m], fading);
    const meanPrice = charge.prices.reduce((total, price) => total + price) / means.length;
    const haste = meanPrice < overloadPrices[m] ? 1 - meanPrice / overloadPrices[m] : 0;
    const steps = excesses[m].map((own, period) => {
      const shared = own === 0 ? 0 : lasting * ofMachine[period] + common * ofAll[period];
      return DRAFTS.priceStep * (own + haste * shared);
    });
    charge.adjust(steps);
  });
}
