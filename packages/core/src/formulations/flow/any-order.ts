import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import { CLEAN, type PlantMachine } from "../../problem/plant.ts";
import { ANY, type PeriodGraph } from "./period-graph.ts";
import type { PeriodFlow } from "./flow-columns.ts";

/** With fewer routes, arcs are about as few, and tighter. */
const LEAST_ROUTES = 5;

interface Changeovers {
  /** Whether each takes the same as any other into its product, so that the order of a period's lots is of no account. */
  dependOnProductOnly: boolean;
  areFree: boolean;
}

const cache = new WeakMap<PlantMachine, Changeovers>();

function changeoversOn(machine: PlantMachine): Changeovers {
  if (!cache.has(machine)) {
    const all = (holds: (value: number, other: number) => boolean): boolean =>
      [machine.changeoverCost, machine.changeoverTime].every((table) =>
        table.every((row, from) =>
          row.every((value, to) => from === to || holds(value, table[to ? 0 : 1][to])),
        ),
      );
    cache.set(machine, {
      dependOnProductOnly: all((value, other) => value === other && value < Infinity),
      areFree: all((value) => value === 0),
    });
  }
  return cache.get(machine)!;
}

export function runsInAnyOrder(machine: PlantMachine): boolean {
  const { dependOnProductOnly, areFree } = changeoversOn(machine);
  return areFree || (dependOnProductOnly && machine.routes.length >= LEAST_ROUTES);
}

/**
 * Where the order of lots is of no account, the same graph with one arc into each route, from `ANY`, and one from
 * `CLEAN` if that is cheaper. Without carry-over it has no ends either. Otherwise, the graph as it is.
 */
export function withoutOrder(machine: PlantMachine, graph: PeriodGraph): PeriodGraph {
  if (!runsInAnyOrder(machine)) return graph;
  const { areFree } = changeoversOn(machine);
  const entered = (isClean: boolean): number[] => [
    ...new Set(graph.arcs.filter(({ from }) => areFree || (from === CLEAN) === isClean).map((arc) => arc.to)),
  ];
  return {
    ...graph,
    isUnordered: true,
    ends: machine.carryover ? graph.ends : [],
    nodes: graph.nodes.map((node) => ({ ...node, mostEntries: 1, mostExits: 1 })),
    arcs: [
      ...entered(false).map((to) => ({ from: ANY, to })),
      ...(areFree ? [] : entered(true).map((to) => ({ from: CLEAN, to }))),
    ],
  };
}

/** In place of the conservation of setups: the walk has one end, and a setup that is first and last is the only one. */
export function joinInAnyOrder(
  builder: ModelBuilder,
  { graph, start, end, arcs, choices }: PeriodFlow,
): void {
  const where = { machine: graph.machine, period: graph.period };
  const columnsFrom = (origin: number): number[] =>
    arcs.filter(({ from }) => from === origin).map((arc) => arc.column);
  const clean = (setups: Map<number, number>): number[] => (setups.has(CLEAN) ? [setups.get(CLEAN)!] : []);
  const [firsts, later] = [columnsFrom(CLEAN), new Set(columnsFrom(ANY))];
  if (firsts.length + clean(end).length > 0)
    builder.atMost(
      { kind: "startClean", ...where },
      [...sumOf([...firsts, ...clean(end)]), ...sumOf(clean(start), -1)],
      0,
    );
  if (end.size === 0) return;
  builder.equal({ kind: "carryOne", ...where }, sumOf(end.values()), 1);
  const alone = choices.map(({ route, place, entries }): Term[] => {
    if (!end.has(route)) return [];
    const column = builder.continuous({ kind: "alone", ...place });
    const changedTo = entries.filter((entry) => later.has(entry));
    builder.atLeast(
      { kind: "aloneIfNotEntered", ...place },
      [...sumOf([column, ...changedTo]), [end.get(route)!, -1]],
      0,
    );
    return [[column, -1]];
  });
  const steady = builder.continuous({ kind: "steady", ...where });
  builder.equal({ kind: "steady", ...where }, [[steady, 1], ...alone.flat(), ...sumOf(clean(end), -1)], 0);
  choices.forEach(({ place, setup }, k) =>
    builder.atMost({ kind: "noOtherIfAlone", ...place }, [...sumOf([setup, steady]), ...alone[k]], 1),
  );
}

/** The setup that the walk starts with, then its new lots: that from `CLEAN` first, and that which is carried out last. */
export function routesInAnyOrder({ start, end, arcs }: PeriodFlow, values: ArrayLike<number>): number[] {
  const chosen = (setups: Map<number, number>): number | undefined =>
    [...setups].find(([, column]) => values[column] > 0.5)?.[0];
  const [first, last] = [chosen(start)!, chosen(end)];
  const rank = ({ from, to }: (typeof arcs)[number]): number =>
    from === CLEAN ? 0 : to === last ? 3 : to === first ? 2 : 1;
  const taken = arcs.filter(({ column }) => values[column] > 0.5).sort((a, b) => rank(a) - rank(b));
  return [first, ...taken.map((arc) => arc.to)];
}
