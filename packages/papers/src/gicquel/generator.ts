import { type Changeover, type Problem, Random, range } from "@lotsmith/core";
import type { Recipe } from "../shared/recipe.ts";

/** Products and periods of the paper's sets (section 3.1). */
const SETS: Record<string, readonly [number, number]> = {
  A: [5, 20],
  B: [10, 40],
  C: [5, 60],
  D: [10, 60],
  E: [15, 60],
  F: [10, 90],
  G: [15, 90],
};
const UTILISATIONS = [0.5, 0.55, 0.6, 0.65, 0.7, 0.75];

/** `[from][to]`, where the last state is idle. The paper only cites its recipe, so these ranges are ours. */
function drawChangeoverTimes(products: number, random: Random): number[][] {
  const states = range(products + 1);
  return states.map((from) => states.map((to) => (from === to ? 0 : random.integer(0, 1))));
}

/**
 * Demand that a hidden plan meets, so that every instance is feasible. The plan is laid out backwards from the
 * last period and changes product at random, as far as its empty periods pay for the changeovers.
 * Undefined if it leaves a product out.
 */
function drawDemand(
  time: number[][],
  periods: number,
  units: number,
  random: Random,
): number[][] | undefined {
  const products = time.length - 1;
  const demand = range(products).map(() => range(periods).map(() => 0));
  let [period, product] = [periods - 1, random.below(products)];
  for (let left = units; left > 0; left--) {
    const free = range(periods).filter((t) => t >= period && demand[product][t] === 0);
    demand[product][random.pick(free)] = 1;
    const before = random.below(products);
    if (period - time[before][product] >= left - 1) {
      period -= time[before][product];
      product = before;
    }
    period--;
  }
  return demand.every((row) => row.includes(1)) ? demand : undefined;
}

function generate(set: string, seed: number): Problem {
  const random = new Random(seed);
  const [productCount, periods] = SETS[set];
  // Any 30 seeds in a row give the paper's 5 instances for each utilisation.
  const utilisation = UTILISATIONS.at((seed - 1) % UTILISATIONS.length)!;
  const time = drawChangeoverTimes(productCount, random);
  let demand: number[][] | undefined;
  while (!demand) demand = drawDemand(time, periods, Math.round(utilisation * periods), random);
  const ids = range(productCount).map((p) => String(p + 1));
  const states = [...ids, null];
  const changeovers = states.flatMap((from, a) =>
    states.flatMap((to, b): Changeover[] =>
      a === b ? [] : [{ from, to, time: time[a][b], cost: random.integer(100, 200) }],
    ),
  );
  return {
    version: 1,
    name: `Gicquel set ${set}, utilisation ${utilisation}, seed ${seed}`,
    timeModel: "discrete",
    idle: "reset",
    periods,
    products: demand.map((due, p) => ({ id: ids[p], demand: due, holdingCost: random.integer(5, 10) })),
    machines: [{ id: "1", products: ids.map((product) => ({ product, perPeriod: 1 })), changeovers }],
  };
}

export const gicquel: Recipe = {
  name: "gicquel",
  summary: "one machine in discrete time, with changeovers of whole periods",
  classes: Object.keys(SETS),
  generate,
};
