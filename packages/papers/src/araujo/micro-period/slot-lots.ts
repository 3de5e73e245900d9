import { CLEAN, type PlantMachine, sum } from "@lotsmith/core";
import { NOTHING, type PeriodModel } from "../../shared/modelling/period-output.ts";
import { stateIn } from "../../shared/modelling/setup-states.ts";
import type { Slot } from "./slot.ts";

/**
 * The lots of one period. Only a product's total is in whole batches, so each of its new lots gets the minimum
 * and its first lot gets the rest, which costs the same.
 */
export function decodeSlots(
  machine: PlantMachine,
  period: number,
  slots: Slot[],
  values: ArrayLike<number>,
): ReturnType<PeriodModel["decode"]> {
  if (slots.length === 0) return [];
  const carried = stateIn(slots[0].before, values);
  const runs = slots
    .map(({ setup }) => stateIn(setup, values))
    .filter((route, k, all) => route !== CLEAN && route !== all[k - 1]);
  const isContinued = (k: number): boolean => k === 0 && runs[0] === carried;
  const lots = runs.map((route, k) => {
    const { product, minLot } = machine.routes[route];
    if (runs.indexOf(route) < k) return { product, quantity: minLot };
    const repeats = runs.filter((other) => other === route).length - 1;
    return { product, quantity: sum(slots.map(({ make }) => values[make[route]])) - repeats * minLot };
  });
  const mustList = machine.mustStart && period === 0 && lots.length === 1;
  return lots.filter(({ quantity }, k) => mustList || !isContinued(k) || quantity > NOTHING);
}

/** One route to a slot, with the last kept to the end of the period. The period before must be in `start`. */
export function encodeSlots(slots: Slot[], routes: number[], start: Float64Array): boolean {
  if (slots.length === 0) return routes.length === 0;
  const last = routes.at(-1) ?? stateIn(slots[0].before, start);
  slots.forEach(({ setup }, k) => {
    for (const [route, column] of setup) start[column] = Number(route === (routes[k] ?? last));
  });
  return routes.length <= slots.length && slots[0].setup.has(routes[0] ?? last);
}
