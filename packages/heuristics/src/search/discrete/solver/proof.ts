import {
  buildDiscreteModel,
  canProve,
  discrete,
  networkSize,
  type Plant,
  type Schedule,
} from "@lotsmith/core";
import { PROOF } from "../../tuning/discrete.ts";
import { cutRoot, type Root, withCuts } from "./cut-root.ts";
import { countdown } from "../../shared/countdown.ts";
import type { Cut } from "../../shared/cut-loop.ts";
import { solveEncoding } from "../../shared/solve-encoding.ts";
import {
  type JobSource,
  type JobResult,
  job,
  type Job,
  searchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { nodesFor, rootWork } from "./solver-work.ts";

/** By the clock, or under a work limit by a count. */
interface Turn {
  work: number;
  seconds?: number;
  cuts: Cut[];
}

export const relaxationWithCuts = searchTask<Turn, JobResult & { root: Root }>(
  "relaxation with cuts",
  async ({ work, seconds, cuts }, context) => {
    const workPerRound = rootWork(networkSize(context.plant)) / PROOF.usualRounds;
    const rounds = seconds === undefined ? Math.ceil(work / workPerRound) : Infinity;
    const root = await cutRoot(context, buildDiscreteModel(context.plant), {
      known: cuts,
      mostRounds: rounds,
      secondsLeft: countdown(seconds ?? Infinity),
      onBound: context.proveBound,
    });
    const bound = root.bounds.at(-1);
    return {
      root,
      bound,
      conclusive: bound === Infinity,
      work: workPerRound * Math.max(1, root.bounds.length),
    };
  },
);

export const branchAndCut = searchTask<Turn & { start?: Schedule; seed: number }>(
  "branch and cut",
  async ({ work, seconds, cuts, start, seed }, context) => {
    const encoding = withCuts(context, buildDiscreteModel(context.plant), cuts);
    const limit =
      seconds === undefined
        ? { nodeLimit: nodesFor(work, networkSize(context.plant)) }
        : { timeLimit: seconds };
    const { solution, best } = await solveEncoding(context, encoding, { start, seed, exact: true, ...limit });
    const isInfeasible = solution.reason === "infeasible";
    return {
      found: best,
      bound: isInfeasible ? Infinity : solution.bound,
      conclusive: isInfeasible || solution.reason === "optimal",
      work,
    };
  },
);

/** A first relaxation cannot be cut short to any purpose, so it waits until plans have had as much work as it needs. */
function canAfford(work: number, { run, allowance, workDone }: Situation): boolean {
  return run.threads >= PROOF.threadsToSpare ? work <= allowance : work <= Math.min(workDone, allowance / 2);
}

/** The whole model: cuts at the root, then branching, in turns that grow so that beginning again wastes little. */
export function proof(plant: Plant, share: number, isWanted: (situation: Situation) => boolean): JobSource {
  const arcs = networkSize(plant);
  const mayProve = canProve(discrete, plant);
  let [cuts, isCut, turnWork]: [Cut[], boolean, number] = [[], false, PROOF.firstTurn];
  return {
    share,
    oneAtATime: true,
    next(situation: Situation): Job | undefined {
      const { run, random, allowance } = situation;
      const isCounted = run.options.workLimit !== undefined;
      const leastWork = rootWork(arcs) / (isCut ? 1 : PROOF.usualRounds);
      const fits = isCut ? !isCounted || leastWork <= allowance : canAfford(leastWork, situation);
      if (!mayProve || arcs > PROOF.largestNetwork || !fits || !isWanted(situation)) return undefined;
      const work = Math.min(allowance, Math.max(turnWork, leastWork));
      const keepsThread = run.threads >= (arcs <= PROOF.smallNetwork ? 2 : PROOF.threadsToSpare);
      const turn = {
        work,
        cuts,
        seconds: isCounted ? undefined : keepsThread ? Infinity : work,
      };
      if (isCut) {
        const input = { ...turn, start: run.best?.schedule, seed: random.seed() };
        return job({
          task: branchAndCut,
          input,
          work,
          digest: () => (turnWork = Math.max(turnWork, 3 * work)),
        });
      }
      return job({
        task: relaxationWithCuts,
        input: turn,
        work,
        digest({ root }) {
          ({ cuts, complete: isCut } = root);
          if (!isCut) turnWork = Math.max(turnWork, 3 * work);
        },
      });
    },
  };
}
