import {
  CLEAN,
  type Encoding,
  type Formulation,
  ModelBuilder,
  type Plant,
  type PlantMachine,
  range,
  WHOLE_PLANT_REFUSED,
} from "@lotsmith/core";
import { joinPeriods, largestLots, NOTHING, type PeriodModel } from "../../shared/modelling/period-output.ts";
import { type SetupState, stateAtStart, stateIn } from "../../shared/modelling/setup-states.ts";
import { addSequence, type Sequence } from "./period.ts";

function decodeSequence(
  machine: PlantMachine,
  period: number,
  { before, arcs, runs, make }: Sequence,
  values: ArrayLike<number>,
): ReturnType<PeriodModel["decode"]> {
  const next = new Map(arcs.filter(({ column }) => values[column] > 0.5).map(({ from, to }) => [from, to]));
  const carried = stateIn(before, values);
  const path = new Set([carried]);
  // A set's iterator reaches what is added on the way.
  for (const state of path) if (next.has(state)) path.add(next.get(state)!);
  const isListed = (route: number): boolean => {
    if (route === CLEAN || values[runs[route]] < 0.5) return false;
    const { setupCost, setupTime } = machine.routes[route];
    const matters = setupCost > 0 || setupTime > 0 || (machine.mustStart && period === 0);
    return route !== carried || matters || values[make[route]] > NOTHING;
  };
  return [...path]
    .filter(isListed)
    .map((route) => ({ product: machine.routes[route].product, quantity: values[make[route]] }));
}

/** The period before must be in `start`. */
function encodeSequence(
  { before, after, arcs, runs }: Sequence,
  routes: number[],
  start: Float64Array,
): boolean {
  const carried = stateIn(before, start);
  const path = routes[0] === carried ? routes : [carried, ...routes];
  const next = new Map(path.slice(1).map((to, k) => [path[k], to]));
  for (const { from, to, column } of arcs) start[column] = Number(next.get(from) === to);
  for (const [state, column] of after) start[column] = Number(state === path.at(-1));
  runs.forEach((column, route) => (start[column] = Number(routes.includes(route))));
  return new Set(path).size === path.length;
}

function build(plant: Plant): Encoding {
  const builder = new ModelBuilder();
  const largestIn = largestLots(plant);
  const cells = plant.machines.map((machine, m) => {
    let state: SetupState | undefined;
    return range(plant.periods).map((period): PeriodModel => {
      const where = { machine: m, period };
      const sequence = addSequence(
        { builder, machine, where },
        plant,
        stateAtStart(machine, state),
        largestIn(where),
      );
      state = sequence.after;
      return {
        ...where,
        make: sequence.make.map((column) => [column]),
        decode: (values) => decodeSequence(machine, period, sequence, values),
        encode: (routes, start) => encodeSequence(sequence, routes, start),
      };
    });
  });
  // The stock balance is (2), and delivering each order at most once is (3).
  return joinPeriods(builder, plant, cells);
}

/**
 * Soler et al. (2019), CLSD-DTI (1)–(9): each period is a path of changeovers. It visits no product twice, not
 * even the one carried in, so it is narrower than the rules.
 */
export const clsd: Formulation = {
  name: "clsd",
  support: {
    "continuous time": "narrowed",
    "discrete time": "refused",
    "several machines": "modelled",
    orders: "modelled",
    "a warehouse limit": "modelled",
    "whole batches": "modelled",
    "safety stock": "modelled",
    overtime: "modelled",
    "an initial product": "modelled",
    "machines without carry-over": "modelled",
    "machines that must start": "modelled",
    "a limit on lots per period": "modelled",
    "forbidden changeovers": "modelled",
    "minimum lots": "modelled",
    "setup times or costs": "modelled",
    "pinned lots": "modelled",
    ...WHOLE_PLANT_REFUSED,
  },
  build,
};
