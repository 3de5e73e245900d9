import type { Market } from "./market.ts";

/** What the buyers and the machines are told in one round of prices, and what they answer. */
export class Round {
  /** A fee for what is ruled out is `Infinity`. */
  readonly prices: Float64Array;
  /** By price, a fading sum of by how much each round's answers break the rule that it prices. Answers add to it. */
  readonly pressure: Float64Array;
  /** By decision on a setup, the sum of its fees. */
  readonly income: Float64Array;
  /** By decision: what the node has fixed, and what this round chose. */
  readonly fixed: Int8Array;
  readonly chosen: Uint8Array;

  constructor({ firstFee, settled, setupDecisions }: Market) {
    this.prices = new Float64Array(firstFee[setupDecisions]);
    this.pressure = new Float64Array(this.prices.length);
    this.income = new Float64Array(setupDecisions);
    this.fixed = settled.slice();
    this.chosen = new Uint8Array(settled.length);
  }
}
