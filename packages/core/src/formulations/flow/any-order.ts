import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import { onceFor } from "../../problem/once-for.ts";
import { CLEAN, type PlantMachine } from "../../problem/plant.ts";
import { twinsOf } from "../parts/twins.ts";
import type { PeriodFlow } from "./flow-columns.ts";
import { ANY, originOf, type PeriodGraph } from "./period-graph.ts";

/** With fewer routes, arcs are about as few, and tighter. */
const LEAST_ROUTES = 5;

interface Changeovers {
  /** Whether the order of a period's lots is of no account, and a model is better without it. */
  areUnordered: boolean;
  /** Whether a start-up is the same as any other changeover into its product. */
  includeStartUps: boolean;
}

const changeoversOn = onceFor((machine: PlantMachine): Changeovers => {
  const { leaderOf } = twinsOf(machine);
  const leaders = [...new Set(leaderOf)];
  const tables = [
    [machine.changeoverCost, machine.startUpCost],
    [machine.changeoverTime, machine.startUpTime],
  ] as const;
  const entries = tables.map(([table, startUp]) =>
    startUp.map((own, to) => table[originOf(machine, { from: ANY, to })]?.[to] ?? own),
  );
  const all = (holds: (entry: number, startUp: number, others: number[]) => boolean): boolean =>
    tables.every(([table, startUp], k) =>
      leaders.every((to) =>
        holds(
          entries[k][to],
          startUp[to],
          leaders.filter((from) => from !== to).map((from) => table[from][to]),
        ),
      ),
    );
  const dependOnProductOnly = all(
    (entry, startUp, others) =>
      startUp <= entry && entry < Infinity && others.every((other) => other === entry),
  );
  const includeStartUps = dependOnProductOnly && all((entry, startUp) => entry === startUp);
  const isTextbook = includeStartUps && (!machine.carryover || all((entry) => entry === 0));
  return {
    areUnordered: !machine.spans && dependOnProductOnly && (isTextbook || leaders.length >= LEAST_ROUTES),
    includeStartUps,
  };
});

export function runsInAnyOrder(machine: PlantMachine): boolean {
  return changeoversOn(machine).areUnordered;
}

/**
 * Where the order of lots is of no account, the same graph with one arc into each route, from `ANY`, and one from
 * `CLEAN` if that is cheaper. Without carry-over it has no ends either. Otherwise, the graph as it is.
 */
export function withoutOrder(machine: PlantMachine, graph: PeriodGraph): PeriodGraph {
  // Twins that have nodes of their own change between each other for less than from the rest.
  const { areAny, leaderOf } = twinsOf(machine);
  const partsTwins =
    areAny &&
    !graph.joinsTwins &&
    (new Set(leaderOf).size > 1 || machine.startUpCost[0] + machine.startUpTime[0] > 0);
  if (!runsInAnyOrder(machine) || partsTwins) return graph;
  const { includeStartUps } = changeoversOn(machine);
  const entered = (isClean: boolean): number[] => [
    ...new Set(
      graph.arcs.filter(({ from }) => includeStartUps || (from === CLEAN) === isClean).map((arc) => arc.to),
    ),
  ];
  return {
    ...graph,
    isUnordered: true,
    ends: machine.carryover ? graph.ends : [],
    nodes: graph.nodes.map((node) => ({ ...node, mostEntries: 1, mostExits: 1 })),
    arcs: [
      ...entered(false).map((to) => ({ from: ANY, to })),
      ...(includeStartUps ? [] : entered(true).map((to) => ({ from: CLEAN, to }))),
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
