import { clamp, type Plant, range, sum, timeAvailable } from "@lotsmith/core";
import { BOUND_WORK } from "../../tuning/bound.ts";
import { PORTFOLIO } from "../../tuning/continuous.ts";
import { MARKET_STEPS } from "../../tuning/market.ts";
import { Buying } from "./buying.ts";
import { type Market, marketSize } from "./market.ts";
import { Round } from "./round.ts";
import { sellSetups } from "./selling.ts";

/** The plans that keep some decisions, as a search for prices left them. None of them costs less than `bound`. */
export interface MarketNode {
  bound: number;
  fixed: Int8Array;
  prices: Float32Array;
  /** By decision, how often the late rounds took it, from 0 to 1: about its value in the linear relaxation. */
  shares: Float32Array;
  /** Multiplies the steps of the searches that go on from it. It falls while those fail to pass their start. */
  boldness: number;
}

/** The length of a search, and its first and last steps as shares of each price's size. */
export interface Descent {
  rounds: number;
  steps: readonly [number, number];
}

/** Rounding errors in a bound stay under this share of the two sums that cancel in it. */
const ROUNDING = 1e-10;

const stepsInARound = (plant: Plant): number =>
  (marketSize(plant) + MARKET_STEPS.sizeOfNothing) / BOUND_WORK.pricesInAStep;

export const workOfARound = (plant: Plant): number => stepsInARound(plant) / PORTFOLIO.stepsPerWork;

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? 0;

/** How far a unit of pressure moves a fee, and each of the other prices. These only steer the search. */
function sizesOf(market: Market): { fee: number; others: Float64Array } {
  const { plant, buyers, supplies, entries } = market;
  const paid = (amounts: number[]): number[] => amounts.filter((amount) => amount > 0 && amount < Infinity);
  const line = median(paid(buyers.map(({ costs, lines }) => -costs[0] / lines.length)));
  const cheapest = entries.flatMap(({ first, from, cost, leastTime: { length } }) =>
    range(length).map(
      (route) =>
        paid(
          [...cost.subarray(first[route], first[route + 1])].filter(
            (_, k) => from[first[route] + k] < length,
          ),
        )[0],
    ),
  );
  const fee = median(paid(cheapest)) || MARKET_STEPS.feeOfALine * line || 1;
  const ofAmount = (amount: number): number => Math.max(fee, line) * (MARKET_STEPS.amounts / amount) ** 2;
  const others = new Float64Array(market.firstFee[0]).fill(fee);
  plant.machines.forEach((machine, m) => {
    const times = range(plant.periods).map((period) => timeAvailable(machine, period));
    const usual = sum(times) / plant.periods || 1;
    times.forEach(
      (time, period) => (others[market.timePrice(m, period)] = ofAmount(Math.max(time, usual / 2))),
    );
  });
  const largest = plant.products.map(() => 0);
  for (const { product, quantity } of [...buyers.flatMap(({ lines }) => lines), ...supplies])
    largest[product] = Math.max(largest[product], quantity);
  supplies.forEach(
    ({ product }, k) => (others[market.supplyPrice(k)] = ofAmount(MARKET_STEPS.amounts * largest[product])),
  );
  return { fee, others };
}

/** Searches for a node's prices, by subgradient steps with momentum. */
export class Pricing {
  /** In the units of `Meter`. */
  steps = 0;
  readonly market: Market;
  readonly #round: Round;
  readonly #buying: Buying;
  readonly #sizes: ReturnType<typeof sizesOf>;
  readonly #best: Float64Array;
  readonly #shouldStop: () => boolean;

  constructor(market: Market, shouldStop: () => boolean) {
    [this.market, this.#shouldStop] = [market, shouldStop];
    this.#round = new Round(market);
    this.#buying = new Buying(market, this.#round);
    this.#sizes = sizesOf(market);
    this.#best = this.#round.prices.slice();
  }

  /** From a node that holds all its plans, or from nothing. It ends early at `cutoff`, and the shares then mean little. */
  solve(fixed: Int8Array, start: MarketNode | undefined, descent: Descent, cutoff: number): MarketNode {
    const { prices, chosen } = this.#round;
    const { boldness = 1, bound: before = -Infinity } = start ?? {};
    const [first, last] = descent.steps.map((step) => boldness * step);
    const shares = new Float32Array(fixed.length);
    let [bound, bestRound, weights] = [-Infinity, 0, 0];
    this.#open(fixed, start?.prices);
    for (let done = 1; done <= descent.rounds && bound < cutoff; done++) {
      chosen.fill(0);
      const bought = this.#buying.buy();
      const sold = sellSetups(this.market, this.#round);
      const value =
        bought + sold < Infinity ? bought + sold - ROUNDING * (Math.abs(bought) + Math.abs(sold)) : Infinity;
      if (value > bound) {
        [bound, bestRound] = [value, done];
        this.#best.set(prices);
      }
      for (let decision = 0; decision < shares.length; decision++)
        shares[decision] += done * chosen[decision];
      weights += done;
      this.#move(first * (last / first) ** (done / descent.rounds));
      this.steps += stepsInARound(this.market.plant);
      if (done % MARKET_STEPS.roundsBetweenChecks === 0 && this.#shouldStop()) break;
    }
    const { least, afterGain, afterNone } = MARKET_STEPS.boldness;
    return {
      bound: Math.max(bound, before),
      fixed,
      prices: Float32Array.from(this.#best),
      shares: shares.map((share) => share / weights),
      boldness: clamp(boldness * (bestRound > descent.rounds / 2 ? afterGain : afterNone), least, 1),
    };
  }

  #open(fixed: Int8Array, start?: Float32Array): void {
    const { prices, pressure, income } = this.#round;
    const { firstFee, setupDecisions } = this.market;
    this.#round.fixed.set(fixed);
    pressure.fill(0);
    if (start) prices.set(start);
    else prices.fill(0);
    this.#buying.narrow();
    for (let decision = 0; decision < setupDecisions; decision++) {
      income[decision] = 0;
      for (let fee = firstFee[decision]; fee < firstFee[decision + 1]; fee++) {
        if (fixed[decision] === 0) prices[fee] = Infinity;
        // What the machine does anyway needs no fees.
        else if (fixed[decision] === 1) prices[fee] = 0;
        else income[decision] += prices[fee];
      }
    }
  }

  #move(step: number): void {
    const { prices, pressure, income, fixed, chosen } = this.#round;
    const { firstFee, setupDecisions } = this.market;
    const { memory } = MARKET_STEPS;
    const { others } = this.#sizes;
    const share = step * (1 - memory);
    const signed = this.market.exitPrices(0, 0);
    for (let at = 0; at < others.length; at++) {
      const price = prices[at] + share * others[at] * pressure[at];
      prices[at] = price > 0 || at >= signed ? price : 0;
      pressure[at] *= memory;
    }
    const stride = share * this.#sizes.fee;
    for (let decision = 0; decision < setupDecisions; decision++) {
      if (fixed[decision] >= 0) continue;
      const sold = chosen[decision];
      let total = 0;
      for (let fee = firstFee[decision], end = firstFee[decision + 1]; fee < end; fee++) {
        const push = pressure[fee] - sold;
        const price = prices[fee] + stride * push;
        // The larger of it and 0, without a branch that cannot be predicted.
        total += prices[fee] = (price + Math.abs(price)) / 2;
        pressure[fee] = memory * push;
      }
      income[decision] = total;
    }
  }
}
