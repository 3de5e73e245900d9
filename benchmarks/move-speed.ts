// Judges the same moves with the search's own simplex and by re-solving the linear program in native HiGHS.
// Bundled and run by `node benchmarks/auto.mjs DATA moves`.
import { compilePlant, type Problem, Random, type Solver } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { Annealer } from "../packages/heuristics/src/search/continuous/annealing/annealer.ts";
import { penaltiesFor } from "../packages/heuristics/src/search/continuous/annealing/penalties.ts";
import { takeUp } from "../packages/heuristics/src/search/continuous/annealing/plan-transfer.ts";
import { measureTemperatures } from "../packages/heuristics/src/search/continuous/annealing/temperature.ts";
import { sizingProgram } from "../test/support/sizing-program.ts";

const WARM_UP_MOVES = 100_000;
const OWN_MOVES = 200_000;
const SHARED_MOVES = 4_000;
/** In melting temperatures: the middle of an anneal. */
const HEAT = 0.25;

type Change = [indices: Int32Array, lower: Float64Array, upper: Float64Array];

interface Trial {
  columns: Change;
  rows: Change;
  /** Absent where the own simplex stopped at the cut-off. */
  objective?: number;
}

function warmAnnealer(problem: Problem, seed: number): { annealer: Annealer; temperature: number } {
  const plant = compilePlant(problem);
  const annealer = new Annealer(
    takeUp(plant, penaltiesFor(plant, 1), { lots: [], deliveries: [] }),
    new Random(seed),
  );
  annealer.wander(Number.MIN_VALUE, 5_000);
  const temperature = HEAT * measureTemperatures(annealer, () => false).melting;
  annealer.wander(temperature, WARM_UP_MOVES);
  return { annealer, temperature };
}

/** Each call gives the entries that differ from the call before. */
function changesOf(lower: Float64Array, upper: Float64Array): () => Change {
  let seen = [lower.slice(), upper.slice()];
  return () => {
    const changed = [...lower.keys()].filter((k) => lower[k] !== seen[0][k] || upper[k] !== seen[1][k]);
    seen = [lower.slice(), upper.slice()];
    return [
      Int32Array.from(changed),
      Float64Array.from(changed, (k) => lower[k]),
      Float64Array.from(changed, (k) => upper[k]),
    ];
  };
}

/** The moves that need a solve. HiGHS is spared those that the last prices already rule out. */
function recordTrials(annealer: Annealer, temperature: number): Trial[] {
  const { simplex } = annealer.plan.sizer;
  const rightSide = simplex.rightSide.values.subarray(1);
  const [columns, rows] = [
    changesOf(simplex.lower.values, simplex.upper.values),
    changesOf(rightSide, rightSide),
  ];
  const trials: Trial[] = [];
  const solve = simplex.solve.bind(simplex);
  simplex.solve = (cutoff) => {
    const isNeeded = simplex.objective <= cutoff;
    const isSolved = solve(cutoff);
    if (isNeeded)
      trials.push({ columns: columns(), rows: rows(), objective: isSolved ? simplex.objective : undefined });
    return isSolved;
  };
  annealer.wander(temperature, SHARED_MOVES);
  return trials;
}

/** Returns the largest relative difference between the two solvers' optima. */
async function replay(solver: Solver, cost: Float64Array, trials: Trial[]): Promise<number> {
  let worst = 0;
  for (const { columns, rows, objective } of trials) {
    solver.setColumnBounds!(...columns);
    solver.setRowBounds!(...rows);
    const { values } = await solver.solve({});
    if (objective === undefined) continue;
    const optimum = cost.reduce((total, price, column) => total + price * values![column], 0);
    worst = Math.max(worst, Math.abs(optimum / objective - 1));
  }
  return worst;
}

/** Moves a second for each, and how far they disagree. */
export async function compareMoveSpeed(
  problem: Problem,
  seed: number,
): Promise<{ own: number; highs: number; difference: number }> {
  const { annealer, temperature } = warmAnnealer(problem, seed);
  let began = performance.now();
  annealer.wander(temperature, OWN_MOVES);
  const own = (1000 * OWN_MOVES) / (performance.now() - began);

  const model = sizingProgram(annealer.plan.sizer);
  const solver = await native.open(model, {});
  await solver.solve({});
  const trials = recordTrials(annealer, temperature);
  began = performance.now();
  const difference = await replay(solver, model.columns.cost, trials);
  const highs = (1000 * SHARED_MOVES) / (performance.now() - began);
  solver.dispose!();
  return { own, highs, difference };
}
