import { CLEAN, type ModelBuilder, type PlantMachine, sumOf, type Term } from "@lotsmith/core";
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

/** One micro-period of one machine. Equation numbers are those of Araujo et al. (2021). */
export interface Slot {
  before: SetupState;
  /** x: by route, whether the machine is set up for it. Holds `CLEAN` too while the machine may not have begun. */
  setup: Map<number, number>;
  /** q: by route, how much is made. */
  make: number[];
  /** y: changeovers, and staying as it is. */
  arcs: Arc[];
}

interface Place {
  builder: ModelBuilder;
  machine: PlantMachine;
  where: MachinePeriod & { slot: number };
}

/** (7) and (9): the machine is set up for exactly one thing. */
function oneSetup({ builder, machine, where }: Place, before: SetupState): Map<number, number> {
  const setup = new Map(
    machine.routes.map(({ product }, route) => [route, builder.binary({ kind: "setup", ...where, product })]),
  );
  const mayStayClean = possibleStates(before).includes(CLEAN) && !(machine.mustStart && where.period === 0);
  if (mayStayClean) setup.set(CLEAN, builder.continuous({ kind: "clean", ...where }, { upper: 1 }));
  builder.equal({ kind: "oneSetup", ...where }, sumOf(setup.values()), 1);
  return setup;
}

/**
 * (8) as a flow from one setup to the next. It implies the printed y ≥ x + x − 1 with 2n rows for n²,
 * and no solution can pay for a changeover that it does not make.
 */
function changeovers({ builder, machine, where }: Place, before: SetupState, setup: Slot["setup"]): Arc[] {
  const arcs = possibleStates(before).flatMap((from) =>
    possibleStates(setup).flatMap((to): Arc[] => {
      const changeover = changeoverBetween(machine, from, to);
      if (!changeover) return [];
      const tag = {
        kind: "changeover",
        ...where,
        from: productOf(machine, from),
        product: productOf(machine, to),
      };
      return [
        { from, to, time: changeover.time, column: builder.continuous(tag, { cost: changeover.cost }) },
      ];
    }),
  );
  for (const [kind, end, state] of [
    ["leaveSetup", "from", before],
    ["enterSetup", "to", setup],
  ] as const) {
    const columnsAt = arcsBy(arcs, end);
    for (const route of possibleStates(state))
      equalsState(
        builder,
        { kind, ...where, product: productOf(machine, route) },
        sumOf(columnsAt(route)),
        state,
        route,
      );
  }
  return arcs;
}

/** (5): only the product that is set up can be made. */
function makeOnlyIfSetUp(
  { builder, machine, where }: Place,
  setup: Slot["setup"],
  largest: number[],
): number[] {
  return machine.routes.map(({ product, unitCost }, route) => {
    const make = builder.continuous({ kind: "make", ...where, product }, { cost: unitCost });
    builder.atMost(
      { kind: "needsSetup", ...where, product },
      [
        [make, 1],
        [setup.get(route)!, -largest[route]],
      ],
      0,
    );
    return make;
  });
}

/** (6): a setup that is new, rather than kept, makes at least the minimum lot. */
function minimumLot({ builder, machine, where }: Place, { setup, make, arcs }: Slot): void {
  const kept = arcsBy(
    arcs.filter(({ from, to }) => from === to),
    "to",
  );
  machine.routes.forEach(({ product, minLot }, route) => {
    if (minLot === 0) return;
    const terms: Term[] = [[make[route], 1], [setup.get(route)!, -minLot], ...sumOf(kept(route), minLot)];
    builder.atLeast({ kind: "minimumLot", ...where, product }, terms, 0);
  });
}

export function addSlot(place: Place, before: SetupState, largest: number[]): Slot {
  const setup = oneSetup(place, before);
  const arcs = changeovers(place, before, setup);
  const slot = { before, setup, arcs, make: makeOnlyIfSetUp(place, setup, largest) };
  minimumLot(place, slot);
  return slot;
}

/**
 * Not in the paper: (5) for a whole period. Without it a fraction of a setup, kept through w micro-periods,
 * may make w times its share.
 */
export function makeOnlyIfEverSetUp(
  { builder, machine, where }: Place,
  slots: Slot[],
  largest: number[],
): void {
  const changes = slots.slice(1).flatMap(({ arcs }) => arcs.filter(({ from, to }) => from !== to));
  const changesTo = arcsBy(changes, "to");
  machine.routes.forEach(({ product }, route) => {
    const made = sumOf(slots.map(({ make }) => make[route]));
    const visits = sumOf([slots[0].setup.get(route)!, ...changesTo(route)], -largest[route]);
    builder.atMost({ kind: "needsVisit", ...where, product }, [...made, ...visits], 0);
  });
}
