import { type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import { type Effort, Meter } from "../../shared/effort.ts";
import { MARKET_TREE } from "../../tuning/market.ts";
import { Gains, type GainTable } from "../bound/tree/gains.ts";
import { cutoffFor } from "../bound/tree/index.ts";
import { marketOf } from "./market.ts";
import { type MarketNode, Pricing, workOfARound } from "./pricing.ts";
import { Splitter } from "./splitting.ts";

export interface MarketTreeInput {
  /** Without them, it prices the root and no more. */
  nodes?: MarketNode[];
  gains?: GainTable;
  /** The cost of the best plan so far, or `Infinity`. */
  objective: number;
  effort: Effort;
}

export interface MarketTreeOutput extends JobResult {
  nodes: MarketNode[];
  gains: GainTable;
  /** A bound on the plans that the input's nodes held and the output's do not; `Infinity` if there are none. */
  closed: number;
}

/** Splits nodes, lowest bound first, and hands back those that are left. It needs no solver, and proves nothing by itself. */
export const marketTree = searchTask<MarketTreeInput, MarketTreeOutput>(
  "branching on orders",
  ({ nodes, gains: table, objective, effort }, context) => {
    const meter = new Meter(effort, context);
    const market = marketOf(context.plant);
    const pricing = new Pricing(market, context.shouldStop);
    const gains = new Gains(Splitter.gainsNeeded(market.settled.length), table);
    const [splitter, cutoff] = [new Splitter(pricing, gains), cutoffFor(objective)];
    meter.watch(pricing);
    const { root } = MARKET_TREE;
    const rounds = Math.ceil(Math.min(root.rounds, effort.work / workOfARound(context.plant)));
    // The last node goes next.
    const queue = nodes?.toSorted((a, b) => b.bound - a.bound) ?? [
      pricing.solve(market.settled, undefined, { ...root, rounds }, Infinity),
    ];
    let closed = Infinity;
    while (nodes && queue.length > 0 && meter.progress < 1) {
      const node = queue.pop()!;
      const children = node.bound < cutoff ? splitter.split(node, cutoff) : [];
      if (children.length === 0) closed = Math.min(closed, node.bound);
      for (const child of children)
        if (child.bound >= cutoff) closed = Math.min(closed, child.bound);
        else queue.splice(queue.findLastIndex((other) => other.bound >= child.bound) + 1, 0, child);
    }
    return { nodes: queue, gains: gains.table, closed, work: meter.workDone };
  },
);
