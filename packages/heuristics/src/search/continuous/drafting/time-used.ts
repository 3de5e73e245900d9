import { CLEAN, type PlantMachine, type ScheduledLot, timeToChange } from "@lotsmith/core";

/** By period. Changing includes setups. */
export type TimeUsed = Record<"changing" | "making", Float64Array>;

/** Takes all of a machine's lots, in running order within each period. */
export function timeUsed(machine: PlantMachine, lots: ScheduledLot[]): TimeUsed {
  const periods = machine.capacity.length;
  const [changing, making] = [new Float64Array(periods), new Float64Array(periods)];
  let [setup, now] = [machine.initialRoute, 0];
  for (const { period, product, quantity } of lots.toSorted((a, b) => a.period - b.period)) {
    const route = machine.routeOf[product];
    const from = machine.carryover || period === now ? setup : CLEAN;
    const { setupTime, unitTime } = machine.routes[route];
    changing[period] +=
      setupTime + timeToChange(machine, from, route) + (from === CLEAN ? machine.changeoverDone : 0);
    making[period] += unitTime * quantity;
    [setup, now] = [route, period];
  }
  return { changing, making };
}
