import type { Model } from "@lotsmith/core";
import { TREE } from "../../../tuning/bound.ts";
import type { Gains, Side } from "./gains.ts";
import type { Limit, NodeSolver, TreeNode } from "./node-solver.ts";

const WHOLE = 1e-6;
const SIDES: Side[] = [0, 1];

/** Columns of these kinds mostly follow from the others, so they are branched on only once those are whole. */
const LATER_KINDS = [
  "changeover",
  "keep",
  "entered",
  "repeats",
  "lotsOfFirstRun",
  "lotsOfLastRun",
  "batches",
];

/** A node whose bound is still its parent's remembers the step to it, so that the gain can be noted. */
export interface Child extends TreeNode {
  step?: { column: number; side: Side; distance: number; from: number };
}

export interface SolvedNode extends TreeNode {
  values: Float64Array;
}

/** The columns to choose from, or none if the values are whole. */
export function fractionalColumns({ columns }: Model, values: Float64Array): number[] {
  const { kinds, kind } = columns.tags!;
  const fractional = [...values.keys()].filter(
    (column) => columns.integer[column] && Math.abs(values[column] - Math.round(values[column])) > WHOLE,
  );
  const rank = (column: number): number => LATER_KINDS.indexOf(kinds[kind[column]]);
  const first = fractional.reduce((least, column) => Math.min(least, rank(column)), Infinity);
  return fractional.filter((column) => rank(column) === first);
}

/**
 * Splits a node on the column whose two sides promise the most together. Columns that were never branched on are tried
 * out, until a few in a row are no better. The more promising child comes first.
 */
export async function branch(
  { bound, limits, values }: SolvedNode,
  columns: number[],
  { solver, gains, cutoff }: { solver: NodeSolver; gains: Gains; cutoff: number },
): Promise<Child[]> {
  const room = cutoff < Infinity ? cutoff - bound : Math.max(1, Math.abs(bound));
  const score = ([down, up]: number[]): number =>
    Math.max(down, TREE.leastGain * room) * Math.max(up, TREE.leastGain * room);
  const distance = (column: number, side: Side): number =>
    Math.abs(Math.floor(values[column]) + side - values[column]);
  const limitsWith = (column: number, side: Side): Limit[] => [
    ...limits,
    [column, side, Math.floor(values[column]) + side],
  ];
  const candidates = columns.map((column) => ({
    column,
    gain: SIDES.map(
      (side) => gains.expected(column, side, distance(column, side)) ?? room * distance(column, side),
    ),
    proved: [] as (number | undefined)[],
  }));
  candidates.sort((a, b) => score(b.gain) - score(a.gain));
  let [best, failures] = [candidates[0], 0];
  for (const candidate of candidates) {
    const { column, gain, proved } = candidate;
    if (gains.trials(column) === 0) {
      if (failures >= TREE.failedTrials) continue;
      for (const side of SIDES) {
        proved[side] = (await solver.solve(limitsWith(column, side)))?.objective;
        gain[side] = Math.min(room, (proved[side] ?? bound) - bound);
        if (proved[side] !== undefined) gains.note(column, side, distance(column, side), gain[side]);
      }
      failures = score(gain) > score(best.gain) ? 0 : failures + 1;
    }
    if (score(gain) > score(best.gain)) best = candidate;
  }
  const { column, gain, proved } = best;
  return SIDES.toSorted((a, b) => gain[a] - gain[b]).map((side) => ({
    bound: Math.max(bound, proved[side] ?? bound),
    limits: limitsWith(column, side),
    step:
      proved[side] === undefined
        ? { column, side, distance: distance(column, side), from: bound }
        : undefined,
  }));
}
