import { range } from "../../numbers.ts";
import { CLEAN, type Plant, type PlantMachine } from "../../problem/plant.ts";
import { timeAvailable } from "../parts/machine-time.ts";

/** Stands for every other route, where a changeover takes the same from each. */
export const ANY = -2;

/** A changeover between two routes of a machine. `from` may be `CLEAN` or `ANY`. */
export interface Arc {
  from: number;
  to: number;
}

export interface GraphNode {
  route: number;
  /** How often the machine may change over to it, and away from it. */
  mostEntries: number;
  mostExits: number;
  /** Whether the machine must be set up for it at some point in the period. */
  required: boolean;
}

/** The walks that a machine may take in a period: from one of `starts`, along `arcs`, to one of `ends`. */
export interface PeriodGraph {
  machine: number;
  period: number;
  starts: number[];
  ends: number[];
  nodes: GraphNode[];
  arcs: Arc[];
  /** True if its lots may run in any order, so that it has no arcs between routes. */
  isUnordered?: boolean;
}

/** The route that an arc leaves, or for `ANY` one that it may leave. */
export function originOf({ from, to }: Arc): number {
  return from === ANY ? Number(to === 0) : from;
}

export function changeoverOf(machine: PlantMachine, arc: Arc): { time: number; cost: number } {
  const [from, to] = [originOf(arc), arc.to];
  if (from === CLEAN || from === machine.routes.length) return { time: 0, cost: 0 };
  return { time: machine.changeoverTime[from][to], cost: machine.changeoverCost[from][to] };
}

/** The least time that a new lot takes, changeover included. */
export function newLotTime(machine: PlantMachine, arc: Arc): number {
  const { setupTime, minLot, unitTime } = machine.routes[arc.to];
  return changeoverOf(machine, arc).time + setupTime + minLot * unitTime;
}

/** Whether the changeover is allowed, and leaves time for the smallest lot after it. */
export function canChangeOver(machine: PlantMachine, period: number, arc: Arc): boolean {
  if (arc.from === arc.to || changeoverOf(machine, arc).cost === Infinity) return false;
  return newLotTime(machine, arc) <= timeAvailable(machine, period) * (1 + 1e-9);
}

const shortcutCache = new WeakMap<PlantMachine, boolean[]>();

/** By route, whether passing through it is ever cheaper or quicker than a direct changeover. */
function shortcutsOf(machine: PlantMachine): boolean[] {
  const { changeoverCost: cost, changeoverTime: time } = machine;
  const routes = range(machine.routes.length);
  const beats = (table: number[][], a: number, via: number, b: number): boolean =>
    (table[a][via] + table[via][b]) * (1 + 1e-12) < table[a][b];
  const helps = (a: number, via: number, b: number): boolean =>
    cost[a][via] + cost[via][b] < Infinity && (beats(cost, a, via, b) || beats(time, a, via, b));
  const shortcuts =
    shortcutCache.get(machine) ??
    routes.map((via) => routes.some((a) => routes.some((b) => helps(a, via, b))));
  shortcutCache.set(machine, shortcuts);
  return shortcuts;
}

/**
 * A node with limits that some optimal plan keeps. A second visit to a route that is no shortcut can be
 * dropped, and its quantity moved to the other visit. A shortcut is needed once for each route at most, since
 * a loop between two lots that are needed can be cut out.
 */
export function nodeOf(machine: PlantMachine, period: number, route: number): GraphNode {
  if (!shortcutsOf(machine)[route]) return { route, mostEntries: 1, mostExits: 1, required: false };
  const quickest = newLotTime(machine, { from: CLEAN, to: route });
  const thatFit = quickest > 0 ? Math.floor(timeAvailable(machine, period) / quickest + 1e-9) : Infinity;
  const mostEntries = Math.min(machine.routes.length, Math.ceil(machine.maxLots / 2), thatFit);
  return { route, mostEntries, mostExits: mostEntries + 1, required: false };
}

/** For each period, a graph that allows the machine everything. */
export function wholeGraphs(plant: Plant, index: number): PeriodGraph[] {
  const machine = plant.machines[index];
  const routes = range(machine.routes.length);
  let starts = [machine.initialRoute];
  return range(plant.periods).map((period) => {
    const ends = starts.includes(CLEAN) ? [CLEAN, ...routes] : routes;
    const arcs = ends
      .flatMap((from) => routes.map((to) => ({ from, to })))
      .filter((arc) => canChangeOver(machine, period, arc));
    const nodes = routes.map((route) => nodeOf(machine, period, route));
    const graph = { machine: index, period, starts, ends, nodes, arcs };
    starts = machine.carryover ? ends : [CLEAN];
    return graph;
  });
}
