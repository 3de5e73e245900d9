import {
  type Backend,
  checkPlan,
  type Delivery,
  type Machine,
  periodIds,
  type Problem,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { type Choices, type Optimum, sizeLots } from "./brute-force-sizing.ts";
import { leastCostOf, type Start, type Walk, walksFrom } from "./brute-force-walks.ts";

export type { Optimum };

/** Every way to deliver or decline the orders. */
function deliveryChoices(problem: Problem): Delivery[][] {
  const periods = periodIds(problem);
  return (problem.orders ?? []).reduce<Delivery[][]>(
    (all, { id, from, to, required }) => {
      const window = periods.slice(periods.indexOf(from), periods.indexOf(to) + 1);
      const delivered = all.flatMap((some) => window.map((period) => [...some, { order: id, period }]));
      return required ? delivered : [...delivered, ...all];
    },
    [[]],
  );
}

function startAfter(machine: Machine, walks: Walk[]): Start {
  const isUntouched = walks.every(({ visits }) => visits.length === 0);
  const begun = isUntouched ? machine.initialChangeover : undefined;
  if (walks.length === 0) return { setup: machine.initialProduct, begun };
  return { setup: machine.carryover === false ? undefined : walks.at(-1)!.end, begun };
}

function confirm(problem: Problem, { objective, decisions }: Optimum): Optimum {
  const assessment = checkPlan(problem, decisions);
  if (assessment.faults.length > 0)
    throw new Error(`brute force made an invalid plan: ${assessment.faults[0].message}`);
  if (Math.abs(assessment.objective - objective) > 1e-5 * Math.max(1, Math.abs(objective)))
    throw new Error(`brute force prices a plan at ${objective}, and the checker at ${assessment.objective}`);
  return { objective: assessment.objective, decisions };
}

/**
 * The optimum of a tiny continuous-time problem, or undefined if it has no valid plan. It tries the deliveries and
 * each machine's walks one by one, and sizes them with a small model of its own that shares nothing with the
 * formulations. It skips only what cannot win even if the periods still open paid for no setups.
 */
export async function bruteForce(problem: Problem, backend: Backend = wasm): Promise<Optimum | undefined> {
  const periods = periodIds(problem).length;
  const known = new Map<string, Walk[]>();
  let best: Optimum | undefined;
  const canWin = (bound: number) => bound < (best?.objective ?? Infinity) - 1e-7;

  function nextWalks(m: number, walks: Walk[]): Walk[] {
    const start = startAfter(problem.machines[m], walks);
    const key = JSON.stringify([m, walks.length, start]);
    if (!known.has(key)) {
      const found = walksFrom(problem, problem.machines[m], walks.length, start);
      known.set(
        key,
        found.sort((a, b) => leastCostOf(a) - leastCostOf(b)),
      );
    }
    return known.get(key)!;
  }

  async function search(choices: Choices): Promise<void> {
    const { objective: bound } = await sizeLots(problem, choices, false, backend);
    if (!canWin(bound)) return;
    const lengths = choices.walks.map((walks) => walks.length);
    const m = lengths.indexOf(Math.min(...lengths));
    if (lengths[m] === periods) {
      const { objective, decisions } = await sizeLots(problem, choices, true, backend);
      if (decisions && canWin(objective)) best = confirm(problem, { objective, decisions });
      return;
    }
    for (const walk of nextWalks(m, choices.walks[m])) {
      if (!canWin(bound + leastCostOf(walk))) return;
      await search({ ...choices, walks: choices.walks.with(m, [...choices.walks[m], walk]) });
    }
  }

  for (const deliveries of deliveryChoices(problem))
    await search({ deliveries, walks: problem.machines.map(() => []) });
  return best;
}
