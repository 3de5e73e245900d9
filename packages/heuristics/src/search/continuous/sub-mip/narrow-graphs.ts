import {
  canChangeOver,
  changeoverOf,
  CLEAN,
  nodeOf,
  type PeriodGraph,
  type Plant,
  type PlantMachine,
  type Random,
  type Walk,
} from "@lotsmith/core";
import { SUB_MIP } from "../../tuning/continuous.ts";
import type { Freedom } from "./neighbourhoods.ts";

interface Opening {
  period: number;
  starts: number[];
  walk: Walk;
  free: Set<number>;
  thin(arcs: Arc[]): Arc[];
}

type Arc = PeriodGraph["arcs"][number];

const distinct = (routes: number[]): number[] => [...new Set(routes)];

/** Of `arcs`, those among the cheapest few that leave their route, or that lead to theirs. */
function cheapestArcs(machine: PlantMachine, arcs: Arc[], random: Random, few: number): Arc[] {
  const [leaving, entering] = [new Map<number, number>(), new Map<number, number>()];
  const isEarly = (counts: Map<number, number>, route: number): boolean =>
    counts.set(route, (counts.get(route) ?? 0) + 1).get(route)! <= few;
  return random
    .shuffled(arcs)
    .map((arc) => ({ arc, ...changeoverOf(machine, arc) }))
    .sort((a, b) => a.cost - b.cost || a.time - b.time)
    .map(({ arc }) => arc)
    .filter(({ from, to }) => [from === CLEAN, isEarly(leaving, from), isEarly(entering, to)].includes(true));
}

/** The rivals' changeovers, and the cheapest few. */
function likelyArcs(machine: PlantMachine, arcs: Arc[], rivals: Arc[][], random: Random): Arc[] {
  const { alone, besideRivals } = SUB_MIP.cheapestArcs;
  const theirs = rivals.flat();
  return [
    ...cheapestArcs(machine, arcs, random, rivals.length > 0 ? besideRivals : alone),
    ...arcs.filter(({ from, to }) => theirs.some((arc) => arc.from === from && arc.to === to)),
  ];
}

/** The changeovers of the walk itself, those that keep the order of `kept`, and those that touch a free route. */
function arcsOf(machine: PlantMachine, { period, starts, walk, free, thin }: Opening, kept: number[]): Arc[] {
  const chain = (routes: number[]): Arc[] => routes.slice(1).map((to, k) => ({ from: routes[k], to }));
  const between = (sources: number[], targets: number[]): Arc[] =>
    sources.flatMap((from) => targets.map((to) => ({ from, to })));
  const allowed = (arcs: Arc[]): Arc[] =>
    [...new Map(arcs.map((arc) => [`${arc.from} ${arc.to}`, arc])).values()].filter((arc) =>
      canChangeOver(machine, period, arc),
    );
  const touching = allowed([
    ...between([...starts, ...kept, ...free], [...free]),
    ...between([...free], kept),
  ]);
  const keeping = [...chain(walk.routes), ...chain(kept), ...between(starts, kept.slice(0, 1))];
  return allowed([...keeping, ...thin(touching)]);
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
  freedom: Freedom,
  random: Random,
): (PeriodGraph | undefined)[] {
  const machine = plant.machines[index];
  let carried: number[] | undefined;
  return walks.map((walk, period) => {
    const [starts, free] = [carried ?? [walk.routes[0]], freedom.routes[index][period]];
    const theirs = freedom.rivals.map((rival) => rival[index][period].arcs);
    const thin = (arcs: Arc[]): Arc[] => (freedom.isWhole ? arcs : likelyArcs(machine, arcs, theirs, random));
    const isOpen = free.size > 0 || starts.length > 1;
    const graph = isOpen
      ? { machine: index, ...narrowGraph(machine, { period, starts, walk, free, thin }) }
      : undefined;
    carried = machine.carryover ? graph?.ends : undefined;
    return graph;
  });
}
