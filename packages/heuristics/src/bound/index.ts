import { clamp, closeFlowModel, openFlowModel, type Plant, type Schedule, sum } from "@lotsmith/core";
import { solveEncoding } from "../mip/index.ts";
import type { Task } from "../run/task.ts";
import { type Cut, cuttableFlowModel } from "./cut.ts";
import { raisePrices } from "./raise-prices.ts";
import { tighten } from "./tighten.ts";

/** The columns of a relaxation that takes about a second. Its time grows with their square. */
const COLUMNS_IN_A_SECOND = 10_000;
const MOST_COLUMNS = 200_000;
const STEPS_BEFORE_A_MODEL = 300;
const MOST_ROUNDS = 60;
const MOST_STEPS = 2000;

export interface BoundInput {
  seconds: number;
  /** The best valid schedule so far, which lets the last stage prune. */
  start?: Schedule;
  seed: number;
  /** With this, the same input gives the same reports as long as `seconds` does not run out. */
  nodeLimit?: number;
  /** From an earlier output for the same plant, to go on from where that left off. */
  cuts?: Cut[];
}

export interface BoundOutput {
  /** True once it has proved the optimum, or that there is no valid plan. */
  finished: boolean;
  cuts: Cut[];
}

function modelFits({ machines, periods }: Plant, seconds: number): boolean {
  const columns = periods * sum(machines.map(({ routes }) => routes.length * (routes.length + 3)));
  return (
    columns <= COLUMNS_IN_A_SECOND * Math.sqrt(clamp(seconds, 0, (MOST_COLUMNS / COLUMNS_IN_A_SECOND) ** 2))
  );
}

/**
 * Proves ever better bounds for a continuous-time plant: by prices, then by the flow model's relaxation with cuts,
 * then by branching on that model. It offers the valid plans that it meets.
 */
export const boundTask: Task<BoundInput, BoundOutput> = {
  name: "bound",
  async perform({ seconds, start, seed, nodeLimit, cuts: known = [] }, context) {
    const { plant } = context;
    const deadline = performance.now() + 1000 * seconds;
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    const shouldStop = (): boolean => secondsLeft() <= 0 || context.shouldStop();
    const infeasible = (): BoundOutput => {
      context.proveInfeasible();
      return { finished: true, cuts: [] };
    };

    const fits = modelFits(plant, seconds);
    if (raisePrices(context, fits ? STEPS_BEFORE_A_MODEL : MOST_STEPS, shouldStop) === Infinity)
      return infeasible();
    if (!fits || shouldStop()) return { finished: false, cuts: known };

    const open = openFlowModel(plant);
    const { bound, cuts } = await tighten(context, cuttableFlowModel(plant, open), {
      known,
      mostRounds: MOST_ROUNDS,
      secondsLeft,
      onBound: context.proveBound,
    });
    if (bound === Infinity) return infeasible();
    if (shouldStop()) return { finished: false, cuts };

    const { solution } = await solveEncoding(context, closeFlowModel(plant, open), {
      exact: true,
      start,
      seed,
      nodeLimit,
      timeLimit: secondsLeft(),
      emphasis: start && "bound",
    });
    return { finished: solution.reason === "optimal" || solution.reason === "infeasible", cuts };
  },
};
