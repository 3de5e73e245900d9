import {
  canChangeOver,
  CLEAN,
  nodeOf,
  type PeriodGraph,
  type Plant,
  type PlantMachine,
  type Walk,
} from "@lotsmith/core";

interface Opening {
  period: number;
  starts: number[];
  walk: Walk;
  free: Set<number>;
}

const distinct = (routes: number[]): number[] => [...new Set(routes)];

/** The changeovers of the walk itself, those that keep the order of `kept`, and all that touch a free route. */
function arcsOf(
  machine: PlantMachine,
  { period, starts, walk, free }: Opening,
  kept: number[],
): PeriodGraph["arcs"] {
  const targets = new Map(distinct([...starts, ...kept, ...free]).map((from) => [from, new Set(free)]));
  const chain = (routes: number[]): void =>
    routes.slice(1).forEach((to, k) => targets.get(routes[k])!.add(to));
  chain(walk.routes);
  for (const start of starts) chain([start, ...kept]);
  for (const from of free) for (const to of kept) targets.get(from)!.add(to);
  return [...targets]
    .flatMap(([from, routes]) => Array.from(routes, (to) => ({ from, to })))
    .filter((arc) => canChangeOver(machine, period, arc));
}

function narrowGraph(machine: PlantMachine, opening: Opening): Omit<PeriodGraph, "machine"> {
  const { period, starts, walk, free } = opening;
  const kept = walk.lots.map((lot) => machine.routeOf[lot.product]).filter((route) => !free.has(route));
  const routes = distinct([...starts, ...kept, ...free]).filter((route) => route !== CLEAN);
  const nodes = routes.map((route) => {
    const count = (among: number[]): number => among.filter((other) => other === route).length;
    const [entries, exits] = [count(walk.routes.slice(1)), count(walk.routes.slice(0, -1))];
    const limits = nodeOf(machine, period, route);
    const useful = free.has(route) ? routes.length : entries + 1;
    return {
      route,
      mostEntries: Math.max(entries, Math.min(limits.mostEntries, useful)),
      mostExits: Math.max(exits, Math.min(limits.mostExits, useful + 1)),
      required: kept.includes(route),
    };
  });
  const ends = distinct([...(kept.length > 0 ? kept.slice(-1) : starts), ...free]);
  return { period, starts, ends, nodes, arcs: arcsOf(machine, opening, kept) };
}

/**
 * For each period of a machine, the graph in which free routes may go anywhere while the other lots keep their
 * order. Undefined where the sequence stays as it is: nothing is free, and the setup carried in is known.
 */
export function narrowGraphs(
  plant: Plant,
  index: number,
  walks: Walk[],
  freeRoutes: Set<number>[],
): (PeriodGraph | undefined)[] {
  const machine = plant.machines[index];
  let carried: number[] | undefined;
  return walks.map((walk, period) => {
    const [starts, free] = [carried ?? [walk.routes[0]], freeRoutes[period]];
    const isOpen = free.size > 0 || starts.length > 1;
    const graph = isOpen
      ? { machine: index, ...narrowGraph(machine, { period, starts, walk, free }) }
      : undefined;
    carried = machine.carryover ? graph?.ends : undefined;
    return graph;
  });
}
