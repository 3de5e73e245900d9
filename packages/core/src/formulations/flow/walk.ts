import { sum } from "../../numbers.ts";
import type { Schedule, ScheduledLot } from "../../plan/schedule.ts";
import { CLEAN, type Plant, type PlantMachine } from "../../problem/plant.ts";
import { splitIntoLots } from "../parts/split-into-lots.ts";
import { routesInAnyOrder } from "./any-order.ts";
import type { FlowChoice, PeriodFlow } from "./flow-columns.ts";
import { ANY } from "./period-graph.ts";

/** Less than this is solver noise, not a lot. */
const NOISE = 1e-9;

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

/** Drops visits beyond the limits of the graph's nodes, which does not add to the cost: see `nodeOf`. */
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
export function encodeWalk(flow: PeriodFlow, walk: Walk, values: Float64Array): boolean {
  // With no end to choose, a return to the first setup is of no use either.
  const visits = flow.end.size > 0 ? walk.routes : [...new Set(walk.routes)];
  const routes = withinLimits(flow.choices, visits);
  const newLots = routes.slice(1);
  for (const [route, column] of flow.start) values[column] = Number(route === routes[0]);
  for (const [route, column] of flow.end) values[column] = Number(route === routes.at(-1));
  const hasCleanArcs = flow.arcs.some((arc) => arc.from === CLEAN);
  const origins = routes.map((route) =>
    flow.graph.isUnordered && !(route === CLEAN && hasCleanArcs) ? ANY : route,
  );
  for (const { from, to, column } of flow.arcs)
    values[column] = newLots.filter((route, k) => route === to && origins[k] === from).length;
  for (const { route, place, quantity, setup, continued } of flow.choices) {
    const lots = walk.lots.filter((lot) => lot.product === place.product);
    values[quantity.column] = Math.min(quantity.most, sum(lots.map((lot) => lot.quantity))) / quantity.unit;
    values[setup] = Number(routes.includes(route));
    if (continued !== undefined) values[continued] = Number(lots.length > 0 && !newLots.includes(route));
  }
  return sum(flow.arcs.map(({ column }) => values[column])) === newLots.length;
}

/** The routes in an order that uses each arc as often as `values` says (Hierholzer's algorithm). */
function followArcs({ start, arcs }: PeriodFlow, values: ArrayLike<number>): number[] {
  const unused = arcs.flatMap((arc) => Array.from({ length: Math.round(values[arc.column]) }, () => arc));
  const trail = [[...start].find(([, column]) => values[column] > 0.5)![0]];
  const routes: number[] = [];
  while (trail.length > 0) {
    const next = unused.findIndex((arc) => arc.from === trail.at(-1));
    if (next < 0) routes.unshift(trail.pop()!);
    else trail.push(unused.splice(next, 1)[0].to);
  }
  return routes;
}

/** The lots of a period. */
export function decodeWalk(
  machine: PlantMachine,
  flow: PeriodFlow,
  values: ArrayLike<number>,
): ScheduledLot[] {
  const routes = flow.graph.isUnordered ? routesInAnyOrder(flow, values) : followArcs(flow, values);
  const [first, ...newLots] = routes;
  const choiceOf = new Map(flow.choices.map((choice) => [choice.route, choice]));
  const carried = choiceOf.get(first);
  const mayContinue = carried && (carried.continued === undefined || values[carried.continued] > 0.5);
  const sequence = mayContinue ? [first, ...newLots] : newLots;
  const quantities = splitIntoLots(machine, first, sequence, (route) => {
    const { quantity } = choiceOf.get(route)!;
    return values[quantity.column] * quantity.unit;
  });
  const lots = sequence.map((route, k) => ({ ...choiceOf.get(route)!.place, quantity: quantities[k] }));
  const mustContinue = machine.mustStart && flow.graph.period === 0 && newLots.length === 0;
  return mayContinue && !mustContinue && quantities[0] <= NOISE ? lots.slice(1) : lots;
}
