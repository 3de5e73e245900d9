import { MARKET_TREE } from "../../tuning/market.ts";
import type { Gains, Side } from "../bound/tree/gains.ts";
import type { MarketNode, Pricing } from "./pricing.ts";

const SIDES: Side[] = [0, 1];

/** The decisions that the node's rounds took only in part. */
function undecided({ shares }: MarketNode): number[] {
  const { leastShare } = MARKET_TREE;
  return [...shares.keys()].filter((k) => shares[k] > leastShare && shares[k] < 1 - leastShare);
}

/** Splits nodes on the decision whose two sides promise the most together, going by what such splits have gained. */
export class Splitter {
  readonly #pricing: Pricing;
  /** By decision, and then one for each kind of decision, for each unit of weight. */
  readonly #gains: Gains;

  constructor(pricing: Pricing, gains: Gains) {
    [this.#pricing, this.#gains] = [pricing, gains];
  }

  static gainsNeeded = (decisions: number): number => decisions + 3;

  /** Empty if nothing is left to split on. */
  split(node: MarketNode, cutoff: number): MarketNode[] {
    const room = Math.abs(cutoff < Infinity ? cutoff - node.bound : node.bound) || 1;
    const score = ([down, up]: number[]): number =>
      (down + MARKET_TREE.leastGain * room) * (up + MARKET_TREE.leastGain * room);
    const open = undecided(node);
    const openness = (decision: number): number => Math.min(node.shares[decision], 1 - node.shares[decision]);
    const enough = MARKET_TREE.ofTheMostOpen * open.reduce((most, each) => Math.max(most, openness(each)), 0);
    let best = { score: -1, decision: -1 };
    for (const decision of open.filter((each) => openness(each) >= enough)) {
      const hoped = score(SIDES.map((side) => this.#expected(node, decision, side, room)));
      if (hoped > best.score) best = { score: hoped, decision };
    }
    return best.decision < 0 ? [] : SIDES.map((side) => this.#child(node, best.decision, side, cutoff));
  }

  /** The slot of its kind, and its weight there: an order counts by its lines. */
  #kindOf(decision: number): [slot: number, weight: number] {
    const { setupDecisions, settled, firstDelivery, buyers } = this.#pricing.market;
    if (decision < setupDecisions) return [settled.length + (decision % 2), 1];
    return [
      settled.length + 2,
      buyers[firstDelivery.findLastIndex((first) => first <= decision)].lines.length,
    ];
  }

  #expected({ shares }: MarketNode, decision: number, side: Side, room: number): number {
    const distance = Math.abs(side - shares[decision]);
    const [kind, weight] = this.#kindOf(decision);
    // One poor split must not rule out a decision, or its whole kind, for good.
    const tempered = (slot: number, size: number, prior: number, trust: number): number => {
      const trials = this.#gains.trials(slot);
      return (trials * (this.#gains.expected(slot, side, size) ?? 0) + trust * prior) / (trials + trust);
    };
    const { hope, trust } = MARKET_TREE;
    const ofKind = tempered(kind, weight * distance, hope * weight * distance * room, trust.kind);
    return tempered(decision, distance, ofKind, trust.decision);
  }

  #child(node: MarketNode, decision: number, side: Side, cutoff: number): MarketNode {
    const child = this.#pricing.solve(node.fixed.with(decision, side), node, MARKET_TREE.child, cutoff);
    const [distance, gain] = [
      Math.abs(side - node.shares[decision]),
      Math.min(child.bound, cutoff) - node.bound,
    ];
    if (gain === Infinity) return child;
    const [kind, weight] = this.#kindOf(decision);
    this.#gains.note(decision, side, distance, gain);
    this.#gains.note(kind, side, weight * distance, gain);
    return child;
  }
}
