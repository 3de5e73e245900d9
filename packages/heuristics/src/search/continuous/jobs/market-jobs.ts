import { clamp, relativeGap } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { ANNEALS } from "../../tuning/continuous.ts";
import { MARKET_DIVES, MARKET_TREE, MARKET_TURNS } from "../../tuning/market.ts";
import type { GainTable } from "../bound/tree/gains.ts";
import { diving } from "../market/dive.ts";
import { marketSize } from "../market/market.ts";
import { type MarketNode, workOfARound } from "../market/pricing.ts";
import { marketTree, type MarketTreeOutput } from "../market/tree-task.ts";
import { admit, inputFor } from "./annealing-jobs.ts";
import { OpenTree } from "./bound-open-tree.ts";
import type { Population } from "./population.ts";

/** What the tree leaves for the dives. */
interface Growth {
  tree?: OpenTree<MarketNode>;
  leaf?: MarketNode;
}

/** Prices the root, and then grows its tree in short turns, on as many workers as can be spared. */
function branchings(run: Run, growth: Growth): JobSource {
  const { plant } = run;
  const { share, threadsPerLane, leastClosed, mostPrices } = MARKET_TURNS;
  const workOfASplit = 2 * MARKET_TREE.child.rounds * workOfARound(plant);
  const objective = (): number => run.best?.objective ?? Infinity;
  const effortOf = (work: number): { work: number; counted: boolean } => ({
    work,
    counted: run.options.workLimit !== undefined,
  });
  let gains: GainTable | undefined;
  let [isRootOut, isOver] = [false, false];
  /** A running average of the share of its gap that a turn closes. */
  let pace = MARKET_TURNS.firstPace;

  function prove(bound: number): void {
    if (bound === Infinity) run.proveInfeasible();
    else run.proveBound(bound);
  }

  function rootJob(allowance: number): Job {
    const work = Math.min(
      MARKET_TURNS.ofAllowance * allowance,
      MARKET_TREE.root.rounds * workOfARound(plant),
    );
    isRootOut = true;
    return job({
      task: marketTree,
      input: { objective: Infinity, effort: effortOf(work) },
      work,
      digest({ nodes: [root] }) {
        prove(root.bound);
        if (root.bound < Infinity) growth.tree = new OpenTree(root);
      },
      abandon: () => (isRootOut = false),
    });
  }

  function takeIn(tree: OpenTree<MarketNode>, lent: MarketNode[], output: MarketTreeOutput): void {
    const before = tree.bound;
    tree.takeBack(lent, output, objective());
    gains = output.gains;
    growth.leaf = output.leaf ?? growth.leaf;
    prove(tree.bound);
    if (run.best)
      pace += MARKET_TURNS.freshness * ((tree.bound - before) / (objective() - before || 1) - pace);
    // Beyond a closed node's bound it can still lead to better plans, but only while they are well away.
    const [lowest] = tree.lowest(1);
    const isSpent =
      lowest && relativeGap(objective(), lowest.bound) < relativeGap(objective(), run.bound) / 4;
    isOver = isSpent || tree.size * marketSize(plant) > mostPrices;
  }

  return {
    get share(): number {
      return pace >= leastClosed ? share.gaining : share.slow;
    },
    next({ allowance }: Situation): Job | undefined {
      const { tree } = growth;
      if (!tree) return isRootOut ? undefined : rootJob(allowance);
      const work = Math.min(allowance, Math.max(MARKET_TURNS.work, MARKET_TURNS.fewestSplits * workOfASplit));
      const isBehind = tree.bound < run.bound && pace < leastClosed;
      if (isOver || isBehind || work < workOfASplit) return undefined;
      const lanes = Math.max(1, Math.floor(run.threads / threadsPerLane));
      const nodes = tree.lend(lanes, Math.ceil(work / workOfASplit));
      if (!nodes) return undefined;
      return job({
        task: marketTree,
        input: { nodes, gains, objective: objective(), effort: effortOf(work) },
        work,
        digest: (output) => takeIn(tree, nodes, output),
        abandon: () => tree.takeBack(nodes, { nodes, closed: Infinity }, objective()),
      });
    },
  };
}

/** Restarts from the tree's lowest nodes. They grow, as anneals do. */
function dives(run: Run, population: Population, growth: Growth): JobSource {
  const { least, most, growth: factor } = MARKET_DIVES.rounds;
  let rounds = least;
  return {
    share: MARKET_TURNS.share.dives,
    next(situation: Situation): Job | undefined {
      const { allowance, random } = situation;
      const { leaf, tree } = growth;
      const wanted = Math.max(ANNEALS.leastWork, rounds * workOfARound(run.plant));
      const starts = leaf ? [leaf] : (tree?.lowest(MARKET_DIVES.lowestNodes) ?? []);
      if (starts.length === 0 || !population.isTuned || allowance < wanted / factor / 2) return undefined;
      const work = clamp(allowance, ANNEALS.leastWork, wanted);
      const input = { ...inputFor(situation, population, work), node: random.pick(starts) };
      [growth.leaf, rounds] = [undefined, Math.min(most, factor * rounds)];
      return job({ task: diving, input, work, digest: (output) => admit(population, input, output) });
    },
  };
}

/** For a plant that lives on orders: a bound from its market's tree, and plans from that tree's nodes. */
export function marketSources(run: Run, population: Population): JobSource[] {
  const growth: Growth = {};
  return [branchings(run, growth), dives(run, population, growth)];
}
