import { clamp, type Plant, sum } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import type { Effort } from "../../shared/effort.ts";
import { ANNEALS } from "../../tuning/continuous.ts";
import { MARKET_TREE, MARKET_TURNS, SELECTION } from "../../tuning/market.ts";
import type { GainTable } from "../bound/tree/gains.ts";
import { marketSize } from "../market/market.ts";
import { type MarketNode, workOfARound } from "../market/pricing.ts";
import { marketTree, type MarketTreeOutput } from "../market/tree-task.ts";
import { selecting } from "../selection/index.ts";
import { admit, inputFor } from "./annealing-jobs.ts";
import { OpenTree } from "./bound-open-tree.ts";
import type { Population } from "./population.ts";

/** What the two sources learn from each other. */
interface Findings {
  /** By machine and period, once the root is priced. */
  worthOfTime?: number[][];
  standing: keyof typeof MARKET_TURNS.shares;
}

const usualStanding = ({ products }: Plant): Findings["standing"] =>
  products.every(({ machines }) => machines.length <= 1) ? "leading" : "level";

/** Prices the root, and then grows its tree in short turns, on as many workers as can be spared. */
function branchings(run: Run, findings: Findings): JobSource {
  const { plant } = run;
  const { shares, whenSlow, threadsPerLane, leastClosed, mostPrices } = MARKET_TURNS;
  const workOfASplit = 2 * MARKET_TREE.child.rounds * workOfARound(plant);
  const lanes = (): number => Math.max(1, Math.floor(run.threads / threadsPerLane));
  const objective = (): number => run.best?.objective ?? Infinity;
  const effortOf = (work: number): Effort => ({
    work,
    counted: run.options.workLimit !== undefined,
  });
  let tree: OpenTree<MarketNode> | undefined;
  let gains: GainTable | undefined;
  let [isRootOut, isOver] = [false, false];
  /** A running average of the share of its gap that a turn in every lane closes. */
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
        tree = new OpenTree(root);
        // A market's first prices are those of time.
        findings.worthOfTime = plant.machines.map((_, m) => [
          ...root.prices.subarray(m * plant.periods, (m + 1) * plant.periods),
        ]);
      },
      abandon: () => (isRootOut = false),
    });
  }

  function takeIn(tree: OpenTree<MarketNode>, lent: MarketNode[], output: MarketTreeOutput): void {
    const before = tree.bound;
    tree.takeBack(lent, output, objective());
    gains = output.gains;
    prove(tree.bound);
    const closed = (lanes() * (tree.bound - before)) / (objective() - before || 1);
    if (run.best) pace += MARKET_TURNS.freshness * (closed - pace);
    isOver = tree.isSpent || tree.size * marketSize(plant) > mostPrices;
  }

  return {
    get share(): number {
      return shares[findings.standing].tree * (pace >= leastClosed ? 1 : whenSlow);
    },
    next({ allowance }: Situation): Job | undefined {
      if (!tree) return isRootOut ? undefined : rootJob(allowance);
      const work = Math.min(allowance, Math.max(MARKET_TURNS.work, MARKET_TURNS.fewestSplits * workOfASplit));
      const isBehind = tree.bound < run.bound && pace < leastClosed;
      if (isOver || isBehind || work < workOfASplit) return undefined;
      const nodes = tree.lend(lanes(), Math.ceil(work / workOfASplit));
      if (!nodes) return undefined;
      return job({
        task: marketTree,
        input: { nodes, gains, objective: objective(), effort: effortOf(work) },
        work,
        digest: (output) => takeIn(tree!, nodes, output),
        abandon: () => tree!.takeBack(nodes, { nodes, closed: Infinity }, objective()),
      });
    },
  };
}

/** Restarts that grow, as anneals do. They wait for what the market says that time is worth. */
function selections(run: Run, population: Population, findings: Findings): JobSource {
  const { plant } = run;
  const { first, growth, most, ofTheRun } = SELECTION.work;
  const size = plant.periods * (plant.products.length + sum(plant.orders.map(({ lines }) => lines.length)));
  const shortest = clamp(SELECTION.leastWork, first * size, most * size);
  let [length, misled, ownBest] = [shortest, 0, Infinity];
  return {
    get share(): number {
      return MARKET_TURNS.shares[findings.standing].selections;
    },
    next(situation: Situation): Job | undefined {
      const [{ allowance, random, workDone }, worth] = [situation, findings.worthOfTime];
      if (!worth || !population.isTuned || allowance < shortest / 4) return undefined;
      const usual = Math.max(shortest, ofTheRun * (workDone / run.threads + allowance));
      const wanted = Math.min(length, most * size, usual);
      const work = clamp(allowance, ANNEALS.leastWork, Math.max(ANNEALS.leastWork, wanted));
      population.follow(run);
      // A rushed anneal would not rival what has been found.
      const isAgain =
        length > growth * shortest && (allowance < 2 * wanted || random.chance(SELECTION.againChance));
      const start = isAgain && population.leader ? population.choose(random).schedule : undefined;
      const heat = random.magnitude(start ? SELECTION.heat.again : SELECTION.heat.fresh);
      const input = { ...inputFor(situation, population, work), worthOfTime: worth, start, heat };
      length = Math.min(most * size, growth * length);
      return job({
        task: selecting,
        input,
        work,
        digest(output) {
          const { cost = Infinity } = population.leader?.isValid ? population.leader : {};
          ownBest = Math.min(ownBest, output.found?.objective ?? Infinity);
          // A first job may be over before it is compiled.
          const isBehind =
            wanted > growth * shortest && ownBest - cost > SELECTION.misleading.share * Math.abs(cost);
          misled = output.wasMisled || isBehind ? misled + 1 : 0;
          findings.standing = misled >= SELECTION.misleading.jobs ? "misled" : usualStanding(plant);
          admit(population, input, output);
        },
      });
    },
  };
}

/** For a plant that lives on orders: a bound from its market's tree, and plans that go by its prices of time. */
export function marketSources(run: Run, population: Population): JobSource[] {
  const findings: Findings = { standing: usualStanding(run.plant) };
  return [branchings(run, findings), selections(run, population, findings)];
}
