import { canProve, flow, flowColumns, relativeGap, supports } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import {
  type Job,
  job,
  type JobResult,
  type JobSource,
  searchTask,
  type SearchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { BOUND_TURNS, TREE } from "../../tuning/bound.ts";
import { LOOP_CUTS } from "../bound/support.ts";
import { ROOT, type TreeInput, type TreeOutput, treeTask } from "../bound/tree/index.ts";
import { lowestOf, OpenTree } from "./bound-open-tree.ts";
import { isTreeFruitless, isTreeUrgent, isUrgent, keepsUp, type Outlook, type Turn } from "./bound-turns.ts";

/** `elsewhere` bounds the rest of the tree, so that the result has a bound on every plan. */
export const branching: SearchTask<TreeInput & { elsewhere: number }, TreeOutput & JobResult> = searchTask(
  treeTask.name,
  async (input, context) => {
    const output = await treeTask.perform(input, context);
    return { ...output, bound: Math.min(input.elsewhere, output.closed, lowestOf(output.nodes)) };
  },
);

/** What the tree needs to know of the solver's turns. */
export interface SolverNews {
  outlook(): Outlook;
  last?: Turn & Pick<TreeInput, "cuts">;
}

/** Grows one tree in short turns, on as many workers as can be spared, for as long as it leads or gains fast. */
export function treeTurns(run: Run, solver: SolverNews): JobSource {
  const { plant, threads } = run;
  const columns = flowColumns(plant);
  const lanes = Math.max(1, Math.floor(threads / TREE.threadsPerLane));
  const tree = new OpenTree(ROOT);
  const objective = (): number => run.best?.objective ?? Infinity;
  const gapTo = (bound: number): number => (run.best ? relativeGap(run.best.objective, bound) : Infinity);
  const isWanted = (): boolean => columns <= TREE.fewColumns || isUrgent(solver.outlook());
  let learnt: Pick<TreeInput, "cuts" | "gains"> | undefined;
  let isOver = columns > TREE.mostColumns || !canProve(flow, plant) || !supports(LOOP_CUTS, plant);
  let round = { jobs: 0, boundBefore: -Infinity };
  let lastRound = { from: -Infinity, to: -Infinity };
  let roundsLeft = Infinity;

  function takeIn({ cuts, gains }: TreeOutput): void {
    learnt = { cuts, gains };
    if (tree.bound === Infinity) run.proveInfeasible();
    else if (tree.bound > -Infinity) run.proveBound(tree.bound);
    if (++round.jobs < TREE.jobsToJudge * lanes) return;
    isOver =
      tree.size > TREE.mostNodes ||
      isTreeFruitless(gapTo(round.boundBefore), gapTo(tree.bound), solver.outlook());
    lastRound = { from: round.boundBefore, to: tree.bound };
    round = { jobs: 0, boundBefore: tree.bound };
  }

  return {
    get share(): number {
      const share = tree.bound >= run.bound ? TREE.share.leading : TREE.share.behind;
      const [before, after] = [gapTo(lastRound.from), gapTo(lastRound.to)];
      // Its first turns prove most tiny plants, and should not wait for each other.
      const isUntried = columns <= TREE.fewColumns && lastRound.to === -Infinity;
      return isUntried || isTreeUrgent(before, after, roundsLeft, solver.outlook())
        ? BOUND_TURNS.urgency * share
        : share;
    },
    next({ allowance, workDone }: Situation): Job | undefined {
      const { last } = solver;
      // Far from a proof it waits for a full turn of cuts, as it gains nothing on a weak model.
      const hasCuts = last !== undefined && (isWanted() || last.work >= BOUND_TURNS.second);
      const mayBegin = columns <= TREE.fewColumns || (hasCuts && keepsUp(last, solver.outlook()));
      const work = Math.min(allowance, Math.max(TREE.work.least, TREE.work.perColumn * columns));
      const isTooShort = work < (TREE.work.perColumn * columns) / 2;
      const nodes =
        isOver || isTooShort || workDone === 0 || !(learnt || mayBegin)
          ? undefined
          : tree.lend(lanes, TREE.nodesInAJob);
      if (!nodes) return undefined;
      if (!learnt && !isWanted()) round.boundBefore = run.bound;
      roundsLeft = allowance / (TREE.jobsToJudge * work);
      const counted = run.options.workLimit !== undefined;
      return job({
        task: branching,
        input: {
          cuts: last?.cuts ?? [],
          ...learnt,
          nodes,
          elsewhere: tree.boundWithout(nodes),
          objective: objective(),
          work,
          counted,
        },
        work,
        digest(output) {
          tree.takeBack(nodes, output, objective());
          takeIn(output);
        },
        abandon: () => tree.takeBack(nodes, { nodes, closed: Infinity }, objective()),
      });
    },
  };
}
