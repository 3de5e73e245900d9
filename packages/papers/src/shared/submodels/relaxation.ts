import type { Model, TagTable } from "@lotsmith/core";
import type { Submodels } from "./submodels.ts";

/** The kind of the rows that keep a period's changeovers from closing a loop. */
export const NO_SUBTOURS = "noSubtours";

/** Numbers each machine's period, with neighbouring periods one apart. -1 for what belongs to no machine. */
export function cellAt({ machine, period }: TagTable, index: number, periods: number): number {
  return machine[index] < 0 || period[index] < 0 ? -1 : machine[index] * (periods + 1) + period[index];
}

/** Drops the rows that order the lots of a period, in the cells for which `isLoose` holds. */
export function withoutOrdering(model: Model, periods: number, isLoose: (cell: number) => boolean): Model {
  const { lower, upper } = model.rows;
  const tags = model.rows.tags!;
  const isDropped = (row: number): boolean =>
    (tags.slot[row] >= 0 || tags.kinds[tags.kind[row]] === NO_SUBTOURS) &&
    isLoose(cellAt(tags, row, periods));
  const open = (bounds: Float64Array, none: number): Float64Array =>
    bounds.map((bound, row) => (isDropped(row) ? none : bound));
  return { ...model, rows: { ...model.rows, lower: open(lower, -Infinity), upper: open(upper, Infinity) } };
}

/**
 * Some columns fixed, `whole` integer, and the rest relaxed. Where all of a machine's period is relaxed, its lots
 * are left unordered: fractional setups meet those rows at next to no cost, and they are most of the model.
 */
export function relaxedSubproblem(submodels: Submodels, fixed: Float64Array, whole: number[]): Model {
  const { periods } = submodels.context.plant;
  const unrelaxed = [...whole, ...submodels.decisions.filter((column) => !Number.isNaN(fixed[column]))];
  const inPlay = new Set([-1, ...unrelaxed.map((column) => cellAt(submodels.tags, column, periods))]);
  return withoutOrdering(submodels.restrict(fixed, whole), periods, (cell) => !inPlay.has(cell));
}
