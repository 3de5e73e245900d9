import { type Plant, supports } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { Meter } from "../../shared/effort.ts";
import { JOINT_PROGRAM } from "../../tuning/bound.ts";
import { AnnealingContext, type AnnealingInput } from "../annealing/annealing-context.ts";
import { annealFrom, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import { latticeOf } from "./lattice.ts";
import { JointProgram } from "./program.ts";
import { AXES } from "./sheet.ts";
import { JOINT_OUTPUT } from "./support.ts";
import { Workshop } from "./workshop.ts";

/** Its `effort` is for the cool anneal that follows the program. */
export interface JointInput extends AnnealingInput {
  /** See `latticeOf`. */
  fineness: number;
  /** The cost of the best plan. No bound is higher. */
  objective: number;
  mostWork: number;
  /** It then keeps only the states near each period's best. That finds a plan far sooner, but proves nothing. */
  isNarrow?: boolean;
}

export interface JointOutput extends WholeAnnealOutput {
  bound: number;
  /** Whether it reached the end of the horizon. */
  isWhole: boolean;
}

/** Sums of some thousand costs stay within this share of the true ones. */
const ROUNDING = 1e-11;

export function hasJointProgram(plant: Plant): boolean {
  const { products, machines } = plant;
  const takesTime = machines.every(({ routes }) => routes.every(({ unitTime }) => unitTime > 0));
  const hasFew = products.length > 1 && products.length <= AXES + 1;
  const isSmall = machines.length <= JOINT_PROGRAM.mostMachines && plant.periods <= JOINT_PROGRAM.mostPeriods;
  return hasFew && isSmall && takesTime && plant.doubt === undefined && supports(JOINT_OUTPUT, plant);
}

/** Plans a few products together, period by period. No cost is negative, so the periods done so far give a bound too. */
export const jointPlanning = searchTask<JointInput, JointOutput>(
  "planning jointly",
  ({ fineness, objective, mostWork, isNarrow, ...input }, task) => {
    const { plant } = task;
    const meter = new Meter({ ...input.effort, work: mostWork }, task);
    const workshop = new Workshop(plant, latticeOf(plant, fineness));
    const program = new JointProgram(workshop);
    meter.watch(workshop);
    const width = isNarrow ? (JOINT_PROGRAM.narrow.periods * objective) / plant.periods : Infinity;
    let [bound, least] = [0, objective];
    for (let period = 0; period < plant.periods; period++) {
      const reached = program.plan(period, Math.min(objective, least + width), () => meter.progress >= 1);
      if (reached === undefined) return { bound, isWhole: false, endedValid: true, work: meter.workDone };
      least = Math.min(objective, reached);
      if (!isNarrow) task.proveBound((bound = Math.max(bound, (1 - ROUNDING) * least)));
    }
    const [schedule, work] = [program.schedule(), meter.workDone];
    const annealed = schedule && annealFrom(new AnnealingContext(input, task), schedule, JOINT_PROGRAM.heat);
    return { endedValid: true, ...annealed, bound, isWhole: true, work: work + (annealed?.work ?? 0) };
  },
);
