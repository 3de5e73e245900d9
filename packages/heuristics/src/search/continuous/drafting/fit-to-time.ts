import {
  CLEAN,
  type Plant,
  type PlantMachine,
  type Schedule,
  type ScheduledLot,
  sum,
  timeToChange,
} from "@lotsmith/core";

interface TimedLot {
  lot: ScheduledLot;
  route: number;
  least: number;
  wanted: number;
  /** Its changeover, its setup and its least quantity. */
  leastTime: number;
}

/** The lots of one period, as far as they fit at their least. `owed` is by route, and takes what they wanted. */
function lotsThatFit(
  machine: PlantMachine,
  lots: ScheduledLot[],
  setup: number,
  capacity: number,
  owed: Float64Array,
): TimedLot[] {
  const { routes, routeOf } = machine;
  const kept: TimedLot[] = [];
  let timeLeft = capacity;
  for (const lot of lots) {
    const [from, route] = [kept.at(-1)?.route ?? setup, routeOf[lot.product]];
    const { minLot, setupTime, unitTime } = routes[route];
    const least = from === route ? 0 : minLot;
    const leastTime = timeToChange(machine, from, route) + setupTime + least * unitTime;
    owed[route] += lot.quantity;
    if (leastTime > timeLeft) continue;
    timeLeft -= leastTime;
    kept.push({ lot, route, least, wanted: Math.max(least, owed[route]), leastTime });
    owed[route] = 0;
  }
  return kept;
}

/**
 * Cuts a draft's lots in each overfull period, and adds what was cut to the product's next lot on that machine.
 * Where demand may be late, that is mostly a valid plan, long before sizing has one. It declines every order.
 */
export function fitToTime({ machines, products, periods }: Plant, { lots }: Schedule): Schedule {
  const byCell = machines.map(() => Array.from({ length: periods }, (): ScheduledLot[] => []));
  for (const lot of lots) byCell[lot.machine][lot.period].push(lot);
  const fitted = machines.flatMap((machine, m) => {
    const owed = new Float64Array(machine.routes.length);
    let setup = machine.initialRoute;
    return byCell[m].flatMap((cell, period) => {
      const kept = lotsThatFit(machine, cell, setup, machine.capacity[period], owed);
      setup = machine.carryover ? (kept.at(-1)?.route ?? setup) : CLEAN;
      const spare = machine.capacity[period] - sum(kept.map(({ leastTime }) => leastTime));
      const asked = sum(
        kept.map(({ route, wanted, least }) => (wanted - least) * machine.routes[route].unitTime),
      );
      const share = asked > spare ? spare / asked : 1;
      return kept.map(({ lot, route, least, wanted }) => {
        const { batchSize } = products[lot.product];
        const more = share * (wanted - least);
        const quantity = least + (batchSize > 0 ? batchSize * Math.floor(more / batchSize + 1e-9) : more);
        owed[route] += wanted - quantity;
        return { ...lot, quantity };
      });
    });
  });
  return { lots: fitted, deliveries: [] };
}
