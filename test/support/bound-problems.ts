import { type Machine, type Plant, type Problem, Random, range, workingPlant } from "@lotsmith/core";
import { drawFactors, restate } from "./restate.ts";
import { type TinyOptions, tinyProblem } from "./tiny-problems.ts";
import { tinyWholePlant } from "./tiny-whole-plants.ts";

/** A quick share of seeds. `LOTSMITH_SEEDS=20` tries twenty times as many. */
export function seeds(count: number): number[] {
  return range(count * Number(process.env.LOTSMITH_SEEDS ?? 1));
}

function setChangeovers(
  machine: Machine,
  ruleOf: (from: number, to: number) => { time: number; cost: number },
): void {
  const ids = machine.products.map((route) => route.product);
  machine.changeovers = ids.flatMap((from, a) =>
    ids.flatMap((to, b) => (a === b ? [] : { from, to, ...ruleOf(a, b) })),
  );
}

/** A small problem whose products come in pairs, with dear changeovers between the pairs, and for some seeds none within. */
export function familyProblem(seed: number, options: TinyOptions): Problem {
  const problem = tinyProblem(seed, { machines: 1, ...options });
  const random = new Random(seed);
  const near = seed % 4 === 3 ? 0 : 1;
  for (const machine of problem.machines)
    setChangeovers(machine, (from, to) =>
      from >> 1 === to >> 1
        ? { time: near * random.integer(0, 1), cost: near * random.integer(1, 3) }
        : { time: random.integer(2, 3), cost: random.integer(12, 20) },
    );
  return problem;
}

/** Makes the order of a period's lots of no account. */
export function inAnyOrder(problem: Problem, seed: number, changeovers: "free" | "by product"): Problem {
  const random = new Random(seed);
  for (const machine of problem.machines) {
    const rules = machine.products.map(() => ({ time: random.integer(0, 2), cost: random.integer(1, 9) }));
    setChangeovers(machine, (_, to) => (changeovers === "free" ? { time: 0, cost: 0 } : rules[to]));
  }
  return problem;
}

/** The plant that a run would see, for odd seeds in awkward units. The problem's costs are then `money` times as large. */
export function inSomeUnits(problem: Problem, seed: number): { plant: Plant; money: number } {
  const factors = drawFactors(problem, seed);
  const restated = workingPlant(restate(problem, factors));
  return seed % 2 && !restated.doubt
    ? { plant: restated, money: factors.money }
    : { plant: workingPlant(problem), money: 1 };
}

/** Beyond brute force, so that lead times add up and intervals begin inside the horizon. */
export function longerWholePlant(seed: number): Problem {
  const often = (every: number): true | undefined => seed % every === 0 || undefined;
  return tinyWholePlant(seed, {
    products: 3,
    machines: 1 + (seed % 2),
    periods: 5,
    batches: false,
    pinned: false,
    components: seed % 4 > 0,
    leadTimes: often(3),
    lostSales: often(5),
    receipts: often(7),
  });
}
