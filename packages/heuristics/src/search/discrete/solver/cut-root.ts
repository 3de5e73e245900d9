import { type DiscreteEncoding, type Model, RowBuilder, type Rows } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { activityOf, brokenCuts, type Cut } from "./start-up-cuts.ts";

export interface CutLoopOptions {
  /** Valid cuts to begin with. */
  cuts?: Cut[];
  /** The most times that the relaxation is solved. Default: until no cut is broken. */
  rounds?: number;
  /** Default: the rest of the run. */
  seconds?: number;
  onBound?: (bound: number) => void;
}

export interface Root {
  /** The relaxation's value after each round; `Infinity` if it has no solution. */
  bounds: number[];
  /** The cuts that bind or are broken in the last round. */
  cuts: Cut[];
  added: number;
  /** Whether the last round broke no cut. */
  complete: boolean;
}

function rowsOf(cuts: Cut[]): Rows {
  const builder = new RowBuilder();
  for (const { product, period, terms, least } of cuts)
    builder.atLeast({ kind: "startUp", product, period }, terms, least);
  return builder.buildRows();
}

export function withCuts(context: TaskContext, encoding: DiscreteEncoding, cuts: Cut[]): DiscreteEncoding {
  const session = context.open(encoding.model);
  session.addRows(rowsOf(cuts));
  const { model } = session;
  session.dispose();
  return { ...encoding, model };
}

function relaxed(model: Model): Model {
  return { ...model, columns: { ...model.columns, integer: new Uint8Array(model.columns.integer.length) } };
}

/** Solves the relaxation, adds the cuts that it breaks, and repeats (Gicquel et al., section 2.2). */
export async function cutRoot(
  context: TaskContext,
  encoding: DiscreteEncoding,
  { cuts = [], rounds = Infinity, seconds = Infinity, onBound }: CutLoopOptions = {},
): Promise<Root> {
  const deadline = performance.now() + 1000 * seconds;
  const session = context.open(relaxed(encoding.model));
  const root: Root = { bounds: [], cuts, added: 0, complete: false };
  let held: Cut[] = [];
  let fresh = cuts;
  while (!root.complete && root.bounds.length < rounds) {
    session.addRows(rowsOf(fresh));
    held = held.concat(fresh);
    const { reason, values, objective } = await session.solve({
      timeLimit: (deadline - performance.now()) / 1000,
    });
    if (reason === "infeasible") Object.assign(root, { bounds: [...root.bounds, Infinity], complete: true });
    if (reason !== "optimal" || !values) break;
    onBound?.(objective);
    fresh = brokenCuts(context.plant, encoding, values);
    root.bounds.push(objective);
    root.added += fresh.length;
    root.complete = fresh.length === 0;
    root.cuts = held.filter(({ terms, least }) => activityOf(terms, values) <= least + 1e-6).concat(fresh);
  }
  session.dispose();
  return root;
}
