import { type Model, RowBuilder, type Rows, type Term } from "@lotsmith/core";
import type { TaskContext } from "../../run/task.ts";

/** `terms ≥ least`, for every solution of a model. */
export interface Cut {
  terms: Term[];
  least: number;
}

/** Finds cuts that the values of a relaxation break. */
export type Separator = (values: Float64Array) => Cut[];

export interface CutLoopOptions {
  /** Cuts to begin with. */
  known?: Cut[];
  /** The most times that the relaxation is solved. Default: until no cut is broken. */
  mostRounds?: number;
  /** Default: the rest of the run. */
  secondsLeft?(): number;
  /** Given the bounds so far, whether more rounds would be wasted. */
  hasStalled?(bounds: number[]): boolean;
  onBound?(bound: number): void;
}

export interface CutLoopResult {
  /** The relaxation's value after each round; `Infinity` if it has no solution. */
  bounds: number[];
  /** The cuts that hold the last bound up, and those that its solution breaks. */
  binding: Cut[];
  broken: Cut[];
  /** The last solution of the relaxation. */
  values?: Float64Array;
  /** How many cuts were found in all. */
  found: number;
}

const SLACK_OF_A_BINDING_CUT = 1e-6;

export function valueOf(terms: readonly Term[], values: Float64Array): number {
  let total = 0;
  for (const [column, coefficient] of terms) total += coefficient * values[column];
  return total;
}

export function writeCuts(rows: RowBuilder, cuts: Cut[]): void {
  for (const { terms, least } of cuts) rows.atLeast({ kind: "cut" }, terms, least);
}

export function rowsOfCuts(cuts: Cut[]): Rows {
  const rows = new RowBuilder();
  writeCuts(rows, cuts);
  return rows.buildRows();
}

export function relaxed(model: Model): Model {
  return { ...model, columns: { ...model.columns, integer: new Uint8Array(model.columns.integer.length) } };
}

/** Solves a model's relaxation, adds the cuts that it breaks, and repeats. */
export async function runCutLoop(
  context: TaskContext,
  model: Model,
  separate: Separator,
  { known = [], mostRounds = Infinity, secondsLeft, hasStalled, onBound }: CutLoopOptions = {},
): Promise<CutLoopResult> {
  const session = context.open(relaxed(model));
  const result: CutLoopResult = { bounds: [], binding: known, broken: [], found: 0 };
  const { bounds } = result;
  let [held, fresh]: Cut[][] = [[], known];
  do {
    session.addRows(rowsOfCuts(fresh));
    held = held.concat(fresh);
    const { reason, values, objective } = await session.solve({ timeLimit: secondsLeft?.() });
    if (reason === "infeasible") bounds.push(Infinity);
    if (reason !== "optimal" || !values) break;
    onBound?.(objective);
    bounds.push(objective);
    result.values = values;
    result.binding = held.filter(
      ({ terms, least }) => valueOf(terms, values) < least + SLACK_OF_A_BINDING_CUT,
    );
    result.broken = fresh = separate(values);
    result.found += fresh.length;
  } while (fresh.length > 0 && bounds.length < mostRounds && !hasStalled?.(bounds));
  session.dispose();
  return result;
}
