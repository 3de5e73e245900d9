import type { Plant, PlantMachine, ScheduledLot } from "@lotsmith/core";
import { timeUsed } from "./time-used.ts";

/** Two lots of a route that follow each other. */
interface Pair {
  earlier: ScheduledLot;
  later: ScheduledLot;
}

/** By the later lot's period, with the nearest pairs first. */
function pairsOf(machine: PlantMachine, lots: ScheduledLot[]): Pair[][] {
  const pairs = machine.capacity.map((): Pair[] => []);
  const last = new Map<number, ScheduledLot>();
  for (const lot of lots) {
    if (machine.routes[machine.routeOf[lot.product]].pinned[lot.period] > 0) continue;
    const earlier = last.get(lot.product);
    if (earlier && earlier.period < lot.period) pairs[lot.period].push({ earlier, later: lot });
    last.set(lot.product, lot);
  }
  return pairs.map((each) => each.sort((a, b) => b.earlier.period - a.earlier.period));
}

/**
 * A machine's lots, with what overfills a period moved into earlier lots, as far as the periods up to those have time to
 * spare. Keeping stock mostly costs far less than being late.
 */
export function madeAhead(
  { products }: Plant,
  machine: PlantMachine,
  drafted: ScheduledLot[],
): ScheduledLot[] {
  const lots = drafted.map((lot) => ({ ...lot })).sort((a, b) => a.period - b.period);
  const { changing, making } = timeUsed(machine, lots);
  const spare = changing.map((time, period) => machine.capacity[period] - time - making[period]);
  let total = 0;
  const spareSoFar = spare.map((time) => (total += time));
  const pairs = pairsOf(machine, lots);
  for (let period = spare.length - 1; period > 0; period--)
    for (const { earlier, later } of pairs[period]) {
      if (spare[period] >= 0) break;
      const { holdingCost, backlogCost, batchSize } = products[later.product];
      const { unitTime, minLot, maxLot } = machine.routes[machine.routeOf[later.product]];
      if (unitTime === 0 || holdingCost * (period - earlier.period) > backlogCost) continue;
      const between = spareSoFar.subarray(earlier.period, period);
      const room = Math.min(
        later.quantity - minLot,
        maxLot - earlier.quantity,
        Math.min(...between) / unitTime,
      );
      const wanted = -spare[period] / unitTime;
      const moved = batchSize
        ? batchSize * Math.min(Math.ceil(wanted / batchSize), Math.floor(room / batchSize + 1e-9))
        : Math.min(wanted, room);
      if (moved <= 0) continue;
      later.quantity -= moved;
      earlier.quantity += moved;
      spare[period] += moved * unitTime;
      spare[earlier.period] -= moved * unitTime;
      between.forEach((time, k) => (between[k] = time - moved * unitTime));
    }
  return lots;
}
