import {
  clamp,
  closeFlowModel,
  flow,
  canProve,
  openFlowModel,
  type Plant,
  type Schedule,
  sum,
  supports,
} from "@lotsmith/core";
import { solveEncoding } from "../../shared/solve-encoding.ts";
import type { Task } from "../../../run/task.ts";
import { type Cut } from "../../shared/cut-loop.ts";
import { BOUND_STAGES } from "../../tuning/bound.ts";
import { cuttableFlowModel } from "./cut.ts";
import { raisePrices } from "./raise-prices.ts";
import { PRICES } from "./support.ts";
import { tighten } from "./tighten.ts";

export interface BoundInput {
  seconds: number;
  /** The best valid schedule so far, which lets the last stage prune. */
  start?: Schedule;
  seed: number;
  /** Does about `seconds` of work without looking at the clock, so the same input gives the same reports. */
  counted?: boolean;
  /** From an earlier output for the same plant, to go on from where that left off. */
  cuts?: Cut[];
}

export interface BoundOutput {
  /** True once it has proved the optimum, or that there is no valid plan. */
  finished: boolean;
  cuts: Cut[];
}

interface Stages {
  priceSteps: number;
  /** 0 if the model is too large for the time. */
  cutRounds: number;
  /** 0 for no branching, and undefined for no limit. */
  nodeLimit?: number;
}

function stagesFor(plant: Plant, { seconds, counted, cuts = [] }: BoundInput): Stages {
  const { machines, periods } = plant;
  const columns = periods * sum(machines.map(({ routes }) => routes.length * (routes.length + 3)));
  const relaxation = (columns / BOUND_STAGES.columnsInASecond) ** 2;
  const fits = columns <= BOUND_STAGES.mostColumns && relaxation <= seconds && canProve(flow, plant);
  // Once there are cuts, the relaxation is past anything that prices can prove.
  const wantedSteps = fits ? (cuts.length > 0 ? 0 : BOUND_STAGES.stepsBeforeAModel) : BOUND_STAGES.mostSteps;
  const priceSteps = supports(PRICES, plant) ? wantedSteps : 0;
  if (!counted) return { priceSteps, cutRounds: fits ? BOUND_STAGES.mostRounds : 0 };
  const choices = periods * sum(machines.map(({ routes }) => routes.length + 1));
  return {
    priceSteps: Math.min(priceSteps, Math.ceil((seconds * BOUND_STAGES.inASecond.priceChoices) / choices)),
    cutRounds: fits
      ? clamp(
          Math.floor((seconds * BOUND_STAGES.inASecond.roundColumns) / columns),
          1,
          BOUND_STAGES.mostRounds,
        )
      : 0,
    nodeLimit:
      columns <= seconds * BOUND_STAGES.inASecond.rootColumns
        ? Math.ceil((seconds * BOUND_STAGES.inASecond.nodeColumns) / (1 + columns))
        : 0,
  };
}

/**
 * Proves ever better bounds for a continuous-time plant: by prices, then by the flow model's relaxation with cuts,
 * then by branching on that model. It offers the valid plans that it meets.
 */
export const boundTask: Task<BoundInput, BoundOutput> = {
  name: "bound",
  async perform(input, context) {
    const { seconds, start, seed, counted, cuts: known = [] } = input;
    const { plant } = context;
    const deadline = counted ? Infinity : performance.now() + 1000 * seconds;
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    const shouldStop = (): boolean => secondsLeft() <= 0 || context.shouldStop();
    const infeasible = (): BoundOutput => {
      context.proveInfeasible();
      return { finished: true, cuts: [] };
    };

    const { priceSteps, cutRounds, nodeLimit } = stagesFor(plant, input);
    if (priceSteps > 0 && raisePrices(context, priceSteps, shouldStop) === Infinity) return infeasible();
    if (cutRounds === 0 || shouldStop()) return { finished: false, cuts: known };

    const open = openFlowModel(plant);
    const { bound, cuts } = await tighten(context, cuttableFlowModel(plant, open), {
      known,
      mostRounds: cutRounds,
      secondsLeft,
      onBound: context.proveBound,
    });
    if (bound === Infinity) return infeasible();
    if (nodeLimit === 0 || shouldStop()) return { finished: false, cuts };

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
