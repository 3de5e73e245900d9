import {
  CLEAN,
  limitMachineTime,
  type ModelBuilder,
  type Plant,
  type PlantMachine,
  sumOf,
  type Term,
} from "@lotsmith/core";
import type { MachinePeriod } from "../../shared/modelling/period-output.ts";
import {
  type Arc,
  arcsBy,
  changeoverBetween,
  equalsState,
  possibleStates,
  productOf,
  type SetupState,
} from "../../shared/modelling/setup-states.ts";

/** One period of one machine. Equation numbers are those of Soler et al. (2019). */
export interface Sequence {
  /** y of this period and of the next. The changeovers decide them, so they need not be integer columns. */
  before: SetupState;
  after: Map<number, number>;
  /** z */
  arcs: Arc[];
  /** w: by route, whether it has a lot. */
  runs: number[];
  /** x: by route, how much is made. */
  make: number[];
}

interface Place {
  builder: ModelBuilder;
  machine: PlantMachine;
  where: MachinePeriod;
}

function changeovers({ builder, machine, where }: Place, states: number[], before: SetupState): Arc[] {
  return states.flatMap((from) =>
    machine.routes.flatMap(({ product }, to): Arc[] => {
      const changeover = changeoverBetween(machine, from, to);
      if (!changeover || from === to || to === before) return [];
      const tag = { kind: "changeover", ...where, from: productOf(machine, from), product };
      return [{ from, to, time: changeover.time, column: builder.binary(tag, { cost: changeover.cost }) }];
    }),
  );
}

/** (8): a setup that is carried in or changed to is changed from or carried on. This implies (7). */
function balanceSetups({ builder, machine, where }: Place, { before, after, arcs }: Sequence): void {
  const [entering, leaving] = [arcsBy(arcs, "to"), arcsBy(arcs, "from")];
  for (const [state, carriedOn] of after) {
    const terms = [...sumOf([carriedOn, ...leaving(state)]), ...sumOf(entering(state), -1)];
    equalsState(
      builder,
      { kind: "setupFlow", ...where, product: productOf(machine, state) },
      terms,
      before,
      state,
    );
  }
}

/** (6): a product runs if it is changed to, and may run if it is carried in, since a listed lot can cost. */
function runOnlyIfVisited({ builder, machine, where }: Place, { after, arcs, runs }: Sequence): void {
  const [entering, leaving] = [arcsBy(arcs, "to"), arcsBy(arcs, "from")];
  machine.routes.forEach(({ product }, route) => {
    const visits = sumOf([after.get(route)!, ...leaving(route)]);
    builder.atMost({ kind: "visitOnce", ...where, product }, visits, 1);
    builder.atLeast({ kind: "runIfVisited", ...where, product }, [...visits, [runs[route], -1]], 0);
    builder.atMost(
      { kind: "runIfEntered", ...where, product },
      [...sumOf(entering(route)), [runs[route], -1]],
      0,
    );
  });
}

/** (5), and the minimum of a new lot. */
function sizeLots(
  { builder, machine, where }: Place,
  { arcs, runs, make }: Sequence,
  largest: number[],
): void {
  const entering = arcsBy(arcs, "to");
  machine.routes.forEach(({ product, minLot }, route) => {
    const made: Term = [make[route], 1];
    builder.atMost({ kind: "needsSetup", ...where, product }, [made, [runs[route], -largest[route]]], 0);
    if (minLot > 0)
      builder.atLeast(
        { kind: "minimumLot", ...where, product },
        [made, ...sumOf(entering(route), -minLot)],
        0,
      );
  });
}

/** (9): each changeover leads to a later position, so none can close a loop. */
function noSubtours({ builder, machine, where }: Place, { arcs }: Sequence): void {
  const count = machine.routes.length;
  const position = machine.routes.map(({ product }) =>
    builder.continuous({ kind: "position", ...where, product }, { upper: count - 1 }),
  );
  for (const { from, to, column } of arcs) {
    if (from === CLEAN) continue;
    const tag = {
      kind: "noSubtours",
      ...where,
      from: productOf(machine, from),
      product: productOf(machine, to),
    };
    builder.atLeast(
      tag,
      [
        [position[to], 1],
        [position[from], -1],
        [column, -count],
      ],
      1 - count,
    );
  }
}

function countLots({ builder, machine, where }: Place, { runs }: Sequence): void {
  const least = Number(machine.mustStart && where.period === 0);
  if (least > 0 || machine.maxLots < runs.length)
    builder.between({ kind: "lotCount", ...where }, least, sumOf(runs), machine.maxLots);
}

/** (4) */
function capacity({ builder, machine, where }: Place, plant: Plant, { arcs, runs, make }: Sequence): void {
  limitMachineTime(builder, plant, where, [
    ...make.map((column, route): Term => [column, machine.routes[route].unitTime]),
    ...runs.map((column, route): Term => [column, machine.routes[route].setupTime]),
    ...arcs.map(({ column, time }): Term => [column, time]),
  ]);
}

export function addSequence(place: Place, plant: Plant, before: SetupState, largest: number[]): Sequence {
  const { builder, machine, where } = place;
  const states = [...new Set([...machine.routes.keys(), ...possibleStates(before)])];
  const carry = (state: number): number =>
    builder.continuous({ kind: "carry", ...where, product: productOf(machine, state) }, { upper: 1 });
  const sequence: Sequence = {
    before,
    after: new Map(states.map((state) => [state, carry(state)])),
    arcs: changeovers(place, states, before),
    runs: machine.routes.map(({ product, setupCost }) =>
      builder.binary({ kind: "setup", ...where, product }, { cost: setupCost }),
    ),
    make: machine.routes.map(({ product, unitCost }) =>
      builder.continuous({ kind: "make", ...where, product }, { cost: unitCost }),
    ),
  };
  capacity(place, plant, sequence);
  sizeLots(place, sequence, largest);
  runOnlyIfVisited(place, sequence);
  balanceSetups(place, sequence);
  noSubtours(place, sequence);
  countLots(place, sequence);
  return sequence;
}
