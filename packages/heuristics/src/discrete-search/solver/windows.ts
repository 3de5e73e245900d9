import {
  buildDiscreteModel,
  clamp,
  NO_LOT,
  OPEN_PERIOD,
  type Plant,
  type Random,
  type Schedule,
  sum,
} from "@lotsmith/core";
import { cutRoot, withCuts } from "../../cutting-planes/cut-loop.ts";
import { solveEncoding } from "../../mip/index.ts";
import { type Activity, type Finding, type Job, job, searchTask, type Situation } from "../activity.ts";
import { nodesFor, rootWork } from "./solver-work.ts";

const MOST_MACHINES = 3;
const CUT_ROUNDS = 6;
const ARCS = { first: 1200, least: 100, most: 8000 };
const SECONDS = 3;

interface Window {
  machines: number[];
  first: number;
  length: number;
}

interface WindowRequest extends Window {
  start: Schedule;
  arcs: number;
  seed: number;
  /** `Infinity` under a work limit. */
  seconds: number;
}

function fixedOutside(plant: Plant, { lots }: Schedule, { machines, first, length }: Window): Int32Array[] {
  const fixed = plant.machines.map(() => new Int32Array(plant.periods).fill(NO_LOT));
  for (const { machine, period, product } of lots)
    fixed[machine][period] = plant.machines[machine].routeOf[product];
  for (const machine of machines) fixed[machine].fill(OPEN_PERIOD, first, first + length);
  return fixed;
}

export const windowMip = searchTask<WindowRequest, Finding & { solved: boolean }>(
  "MIP on a window of periods",
  async (request, context) => {
    const { start, arcs, seed, seconds } = request;
    const encoding = buildDiscreteModel(context.plant, fixedOutside(context.plant, start, request));
    const { cuts } = await cutRoot(context, encoding, { rounds: CUT_ROUNDS, seconds: seconds / 3 });
    const { solution, best } = await solveEncoding(context, withCuts(context, encoding, cuts), {
      start,
      seed,
      emphasis: "solutions",
      timeLimit: (2 * seconds) / 3,
      nodeLimit: nodesFor(rootWork(arcs), arcs),
    });
    const solved = solution.reason === "optimal";
    return { found: best, solved, work: (solved ? 1 : 2) * rootWork(arcs) };
  },
);

/** A machine, and some that share a product with it. */
function relatedMachines(plant: Plant, random: Random): number[] {
  const machine = random.below(plant.machines.length);
  const related = new Set(
    plant.machines[machine].routes.flatMap(({ product }) => plant.products[product].machines),
  );
  related.delete(machine);
  return [machine, ...random.shuffled(related).slice(0, random.integer(1, MOST_MACHINES - 1))];
}

/** Solves a few machines over a window exactly, with all deliveries free. Windows grow while they are solved. */
export function windowMips(share: number): Activity {
  let wantedArcs = ARCS.first;
  return {
    share,
    next({ run, random, allowance }: Situation): Job | undefined {
      const { plant, best, options } = run;
      if (!best) return undefined;
      const machines = relatedMachines(plant, random);
      const arcsPerPeriod = sum(machines.map((machine) => (plant.machines[machine].routes.length + 1) ** 2));
      const length = Math.min(plant.periods, Math.max(3, Math.round(wantedArcs / arcsPerPeriod)));
      const arcs = length * arcsPerPeriod;
      if (rootWork(arcs) > allowance || arcs > ARCS.most * 2) return undefined;
      const first = clamp(random.below(plant.periods) - (length >> 1), 0, plant.periods - length);
      const seconds = options.workLimit === undefined ? SECONDS : Infinity;
      return job({
        task: windowMip,
        input: { machines, first, length, arcs, seconds, start: best.schedule, seed: random.seed() },
        work: rootWork(arcs),
        digest: ({ solved }) =>
          (wantedArcs = clamp(wantedArcs * (solved ? 1.1 : 0.7), ARCS.least, ARCS.most)),
      });
    },
  };
}
