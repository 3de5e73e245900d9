import { sum } from "@lotsmith/core";
import type { Link, Stage } from "./stages.ts";
import { periodOfUse } from "./stages-apart.ts";

/** Rounding errors stay under this share of the sums that cancel. */
const ROUNDING = 1e-13;

/**
 * Lowers what some parts cost, so that together they cost `most` or less: first towards 0, and then towards their floors,
 * which must allow that.
 */
function limitSum(
  parts: Link[],
  costOf: (part: Stage) => number,
  most: number,
  lower: (part: Stage, by: number) => void,
): void {
  let excess = -most;
  for (const { part, quantity } of parts) excess += quantity * costOf(part);
  if (excess <= 0) return;
  const giveWay = (roomOf: (link: Link) => number): void => {
    const room = sum(parts.map((link) => link.quantity * roomOf(link)));
    if (!(excess > 0 && room > 0)) return;
    const share = Math.min(1, excess / room);
    for (const link of parts) lower(link.part, share * roomOf(link));
    excess -= share * room;
  };
  giveWay(({ part }) => Math.max(0, costOf(part)));
  giveWay(({ part, quantity }) => Math.max(0, Math.min(costOf(part) - part.floor, excess / quantity)));
}

/** From the period after it, with its price cut to what the floor allows. */
function setToEnd({ item, stock, toEnd, floor }: Stage, period: number, prices: Float64Array): void {
  toEnd[period] = toEnd[period + 1] + item.holdingCost;
  if (stock < 0) return;
  if (toEnd[period] - prices[stock + period] < floor)
    prices[stock + period] = Math.max(0, toEnd[period] - floor);
  toEnd[period] -= prices[stock + period];
}

/**
 * The prices that join stages. A component's stock is what has arrived less what its parents have used, so its holding, less
 * a price for not falling under 0, is charged for each unit made and refunded for each unit used. Where a component plans to
 * be late or to give up demand, it pays its parents, as only theirs excuses that.
 *
 * Prices at which a surplus would gain are first moved to where it does not, since nothing limits one in a relaxation.
 */
export class StagePrices {
  readonly #stages: Stage[];
  readonly #periods: number;
  /** By period, for the product in hand. */
  readonly #scratch: Float64Array;

