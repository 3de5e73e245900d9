import type { Schedule } from "@lotsmith/core";
import { countdown, scoreSchedule } from "@lotsmith/heuristics";
import { cellAt } from "../../shared/submodels/relaxation.ts";
import { type Candidate, ROUGHLY, type Submodels } from "../../shared/submodels/submodels.ts";
import { type Decided, greedySchedule } from "./greedy-schedule.ts";

/** Their decided periods can be read from a solution whose other periods are fractional. */
const DECODE_BY_PERIOD = ["micro-period", "clsd"];
/** Cheap for the solver to decide once the setups are known. */
const LEFT_TO_SOLVER = ["batches", "deliver"];
const NOTHING_DECIDED: Decided = { schedule: { lots: [], deliveries: [] }, has: () => false };

function decidedPart(submodels: Submodels, fixed: Float64Array, values: Float64Array | undefined): Decided {
  if (!values || !DECODE_BY_PERIOD.includes(submodels.formulation.name)) return NOTHING_DECIDED;
  const { tags, decisions, encoding } = submodels;
  const open = decisions.filter(
    (column) => Number.isNaN(fixed[column]) && submodels.kindOf(column) !== "batches",
  );
  const openCells = new Set(open.map((column) => `${tags.machine[column]} ${tags.period[column]}`));
  const has = (machine: number, period: number): boolean => !openCells.has(`${machine} ${period}`);
  const { lots, deliveries } = encoding.decode(values);
  const schedule: Schedule = {
    lots: lots.filter(({ machine, period }) => has(machine, period)),
    deliveries: deliveries.filter(({ period }) => has(-1, period)),
  };
  return { schedule, has };
}

/** The fixings, and the guess in every machine's period that is further than `reach` from a clash with them. */
function withGuess(
  submodels: Submodels,
  fixed: Float64Array,
  guess: Float64Array,
  reach: number,
): Float64Array {
  const cellOf = (column: number): number => cellAt(submodels.tags, column, submodels.context.plant.periods);
  const setups = submodels.decisions.filter((column) => !LEFT_TO_SOLVER.includes(submodels.kindOf(column)));
  const clashes = setups.filter((column) => Math.abs(fixed[column] - guess[column]) > 0.5).map(cellOf);
  const leftOpen = new Set(clashes.flatMap((cell) => [cell - reach, cell, cell + reach]));
  const narrowed = fixed.slice();
  for (const column of setups)
    if (Number.isNaN(fixed[column]) && !leftOpen.has(cellOf(column))) narrowed[column] = guess[column];
  return narrowed;
}

/**
 * A whole plan that agrees with the fixings: greedy setups where nothing is decided, the solver's where the two
 * clash, and the best quantities for them. `values` is the solution that the fixings came from.
 */
export async function complete(
  submodels: Submodels,
  fixed: Float64Array,
  values: Float64Array | undefined,
  seconds: number,
): Promise<Candidate | undefined> {
  const { plant } = submodels.context;
  const secondsLeft = countdown(seconds);
  if (plant.discrete) return undefined;
  const schedule = greedySchedule(plant, decidedPart(submodels, fixed, values));
  // Sizing it may take longer than the run has.
  if (scoreSchedule(plant, schedule)) submodels.context.offer(schedule);
  const guess = submodels.encoding.encode?.(schedule);
  if (!guess) return undefined;
  for (const reach of values ? [0, 1] : [0]) {
    const request = { ...ROUGHLY, timeLimit: secondsLeft() };
    const { solution, found } = await submodels.solveWhole(
      withGuess(submodels, fixed, guess, reach),
      request,
    );
    if (solution.reason !== "infeasible") return found;
  }
  return undefined;
}
