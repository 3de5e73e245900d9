import { range } from "../../numbers.ts";
import {
  CLEAN,
  costToChange,
  isOpenIn,
  type Plant,
  type PlantMachine,
  timeToChange,
} from "../../problem/plant.ts";
import { timeAvailable } from "../parts/machine-time.ts";
import { canBegin, isShortcut, mostEntries } from "../parts/repeats.ts";
import { twinsOf } from "../parts/twins.ts";

/** Stands for every other route, where a changeover takes the same from each. */
export const ANY = -2;

/** Stands for the setup carried in, where the period's first changeover may begin before the period does. */
export const AHEAD = -3;

/** A changeover between two routes of a machine. `from` may be `CLEAN`, `ANY` or `AHEAD`. */
export interface Arc {
  from: number;
  to: number;
  /** For `AHEAD`: the setup that it leaves. */
  origin?: number;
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
  /** True if each node also stands for its twins, which then have none. */
  joinsTwins?: boolean;
}

/** The setup that an arc leaves, or for `ANY` one that it may leave. */
export function originOf(machine: PlantMachine, { from, to, origin }: Arc): number {
  if (from !== ANY) return origin ?? from;
  const { leaderOf } = twinsOf(machine);
  const other = leaderOf.findIndex((leader) => leader !== leaderOf[to]);
  return other < 0 ? CLEAN : other;
}

export function changeoverOf(machine: PlantMachine, arc: Arc): { time: number; cost: number } {
  const from = originOf(machine, arc);
  return { time: timeToChange(machine, from, arc.to), cost: costToChange(machine, from, arc.to) };
}

/** The least time that a new lot takes of its period, changeover included. */
export function newLotTime(machine: PlantMachine, arc: Arc): number {
  const { setupTime, minLot, unitTime } = machine.routes[arc.to];
  const changeover = arc.from === AHEAD ? 0 : changeoverOf(machine, arc).time;
  return changeover + setupTime + (machine.spans ? 0 : minLot * unitTime);
}

/** Whether the changeover is allowed, and leaves time for the smallest lot after it. */
export function canChangeOver(machine: PlantMachine, period: number, arc: Arc): boolean {
  const route = machine.routes[arc.to];
  if (arc.from === arc.to || changeoverOf(machine, arc).cost === Infinity) return false;
  if (!isOpenIn(route, period) || !canBegin(machine, route)) return false;
  return newLotTime(machine, arc) <= timeAvailable(machine, period) * (1 + 1e-9);
}

/** A node with limits that some optimal plan keeps. */
export function nodeOf(machine: PlantMachine, period: number, route: number): GraphNode {
  const entries = mostEntries(machine, period, route);
  return {
    route,
    mostEntries: entries,
    mostExits: entries + Number(isShortcut(machine, route)),
    required: false,
  };
}

function arcsAhead(machine: PlantMachine, period: number, starts: number[], routes: number[]): Arc[] {
  if (!machine.spans || period === 0) return [];
  return starts
    .flatMap((origin) => routes.map((to) => ({ from: AHEAD, origin, to })))
    .filter((arc) => changeoverOf(machine, arc).time > 0);
}

/** For each period, a graph that allows the machine everything. */
export function wholeGraphs(plant: Plant, index: number): PeriodGraph[] {
  const machine = plant.machines[index];
  const { leaderOf, areAny } = twinsOf(machine);
  const routes = range(machine.routes.length).filter((route) => leaderOf[route] === route);
  let starts = [leaderOf[machine.initialRoute] ?? CLEAN];
  return range(plant.periods).map((period) => {
    const ends = starts.includes(CLEAN) ? [CLEAN, ...routes] : routes;
    const arcs = [
      ...ends.flatMap((from) => routes.map((to) => ({ from, to }))),
      ...arcsAhead(machine, period, starts, routes),
    ].filter((arc) => canChangeOver(machine, period, arc));
    const nodes = routes.map((route) => nodeOf(machine, period, route));
    const graph = { machine: index, period, starts, ends, nodes, arcs, joinsTwins: areAny };
    starts = machine.carryover ? ends : [CLEAN];
    return graph;
  });
}
