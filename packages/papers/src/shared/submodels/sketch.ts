import { countdown } from "@lotsmith/heuristics";
import { CLEAN, type Model, range, type Solution, type SolveRequest } from "@lotsmith/core";
import { changeoverEffort } from "../sequences/changeover-effort.ts";
import { shortestPath } from "../sequences/shortest-path.ts";
import { withoutOrdering } from "./relaxation.ts";
import { ROUGHLY, type Submodels, withColumnsFixed } from "./submodels.ts";

/** Of the sketch's time, what goes on choosing the lots; the rest sizes them once they are ordered. */
const CHOOSING_SHARE = 0.75;
/** More than any order of allowed changeovers weighs. */
const WRONG_END = 1e3;

/** As `[machine][period]`, the columns of one kind. */
function columnsOfKind(submodels: Submodels, kind: string): number[][][] {
  const { machines, periodIds } = submodels.context.plant;
  const { machine, period } = submodels.tags;
  const table = machines.map(() => periodIds.map((): number[] => []));
  for (const column of machine.keys())
    if (submodels.kindOf(column) === kind) table[machine[column]][period[column]].push(column);
  return table;
}

/** Fixings that put the lots of `loose` in a short order, in each period whose changeovers `model` leaves open. */
function orderLots(submodels: Submodels, model: Model, loose: Float64Array): Float64Array {
  const { plant } = submodels.context;
  const { from, product } = submodels.tags;
  const { integer, lower, upper } = model.columns;
  const [changeovers, setups, carries] = ["changeover", "setup", "carry"].map((kind) =>
    columnsOfKind(submodels, kind),
  );
  const fixed = submodels.fixing([], []);
  plant.machines.forEach((machine, m) => {
    const length = changeoverEffort(machine);
    const routeOf = (index: number): number => (index < 0 ? CLEAN : machine.routeOf[index]);
    let setup = machine.initialRoute;
    for (const period of range(plant.periods)) {
      const carried = carries[m][period].reduce(
        (a, b) => (loose[b] > loose[a] ? b : a),
        carries[m][period][0],
      );
      let end = routeOf(product[carried] ?? -1);
      if (changeovers[m][period].every((column) => integer[column])) {
        const isNextFixed =
          machine.carryover && changeovers[m][period + 1]?.some((c) => lower[c] === upper[c]);
        const finish = (last: number): number => (isNextFixed && last !== end ? WRONG_END : 0);
        const running = setups[m][period]
          .filter((column) => loose[column] > 0.5)
          .map((column) => routeOf(product[column]));
        const stops = running.filter((route) => route !== setup);
        const path = [setup, ...shortestPath({ start: setup, stops, length, finish })];
        const next = new Map(path.slice(1).map((to, k) => [path[k], to]));
        for (const column of changeovers[m][period])
          fixed[column] = Number(next.get(routeOf(from[column])) === routeOf(product[column]));
        end = path.at(-1)!;
      }
      setup = machine.carryover ? end : CLEAN;
    }
  });
  return fixed;
}

/**
 * A quick solution of a `clsd` submodel, where HiGHS is slow to find any order of lots that meets (9): choose the
 * lots with changeovers relaxed, order them by local search, and solve for the rest.
 */
export async function sketch(
  submodels: Submodels,
  model: Model,
  { timeLimit: seconds, ...request }: SolveRequest & { timeLimit: number },
): Promise<Solution | undefined> {
  if (submodels.formulation.name !== "clsd") return undefined;
  const { context } = submodels;
  const secondsLeft = countdown(seconds);
  const integer = model.columns.integer.map((flag, column) =>
    submodels.kindOf(column) === "changeover" ? 0 : flag,
  );
  const loose = withoutOrdering(
    { ...model, columns: { ...model.columns, integer } },
    context.plant.periods,
    () => true,
  );
  const { values } = await context.solve(loose, {
    ...ROUGHLY,
    ...request,
    timeLimit: CHOOSING_SHARE * seconds,
  });
  if (!values) return undefined;
  const ordered = withColumnsFixed(model, orderLots(submodels, model, values));
  const timeLimit = Math.max(secondsLeft(), (1 - CHOOSING_SHARE) * seconds);
  const solution = await context.solve(ordered, { ...ROUGHLY, timeLimit });
  return solution.values && solution;
}
