import {
  type Encoding,
  formatNumber,
  type Formulation,
  InputError,
  limitMachineTime,
  ModelBuilder,
  type Plant,
  type PlantMachine,
  range,
  sum,
  type Term,
  WHOLE_PLANT_REFUSED,
} from "@lotsmith/core";
import {
  joinPeriods,
  largestLots,
  type MachinePeriod,
  type PeriodModel,
} from "../../shared/modelling/period-output.ts";
import { type SetupState, stateAtStart } from "../../shared/modelling/setup-states.ts";
import { addSlot, makeOnlyIfEverSetUp, type Slot } from "./slot.ts";
import { decodeSlots, encodeSlots } from "./slot-lots.ts";

/** A limit on lots above this, and above the number of products, is taken as no limit. */
const MANY_LOTS = 16;
/** Beyond this the model takes gigabytes, and no solver gets through its first relaxation. */
const MOST_CHANGEOVER_COLUMNS = 2_000_000;

/** With no limit on lots, there is room to continue one product and then make each once. */
function slotsPerPeriod({ maxLots, routes }: PlantMachine): number {
  return maxLots <= Math.max(MANY_LOTS, routes.length) ? maxLots : routes.length + 1;
}

function refuseHugeModel(plant: Plant): void {
  const columns = plant.periods * sum(plant.machines.map((m) => slotsPerPeriod(m) * m.routes.length ** 2));
  if (columns <= MOST_CHANGEOVER_COLUMNS) return;
  throw new InputError(
    `the micro-period formulation would need ${formatNumber(columns)} changeover columns, over its limit of ` +
      `${formatNumber(MOST_CHANGEOVER_COLUMNS)}; lower maxLotsPerPeriod, or use the default method`,
  );
}

/** (4): making and changing over share the period's time. */
function capacity(builder: ModelBuilder, plant: Plant, cell: MachinePeriod, slots: Slot[]): void {
  const { routes } = plant.machines[cell.machine];
  const used = slots.flatMap(({ make, arcs }) => [
    ...make.map((column, route): Term => [column, routes[route].unitTime]),
    ...arcs.map(({ column, time }): Term => [column, time]),
  ]);
  limitMachineTime(builder, plant, cell, used);
}

function build(plant: Plant): Encoding {
  refuseHugeModel(plant);
  const builder = new ModelBuilder();
  const largestIn = largestLots(plant);
  const cells = plant.machines.map((machine, m) => {
    let state: SetupState | undefined;
    return range(plant.periods).map((period): PeriodModel => {
      const cell = { machine: m, period };
      const largest = largestIn(cell);
      state = stateAtStart(machine, state);
      const slots = range(slotsPerPeriod(machine)).map((slot) => {
        const added = addSlot({ builder, machine, where: { ...cell, slot } }, state!, largest);
        state = added.setup;
        return added;
      });
      capacity(builder, plant, cell, slots);
      if (slots.length > 1)
        makeOnlyIfEverSetUp({ builder, machine, where: { ...cell, slot: 0 } }, slots, largest);
      // Any other machine that must start does so by (7).
      if (machine.mustStart && period === 0 && slots.length === 0)
        builder.atLeast({ kind: "mustStart", ...cell }, [], 1);
      return {
        ...cell,
        make: machine.routes.map((_, route) => slots.map(({ make }) => make[route])),
        decode: (values) => decodeSlots(machine, period, slots, values),
        encode: (routes, start) => encodeSlots(slots, routes, start),
      };
    });
  });
  // The stock balance is (2), and the warehouse (3).
  return joinPeriods(builder, plant, cells);
}

/** Araujo et al. (2021), model (1)–(12): each period is a row of micro-periods that make one product each. */
export const microPeriod: Formulation = {
  name: "micro-period",
  support: {
    "continuous time": "modelled",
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
    "setup times or costs": "refused",
    "pinned lots": "modelled",
    ...WHOLE_PLANT_REFUSED,
  },
  isNarrowFor: (plant) => plant.machines.some((machine) => slotsPerPeriod(machine) < machine.maxLots),
  build,
};
