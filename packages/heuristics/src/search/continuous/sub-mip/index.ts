import { type Encoding, netStockOf, Random, type Schedule, supports, walksOf } from "@lotsmith/core";
import { tighten } from "../bound/tighten.ts";
import { assessSchedule, scoreSchedule, settleSchedule } from "../../shared/solve-encoding.ts";
import type { Task, TaskContext } from "../../../run/task.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";
import { fixedModel } from "./fixing.ts";
import { chooseFreedom, type Freedom } from "./neighbourhoods.ts";
import type { Outline } from "../bound/outline.ts";
import { solveSetupsFirst } from "./setups-first.ts";
import { type Current, type Draw, subModel } from "./sub-model.ts";
import { NARROW_MODELS } from "./support.ts";

export { neighbourhoodsFor } from "./neighbourhoods.ts";

const LEAST_GAIN = 1e-9;

export interface SubMipInput {
  schedule: Schedule;
  /** One of `neighbourhoodsFor(plant)`. */
  neighbourhood: string;
  /** The number of free choices. With all of them, the whole problem is free. */
  size: number;
  seed: number;
  /** What the neighbourhoods `rivals`, `sequences` and `relaxation` compare the schedule with. */
  rivals?: Outline[];
  seconds?: number;
  /** With this and no `seconds`, the same input gives the same output. */
  nodeLimit?: number;
}

export interface SubMipOutput {
  /** Present only if valid, and cheaper than the input (or the input is not valid). */
  schedule?: Schedule;
  /** Whether the neighbourhood was searched to the end. */
  finished: boolean;
}

/** A model of the free part alone, with cuts for as long as `secondsLeft` allows. */
async function narrowModel(
  context: TaskContext,
  current: Current,
  freedom: Freedom,
  draw: Draw,
  secondsLeft: () => number,
): Promise<Encoding & { start: Float64Array }> {
  const part = subModel(context.plant, current, freedom, draw);
  await tighten(context, part, { mostRounds: SUB_MIP.cutRounds, secondsLeft });
  return { model: part.builder.build(), decode: part.decode, start: part.start };
}

/** Solves a small model around a schedule. It returns what it finds, and offers and proves nothing. */
export const subMipTask: Task<SubMipInput, SubMipOutput> = {
  name: "sub-mip",
  async perform({ schedule, neighbourhood, size, seed, rivals, seconds, nodeLimit }, context) {
    const { plant } = context;
    let deadline = performance.now() + 1000 * (seconds ?? Infinity);
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    const random = new Random(seed);
    const { faults, objective } = assessSchedule(plant, schedule);
    const toBeat = faults > 0 ? Infinity : objective - LEAST_GAIN * Math.max(1, Math.abs(objective));
    const walks = walksOf(plant, schedule);
    const freedom = chooseFreedom(neighbourhood, { plant, walks, size, random, rivals });
    const isNarrow = supports(NARROW_MODELS, plant);
    const encoding = await (isNarrow
      ? narrowModel(
          context,
          { schedule, walks, netStock: netStockOf(plant, schedule) },
          freedom,
          { size, random },
          () => secondsLeft() - (seconds ?? 0) / 2,
        )
      : fixedModel(context, schedule, freedom));
    if (!encoding) return { finished: false };
    // The whole model is built once, and that is not this neighbourhood's time.
    if (!isNarrow) deadline = performance.now() + 1000 * (seconds ?? Infinity);
    const request = {
      start: encoding.start,
      nodeLimit,
      seed,
      gap: SUB_MIP.gap,
      emphasis: "solutions",
    } as const;
    const { reason, values } = await (freedom.isWhole
      ? context.solve(encoding.model, { ...request, timeLimit: secondsLeft() })
      : solveSetupsFirst(context, encoding.model, request, secondsLeft));
    const finished = reason === "optimal" || reason === "infeasible";
    if (!values || (scoreSchedule(plant, encoding.decode(values))?.objective ?? -Infinity) >= toBeat)
      return { finished };
    const found = await settleSchedule(context, encoding, values);
    return found && found.objective < toBeat ? { schedule: found.schedule, finished } : { finished };
  },
};
