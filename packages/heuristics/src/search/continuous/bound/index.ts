import {
  clamp,
  closeFlowModel,
  flow,
  isExact,
  openFlowModel,
  type Plant,
  type Schedule,
  sum,
  supports,
} from "@lotsmith/core";
import { solveEncoding } from "../../shared/solve-encoding.ts";
import type { Task } from "../../../run/task.ts";
import { type Cut, cuttableFlowModel } from "./cut.ts";
import { raisePrices } from "./raise-prices.ts";
import { PRICES } from "./support.ts";
import { tighten } from "./tighten.ts";

/** The columns of a relaxation that takes about a second. Its time grows with their square. */
const COLUMNS_IN_A_SECOND = 10_000;
const MOST_COLUMNS = 200_000;
const STEPS_BEFORE_A_MODEL = 300;
const MOST_ROUNDS = 60;
const MOST_STEPS = 2000;
/** Rough rates, by which counted work stands in for seconds. */
const IN_A_SECOND = { priceChoices: 4e5, roundColumns: 8_000, rootColumns: 100, nodeColumns: 20_000 };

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
  const relaxation = (columns / COLUMNS_IN_A_SECOND) ** 2;
  const fits = columns <= MOST_COLUMNS && relaxation <= seconds && isExact(flow, plant);
  // Once there are cuts, the relaxation is past anything that prices can prove.
  const wantedSteps = fits ? (cuts.length > 0 ? 0 : STEPS_BEFORE_A_MODEL) : MOST_STEPS;
  const priceSteps = supports(PRICES, plant) ? wantedSteps : 0;
  if (!counted) return { priceSteps, cutRounds: fits ? MOST_ROUNDS : 0 };
  const choices = periods * sum(machines.map(({ routes }) => routes.length + 1));
  return {
    priceSteps: Math.min(priceSteps, Math.ceil((seconds * IN_A_SECOND.priceChoices) / choices)),
    cutRounds: fits ? clamp(Math.floor((seconds * IN_A_SECOND.roundColumns) / columns), 1, MOST_ROUNDS) : 0,
    nodeLimit:
      columns <= seconds * IN_A_SECOND.rootColumns
        ? Math.ceil((seconds * IN_A_SECOND.nodeColumns) / (1 + columns))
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
