import { checkPlan, clamp, type Plant, relativeGap, type Schedule, toDecisions } from "@lotsmith/core";
import { type BoundInput, type BoundOutput, boundTask } from "../bound/index.ts";
import {
  type Activity,
  type Finding,
  type Job,
  job,
  searchTask,
  type Situation,
} from "../portfolio/activity.ts";
import type { Run, ScoredSchedule } from "../run/method.ts";
import { neighbourhoodsFor, type SubMipInput, subMipTask } from "../sub-mip/index.ts";
import type { Population } from "./population.ts";

const FREE_CELLS = { first: 30, least: 6 };
const SUB_MIP = { work: 0.3, seconds: 0.8, nodes: 20 };
const FIRST_BOUND_TURN = 0.4;
const BOUND_NODES_PER_WORK = 50;
/** Under this gap a proof is in reach, and worth more than further search. */
const NEARLY_PROVED = 0.02;
/** With this many threads, the bound keeps one for long turns. */
const THREADS_TO_SPARE = 4;

function scored(plant: Plant, schedule: Schedule): ScoredSchedule | undefined {
  const { faults, objective } = checkPlan(plant.problem, toDecisions(plant, schedule));
  return faults.length === 0 ? { schedule, objective } : undefined;
}

export const subMip = searchTask<SubMipInput, Finding & { finished: boolean }>(
  "sub-MIP",
  async (input, context) => {
    const began = performance.now();
    const { schedule, finished } = await subMipTask.perform(input, context);
    const work = input.seconds === undefined ? SUB_MIP.work : (performance.now() - began) / 1000;
    return { found: schedule && scored(context.plant, schedule), finished, work };
  },
);

export const lowerBound = searchTask<BoundInput, Finding & Pick<BoundOutput, "cuts">>(
  "lower bound",
  async (input, context) => {
    const began = performance.now();
    const finding: Finding = { work: 0 };
    const { finished, cuts } = await boundTask.perform(input, {
      ...context,
      offer(schedule) {
        const plan = scored(context.plant, schedule);
        if (plan && plan.objective < (finding.found?.objective ?? Infinity)) finding.found = plan;
        context.offer(schedule);
      },
      proveBound(bound) {
        finding.bound = Math.max(finding.bound ?? -Infinity, bound);
        context.proveBound(bound);
      },
      proveInfeasible: () => void (finding.bound = Infinity),
    });
    const work =
      input.nodeLimit === undefined
        ? (performance.now() - began) / 1000
        : input.nodeLimit / BOUND_NODES_PER_WORK;
    return { ...finding, conclusive: finished, cuts, work };
  },
);

/** Each kind of neighbourhood grows while HiGHS finishes it, shrinks when not, and is drawn by its success. */
export function subMips(plant: Plant, population: Population, share: number): Activity {
  const kinds = neighbourhoodsFor(plant).map((name) => ({ name, size: FREE_CELLS.first, success: 0.5 }));
  const allCells = plant.machines.reduce(
    (cells, machine) => cells + machine.routes.length * plant.periods,
    0,
  );
  return {
    share,
    next({ run, random, workDone }: Situation): Job | undefined {
      const member = population.leader;
      // Early on, annealing would overtake whatever a sub-MIP finds.
      if (!member || workDone < run.threads * (1 + allCells / 500)) return undefined;
      const kind = kinds[random.weighted(kinds.map(({ success }) => 0.1 + success))];
      const limit =
        run.options.workLimit === undefined ? { seconds: SUB_MIP.seconds } : { nodeLimit: SUB_MIP.nodes };
      return job({
        task: subMip,
        input: {
          schedule: member.schedule,
          neighbourhood: kind.name,
          size: Math.round(kind.size),
          seed: random.seed(),
          ...limit,
        },
        work: SUB_MIP.work,
        digest({ found, finished }) {
          kind.size = clamp(
            kind.size * (finished ? 1.15 : 0.7),
            FREE_CELLS.least,
            Math.max(FREE_CELLS.least, allCells),
          );
          kind.success += 0.3 * (Number(found !== undefined) - kind.success);
          if (found)
            population.replace(member, {
              schedule: found.schedule,
              cost: found.objective,
              isValid: true,
              faults: 0,
            });
        },
      });
    },
  };
}

/** Raises the bound in turns that grow, so that beginning the branching again wastes little. */
export function bounds(run: Run, population: Population, share: number): Activity {
  let turn = FIRST_BOUND_TURN;
  let cuts: BoundOutput["cuts"] = [];
  return {
    get share(): number {
      // With no plan, only the solver can tell a hard problem from an impossible one.
      const isUrgent = !run.best || relativeGap(run.best.objective, run.bound) < NEARLY_PROVED;
      return isUrgent || run.threads >= THREADS_TO_SPARE ? 4 * share : share;
    },
    oneAtATime: true,
    next({ random, allowance }: Situation): Job | undefined {
      const work = Math.min(turn, allowance);
      if (population.tuning.meltingTemperature === 0 || (work < turn / 3 && turn > FIRST_BOUND_TURN))
        return undefined;
      const limit =
        run.options.workLimit === undefined
          ? { seconds: work }
          : { seconds: Infinity, nodeLimit: Math.ceil(work * BOUND_NODES_PER_WORK) };
      return job({
        task: lowerBound,
        input: { ...limit, cuts, start: run.best?.schedule, seed: random.seed() },
        work,
        digest(output) {
          cuts = output.cuts;
          turn *= run.threads >= THREADS_TO_SPARE ? 8 : 3;
        },
      });
    },
  };
}
