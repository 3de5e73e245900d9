import {
  canProve,
  clamp,
  closeFlowModel,
  flow,
  flowColumns,
  openFlowModel,
  type Plant,
  relativeGap,
  type Schedule,
} from "@lotsmith/core";
import type { Task } from "../../../run/task.ts";
import { type Cut } from "../../shared/cut-loop.ts";
import { assessSchedule, solveEncoding } from "../../shared/solve-encoding.ts";
import { BOUND_STAGES } from "../../tuning/bound.ts";
import { type Outline, outlineOfRelaxation } from "./outline.ts";
import { cuttableFlowModel } from "./cut.ts";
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
  relaxation?: Outline;
}

interface Stages {
  cutRounds: number;
  /** 0 for no branching, and undefined for no limit. */
  nodeLimit?: number;
}

/** About how long the model's first relaxation takes; `Infinity` if it is too large, or can prove nothing. */
export function secondsForAModel(plant: Plant): number {
  const columns = flowColumns(plant);
  const isOfUse = columns <= BOUND_STAGES.mostColumns && canProve(flow, plant);
  return isOfUse ? (columns / BOUND_STAGES.columnsInASecond) ** 2 : Infinity;
}

function stagesFor(plant: Plant, { seconds, counted }: BoundInput): Stages {
  const { mostRounds, inASecond } = BOUND_STAGES;
  if (!counted) return { cutRounds: mostRounds };
  const columns = flowColumns(plant);
  const branches = columns <= seconds * inASecond.rootColumns;
  return {
    cutRounds: clamp(Math.floor((seconds * inASecond.roundColumns) / columns), 1, mostRounds),
    nodeLimit: branches ? Math.ceil((seconds * inASecond.nodeColumns) / (1 + columns)) : 0,
  };
}

/**
 * Proves ever better bounds for a continuous-time plant: by the flow model's relaxation with cuts, then by the solver's
 * branching on that model. It offers the valid plans that it meets.
 */
export const boundTask: Task<BoundInput, BoundOutput> = {
  name: "bound",
  async perform(input, context) {
    const { seconds, seed, counted, cuts: known = [] } = input;
    const { plant } = context;
    const deadline = counted ? Infinity : performance.now() + 1000 * seconds;
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    if (secondsForAModel(plant) > seconds) return { finished: false, cuts: known };

    const { cutRounds, nodeLimit } = stagesFor(plant, input);
    const open = openFlowModel(plant);
    const { bound, cuts, values } = await tighten(context, cuttableFlowModel(plant, open), {
      known,
      mostRounds: cutRounds,
      secondsLeft,
      onBound: context.proveBound,
    });
    if (bound === Infinity) {
      context.proveInfeasible();
      return { finished: true, cuts: [] };
    }
    const relaxation = values && outlineOfRelaxation(plant, open.flows, values);
    if (nodeLimit === 0 || secondsLeft() <= 0 || context.shouldStop())
      return { finished: false, cuts, relaxation };

    // Where the relaxation is nearly as dear as the plan, the solver's own heuristics find better ones.
    const { start } = input;
    const guides =
      start && relativeGap(assessSchedule(plant, start).objective, bound) <= BOUND_STAGES.guidingGap;
    const { solution } = await solveEncoding(context, closeFlowModel(plant, open), {
      exact: true,
      start,
      seed,
      nodeLimit,
      timeLimit: secondsLeft(),
      emphasis: start && !guides ? "bound" : undefined,
    });
    return { finished: solution.reason === "optimal" || solution.reason === "infeasible", cuts, relaxation };
  },
};