  /** Parents come first. */
  constructor(stages: Stage[], periods: number) {
    [this.#stages, this.#periods, this.#scratch] = [stages, periods, new Float64Array(periods)];
  }

  /** Sets the charges for these prices, which it may move. */
  open(prices: Float64Array): void {
    for (const { item, stock } of this.#stages)
      for (let period = 0; stock >= 0 && period < this.#periods; period++)
        if (item.maxStock[period] === Infinity && prices[stock + period] < 0) prices[stock + period] = 0;
    for (const stage of this.#stages) {
      for (let period = this.#periods - 1; period >= 0; period--) setToEnd(stage, period, prices);
      this.#keepSurplusFromGaining(stage, prices);
      this.#limitBacklog(stage, prices);
    }
    for (const { lost, toEnd } of this.#stages)
      for (let period = 0; lost >= 0 && period < this.#periods; period++)
        prices[lost + period] = Math.max(prices[lost + period], -toEnd[period]);
    for (const stage of this.#stages) this.#limitGivingUp(stage, prices);
    for (const stage of this.#stages) this.#charge(stage, prices);
  }

  /** A later parent only lowers a part's costs further, so what holds here still holds then. */
  #keepSurplusFromGaining({ item, parts, toEnd, leastUnitCost }: Stage, prices: Float64Array): void {
    let period = this.#periods - 1;
    const costOf = (part: Stage): number => part.toEnd[period];
    const lower = (part: Stage, by: number): void => {
      prices[part.stock + period] += by;
      part.toEnd[period] -= by;
    };
    for (; period >= 0; period--) {
      for (const { part } of parts) setToEnd(part, period, prices);
      limitSum(parts, costOf, leastUnitCost + toEnd[period + item.leadTime], lower);
    }
  }

  /** What its parts pay for being late may not make backlog and stock together gain. Leaves its own price in `perLate`. */
  #limitBacklog({ item, parts, late, charges: { perLate } }: Stage, prices: Float64Array): void {
    if (perLate[0] === Infinity) return;
    const paid = this.#scratch.fill(0);
    for (let period = 0; period < this.#periods; period++)
      perLate[period] = late < 0 ? item.backlogCost : prices[late + period];
    for (const { part, quantity, excusedIn } of parts)
      for (let period = 0; period < excusedIn.length; period++)
        if (excusedIn[period] >= 0) paid[excusedIn[period]] += quantity * prices[part.late + period];
    for (const { part, excusedIn } of parts)
      for (let period = 0; period < excusedIn.length; period++) {
        const at = excusedIn[period];
        const most = at < 0 ? Infinity : perLate[at] + (late < 0 ? item.holdingCost : 0);
        if (at >= 0 && paid[at] > most) prices[part.late + period] *= most / paid[at];
      }
  }

  /** A component's price for giving up is counted from what a unit in stock costs, which is what it saves by that. */
  #limitGivingUp({ item, apart, parts, lost, toEnd, givingUp }: Stage, prices: Float64Array): void {
    const planned = parts.filter(({ part }) => part.lost >= 0);
    let use = 0;
    const costOf = (part: Stage): number => part.toEnd[use] + prices[part.lost + use];
    const lower = (part: Stage, by: number): void => void (prices[part.lost + use] -= by);
    for (let period = 0; period < this.#periods; period++) {
      if (apart.losable[period] === 0) continue;
      givingUp[period] = lost < 0 ? item.lostSaleCost : toEnd[period] + prices[lost + period];
      use = periodOfUse(item, period);
      limitSum(planned, costOf, givingUp[period] + (lost < 0 ? toEnd[period] : 0), lower);
    }
  }

  #charge(stage: Stage, prices: Float64Array): void {
    const { item, parts, isComponent, toEnd, givingUp, mostLost } = stage;
    const { perUnit, perLost, perLate } = stage.charges;
    const refund = isComponent ? item.holdingCost : 0;
    for (let period = 0, left = this.#periods; left > 0; period++, left--) {
      perUnit[period] = isComponent
        ? toEnd[period + item.leadTime] - refund * Math.max(0, left - item.leadTime)
        : 0;
      perLost[period] = givingUp[period] - refund * left + (mostLost < 0 ? 0 : prices[mostLost + period]);
      perLate[period] -= refund;
    }
    for (const { part, quantity, excusedIn } of parts) {
      for (let period = 0; period < this.#periods; period++) {
        perUnit[period] -= quantity * part.toEnd[period];
        perLost[period] -= quantity * part.givingUp[periodOfUse(item, period)];
      }
      for (let period = 0; period < excusedIn.length; period++)
        if (excusedIn[period] >= 0) perLate[excusedIn[period]] -= quantity * prices[part.late + period];
    }
  }

  /** Once the products have planned: adds the slopes, and returns its part of the bound. */
  close(prices: Float64Array, slope: Float64Array): number {
    for (const { item, gained, ownLoss, charges } of this.#stages)
      for (let period = 0; period < this.#periods; period++) {
        gained[period] = period < item.leadTime ? 0 : charges.made[period - item.leadTime];
        ownLoss[period] = charges.lost[period];
      }
    let bound = 0;
    for (const stage of this.#stages) {
      const {
        isComponent,
        mostLost,
        apart: { losable },
        charges,
      } = stage;
      for (const link of stage.parts) this.#useParts(stage, link, slope);
      if (isComponent) bound += this.#planStock(stage, prices, slope);
      for (let period = 0; mostLost >= 0 && period < this.#periods; period++) {
        bound -= prices[mostLost + period] * losable[period];
        slope[mostLost + period] += charges.lost[period] - losable[period];
      }
    }
    return bound;
  }

  #useParts({ item, charges }: Stage, { part, quantity, excusedIn }: Link, slope: Float64Array): void {
    for (let period = 0; period < this.#periods; period++) {
      part.gained[period] -= quantity * charges.made[period];
      if (part.lost >= 0) part.ownLoss[periodOfUse(item, period)] -= quantity * charges.lost[period];
    }
    for (let period = 0; period < excusedIn.length; period++)
      if (excusedIn[period] >= 0) slope[part.late + period] -= quantity * charges.late[excusedIn[period]];
  }

  /** What no lot changes of a component's costs: its own demand, and the stock and lost sales that suit it best at these prices. */
  #planStock(stage: Stage, prices: Float64Array, slope: Float64Array): number {
    const { item, apart, stock, late, lost, toEnd, givingUp, gained, ownLoss, charges } = stage;
    const { demand, losable, safetyStock, maxStock, shortfallCost } = item;
    let [cost, cancelled, net] = [
      toEnd[0] * item.initialNet,
      Math.abs(toEnd[0] * item.initialNet),
      item.initialNet,
    ];
    for (let period = 0; period < this.#periods; period++) {
      const [price, safety] = [prices[stock + period], safetyStock[period]];
      const held =
        price < 0 ? maxStock[period] : price < shortfallCost ? Math.min(safety, maxStock[period]) : 0;
      const perLoss = item.lostSaleCost + toEnd[period] - givingUp[period];
      const givenUp = perLoss < 0 ? losable[period] : 0;
      cost +=
        price * held +
        shortfallCost * Math.max(0, safety - held) +
        perLoss * givenUp -
        toEnd[period] * demand[period];
      const refunded = item.holdingCost * (this.#periods - period) * apart.demand[period];
      cost += refunded;
      cancelled += refunded + Math.abs(toEnd[period]) * (Math.abs(demand[period]) + charges.made[period]);
      net += gained[period] - demand[period] + (lost < 0 ? givenUp : ownLoss[period]);
      slope[stock + period] += held - net;
      if (late >= 0) slope[late + period] += charges.late[period];
      if (lost >= 0) slope[lost + period] += ownLoss[period] - givenUp;
    }
    return cost - ROUNDING * cancelled;
  }
}
