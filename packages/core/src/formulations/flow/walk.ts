import { sum } from "../../numbers.ts";
import type { Schedule, ScheduledLot } from "../../plan/schedule.ts";
import { CLEAN, type Plant } from "../../problem/plant.ts";
import { listLots } from "../parts/split-into-lots.ts";
import { twinsOf } from "../parts/twins.ts";
import { routesInAnyOrder } from "./any-order.ts";
import { choicesOf, type FlowChoice, type PeriodFlow } from "./flow-columns.ts";
import { AHEAD, ANY } from "./period-graph.ts";

/** What a machine does in a period. */
export interface Walk {
  /** The setup it starts with (perhaps `CLEAN`), then the route of each new lot. */
  routes: number[];
  lots: ScheduledLot[];
}

/** A schedule as `[machine][period]`. */
export function walksOf(plant: Plant, schedule: Schedule): Walk[][] {
  const walks = plant.machines.map(() => plant.periodIds.map((): Walk => ({ routes: [], lots: [] })));
  for (const lot of schedule.lots) walks[lot.machine][lot.period].lots.push(lot);
  plant.machines.forEach(({ initialRoute, carryover, routeOf }, machine) => {
    let setup = initialRoute;
    for (const walk of walks[machine]) {
      walk.routes = withoutStays([setup, ...walk.lots.map((lot) => routeOf[lot.product])]);
      setup = carryover ? walk.routes.at(-1)! : CLEAN;
    }
  });
  return walks;
}

function withoutStays(routes: number[]): number[] {
  return routes.filter((route, k) => k === 0 || route !== routes[k - 1]);
}

/** Drops visits beyond the limits of the graph's nodes, which does not add to the cost: see `mostEntries`. */
function withinLimits(choices: FlowChoice[], routes: number[]): number[] {
  const times = (route: number, among: number[]): number => among.filter((other) => other === route).length;
  const excess = choices.find(
    ({ route, mostEntries, mostExits }) =>
      times(route, routes.slice(1)) > mostEntries || times(route, routes.slice(0, -1)) > mostExits,
  );
  const visit = excess ? routes.indexOf(excess.route, 1) : -1;
  return visit < 0 ? routes : withinLimits(choices, withoutStays(routes.toSpliced(visit, 1)));
}

/** Writes a walk into `values`. False if the graph does not hold it. */
export function encodeWalk(plant: Plant, flow: PeriodFlow, walk: Walk, values: Float64Array): boolean {
  const machine = plant.machines[flow.graph.machine];
  const nodeOf = (route: number): number =>
    flow.graph.joinsTwins ? (twinsOf(machine).leaderOf[route] ?? route) : route;
  const nodes = withoutStays(walk.routes.map(nodeOf));
  // With no end to choose, a return to the first setup is of no use either.
  const routes = withinLimits(flow.choices, flow.end.size > 0 ? nodes : [...new Set(nodes)]);
  const newLots = routes.slice(1);
  const listed = walk.lots.map((lot) => nodeOf(machine.routeOf[lot.product]));
  const continues = listed[0] === routes[0];
  const crossing = continues
    ? undefined
    : flow.arcs.find(({ origin, to }) => origin === routes[0] && to === routes[1]);
  const touched = crossing ? newLots : routes;
  for (const [route, column] of flow.start) values[column] = Number(!crossing && route === routes[0]);
  for (const [route, column] of flow.end) values[column] = Number(route === routes.at(-1));
  const hasCleanArcs = flow.arcs.some((arc) => arc.from === CLEAN);
  const origins = routes.map((route) =>
    flow.graph.isUnordered && !(route === CLEAN && hasCleanArcs) ? ANY : route,
  );
  if (crossing) origins[0] = AHEAD;
  for (const arc of flow.arcs) {
    const count = newLots.filter((route, k) => route === arc.to && origins[k] === arc.from).length;
    values[arc.column] = arc.from === AHEAD ? Number(arc === crossing) : count;
  }
  for (const { place, quantity } of choicesOf(flow)) {
    const total = sum(walk.lots.map((lot) => (lot.product === place.product ? lot.quantity : 0)));
    values[quantity.column] = Math.min(quantity.most, total) / quantity.unit;
  }
  for (const { route, setup, continued, repeats } of flow.choices) {
    const [lots, entries] = [listed, newLots].map((among) => among.filter((other) => other === route).length);
    const goesOn =
      machine.spans || repeats !== undefined ? continues && route === routes[0] : lots > 0 && entries === 0;
    values[setup] = Number(touched.includes(route));
    if (continued !== undefined) values[continued] = Number(goesOn);
    if (repeats !== undefined) values[repeats] = Math.max(0, lots - entries - Number(goesOn));
  }
  return sum(flow.arcs.map(({ column }) => values[column])) === newLots.length;
}

/** The routes in an order that uses each arc as often as `values` says (Hierholzer's algorithm). */
function followArcs({ start, arcs }: PeriodFlow, values: ArrayLike<number>): number[] {
  const unused = arcs.flatMap((arc) => Array.from({ length: Math.round(values[arc.column]) }, () => arc));
  const crossing = unused.find(({ from }) => from === AHEAD);
  const trail = crossing ? [AHEAD] : [[...start].find(([, column]) => values[column] > 0.5)![0]];
  const routes: number[] = [];
  while (trail.length > 0) {
    const next = unused.findIndex((arc) => arc.from === trail.at(-1));
    if (next < 0) routes.unshift(trail.pop()!);
    else trail.push(unused.splice(next, 1)[0].to);
  }
  return crossing ? routes.with(0, crossing.origin!) : routes;
}

/** The lots of a period. */
export function decodeWalk(plant: Plant, flow: PeriodFlow, values: ArrayLike<number>): ScheduledLot[] {
  const { machine, period, isUnordered, joinsTwins } = flow.graph;
  const { routeOf } = plant.machines[machine];
  const routes = isUnordered ? routesInAnyOrder(flow, values) : followArcs(flow, values);
  const [opening, ...newLots] = routes;
  const choiceOf = new Map(choicesOf(flow).map((choice) => [routeOf[choice.place.product], choice]));
  const carried = choiceOf.get(opening);
  const mayContinue = carried && (carried.continued === undefined || values[carried.continued] > 0.5);
  const owed = (columns: Map<number, number>, route: number): number =>
    Math.max(0, values[columns.get(route) ?? -1] ?? 0);
  return listLots(plant, {
    machine,
    period,
    opening,
    sequence: mayContinue ? routes : newLots,
    totalOf(route) {
      const { quantity } = choiceOf.get(route)!;
      return values[quantity.column] * quantity.unit;
    },
    followersOf: joinsTwins ? twinsOf(plant.machines[machine]).followersOf : undefined,
    owed: flow.span && {
      before: owed(flow.span.owedBefore, opening),
      after: owed(flow.span.owedAfter, routes.at(-1)!),
    },
  });
}
