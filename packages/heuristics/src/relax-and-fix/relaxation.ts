import type { Model, TagTable } from "@lotsmith/core";
import type { Submodels } from "../submodels/submodels.ts";

/** Numbers each machine's period, with neighbouring periods one apart. -1 for what belongs to no machine. */
export function cellAt({ machine, period }: TagTable, index: number, periods: number): number {
  return machine[index] < 0 || period[index] < 0 ? -1 : machine[index] * (periods + 1) + period[index];
}

/**
 * A subproblem: some columns fixed, `whole` integer, and the rest relaxed. Where all of a machine's period is
 * relaxed, the rows that order its lots are dropped. Fractional setups meet them at next to no cost, and
 * they are most of the model.
 */
export function subproblem(submodels: Submodels, fixed: Float64Array, whole: number[]): Model {
  const { periods } = submodels.context.plant;
  const model = submodels.restrict(fixed, whole);
  const unrelaxed = [...whole, ...submodels.decisions.filter((column) => !Number.isNaN(fixed[column]))];
  const inPlay = new Set([-1, ...unrelaxed.map((column) => cellAt(submodels.tags, column, periods))]);
  const { lower, upper } = model.rows;
  const tags = model.rows.tags!;
  const isDropped = (row: number): boolean =>
    (tags.slot[row] >= 0 || tags.kinds[tags.kind[row]] === "noSubtours") &&
    !inPlay.has(cellAt(tags, row, periods));
  const open = (bounds: Float64Array, none: number): Float64Array =>
    bounds.map((bound, row) => (isDropped(row) ? none : bound));
  return { ...model, rows: { ...model.rows, lower: open(lower, -Infinity), upper: open(upper, Infinity) } };
}
