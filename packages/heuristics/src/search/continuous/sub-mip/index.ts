import { netStockOf, Random, type Schedule, walksOf } from "@lotsmith/core";
import { tighten } from "../bound/tighten.ts";
import { assessSchedule, scoreSchedule, settleSchedule } from "../../shared/solve-encoding.ts";
import type { Task } from "../../../run/task.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";
import { chooseFreedom } from "./neighbourhoods.ts";
import { solveSetupsFirst } from "./setups-first.ts";
import { subModel } from "./sub-model.ts";

export { neighbourhoodsFor } from "./neighbourhoods.ts";

const LEAST_GAIN = 1e-9;

export interface SubMipInput {
  schedule: Schedule;
  /** One of `neighbourhoodsFor(plant)`. */
  neighbourhood: string;
  /** The number of free choices. With all of them, the whole problem is free. */
  size: number;
  seed: number;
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

/** Solves a small model around a schedule. It returns what it finds, and offers and proves nothing. */
export const subMipTask: Task<SubMipInput, SubMipOutput> = {
  name: "sub-mip",
  async perform({ schedule, neighbourhood, size, seed, seconds, nodeLimit }, context) {
    const { plant } = context;
    const deadline = performance.now() + 1000 * (seconds ?? Infinity);
    const secondsLeft = (): number => (deadline - performance.now()) / 1000;
    const random = new Random(seed);
    const { faults, objective } = assessSchedule(plant, schedule);
    const netStock = netStockOf(plant, schedule);
    const toBeat = faults > 0 ? Infinity : objective - LEAST_GAIN * Math.max(1, Math.abs(objective));
    const walks = walksOf(plant, schedule);
    const freedom = chooseFreedom(neighbourhood, { plant, walks, size, random });
    const part = subModel(plant, { schedule, walks, netStock }, freedom, { size, random });
    const forBranching = (seconds ?? 0) / 2;
    await tighten(context, part, {
      mostRounds: SUB_MIP.cutRounds,
      secondsLeft: () => secondsLeft() - forBranching,
    });
    const encoding = { model: part.builder.build(), decode: part.decode };
    const request = { start: part.start, nodeLimit, seed, gap: SUB_MIP.gap, emphasis: "solutions" } as const;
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
