import type { DiscreteEncoding } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { type Cut, type CutLoopOptions, rowsOfCuts, runCutLoop } from "../../shared/cut-loop.ts";
import { brokenCuts } from "./start-up-cuts.ts";

export interface Root {
  /** The relaxation's value after each round; `Infinity` if it has no solution. */
  bounds: number[];
  /** The cuts that bind or are broken in the last round. */
  cuts: Cut[];
  added: number;
  /** Whether the last round broke no cut. */
  complete: boolean;
}

export function withCuts(context: TaskContext, encoding: DiscreteEncoding, cuts: Cut[]): DiscreteEncoding {
  const session = context.open(encoding.model);
  session.addRows(rowsOfCuts(cuts));
  const { model } = session;
  session.dispose();
  return { ...encoding, model };
}

/** Raises the discrete model's relaxation by start-up inequalities (Gicquel et al., section 2.2). */
export async function cutRoot(
  context: TaskContext,
  encoding: DiscreteEncoding,
  options: CutLoopOptions,
): Promise<Root> {
  const separate = (values: Float64Array): Cut[] => brokenCuts(context.plant, encoding, values);
  const { bounds, binding, broken, found } = await runCutLoop(context, encoding.model, separate, options);
  const complete = bounds.at(-1) === Infinity || (bounds.length > 0 && broken.length === 0);
  return { bounds, cuts: [...binding, ...broken], added: found, complete };
}
