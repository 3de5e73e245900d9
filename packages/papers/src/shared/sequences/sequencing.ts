import { CLEAN, type Plant, type PlantMachine, type ScheduledLot, sum } from "@lotsmith/core";
import { changeoverEffort } from "./changeover-effort.ts";
import { shortestPath } from "./shortest-path.ts";

/** Small enough that the next period only decides between orders that are otherwise as good. */
const LOOK_AHEAD_WEIGHT = 1e-4;

/** What lot sizing puts on one machine in one period. */
export interface Loading {
  machine: number;
  period: number;
  /** In no running order. */
  lots: ScheduledLot[];
  /** The time left for changeovers, without more overtime than the model has paid for. */
  spareTime: number;
}

/** A loading with its lots in running order. */
export interface Sequence extends Loading {
  /** δ̄; `Infinity` if the best order found has a forbidden changeover. */
  changeoverTime: number;
  /** δ̄ for any other set of products, from the setup that this period starts with. */
  timeFor(products: number[]): number;
}

function timeAlong(
  { changeoverTime, changeoverCost }: PlantMachine,
  start: number,
  routes: number[],
): number {
  return sum(
    routes.map((to, k) => {
      const from = k === 0 ? start : routes[k - 1];
      if (from === CLEAN) return 0;
      return changeoverCost[from][to] === Infinity ? Infinity : changeoverTime[from][to];
    }),
  );
}

function sequenceMachine(machine: PlantMachine, loadings: Loading[]): Sequence[] {
  const length = changeoverEffort(machine);
  const routesOf = (lots: ScheduledLot[]): number[] => lots.map(({ product }) => machine.routeOf[product]);
  let setup = machine.initialRoute;
  return loadings.map((loading, period) => {
    const start = setup;
    const next = machine.carryover ? routesOf(loadings[period + 1]?.lots ?? []) : [];
    const finish = (last: number): number =>
      next.length > 0 ? LOOK_AHEAD_WEIGHT * Math.min(...next.map((route) => length(last, route))) : 0;
    const stops = routesOf(loading.lots);
    const path = shortestPath({ start, stops, length, finish });
    setup = machine.carryover ? (path.at(-1) ?? start) : CLEAN;
    return {
      ...loading,
      lots: path.map((route) => loading.lots[stops.indexOf(route)]),
      changeoverTime: timeAlong(machine, start, path),
      timeFor(products: number[]): number {
        const others = products.map((product) => machine.routeOf[product]);
        return timeAlong(machine, start, shortestPath({ start, stops: others, length, finish }));
      },
    };
  });
}

/** Steps 3 and 4 of Algorithm 1. Each period starts from the setup that the one before leaves. */
export function sequenceLoadings(plant: Plant, loadings: Loading[]): Sequence[] {
  return plant.machines.flatMap((machine, m) =>
    sequenceMachine(
      machine,
      loadings.filter((loading) => loading.machine === m),
    ),
  );
}
