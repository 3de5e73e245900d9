import { type Machine, periodIds, type Problem, type Route, sum, valueAt } from "@lotsmith/core";

/** A lot, and any that follow it with the same product. */
export interface Visit {
  route: Route;
  /** False where it continues the setup that the period began with. */
  isNew: boolean;
}

/** The setups that a machine goes through in one period. */
export interface Walk {
  visits: Visit[];
  end: string | undefined;
  /** Of its changeovers, and of the setups on routes with no largest lot: elsewhere sizing counts the lots. */
  time: number;
  cost: number;
  /** How much of `time` may be spent in earlier periods. */
  movable: number;
  /** Changeover time from before the horizon, which only resources count. */
  doneBefore: number;
}

/** A machine as a period begins. */
export interface Start {
  setup: string | undefined;
  begun?: Machine["initialChangeover"];
}

export const hasLargestLot = (route: Route): boolean => route.maxLot !== undefined;

export function openRoutes(problem: Problem, machine: Machine, period: number): Route[] {
  const periods = periodIds(problem);
  return machine.products.filter(
    ({ from = periods[0], to = periods.at(-1)!, retired }) =>
      !retired && periods.indexOf(from) <= period && period <= periods.indexOf(to),
  );
}

type Terms = { time?: number; cost?: number };

function changeover(machine: Machine, from: string | undefined, to: string): Terms | undefined {
  if (from === to) return {};
  const listed = machine.changeovers?.find((rule) => rule.from === (from ?? null) && rule.to === to);
  const rule = listed ?? (from === undefined ? undefined : machine.defaultChangeover) ?? {};
  return rule === "forbidden" || ("forbidden" in rule && rule.forbidden) ? undefined : rule;
}

function extended(machine: Machine, { begun }: Start, walk: Walk, route: Route): Walk[] {
  const { product, setupTime = 0, setupCost = 0 } = route;
  const isFirst = walk.visits.length === 0;
  const rule = changeover(machine, walk.end, product);
  if (!rule || (isFirst ? begun && begun.to !== product : walk.end === product)) return [];
  const { time = 0, cost = 0 } = rule;
  const done = isFirst ? Math.min(time, begun?.done ?? 0) : 0;
  return [
    {
      visits: [...walk.visits, { route, isNew: walk.end !== product }],
      end: product,
      time: walk.time + time - done + (hasLargestLot(route) ? 0 : setupTime),
      cost: walk.cost + cost + (hasLargestLot(route) ? 0 : setupCost),
      movable: isFirst && machine.spanPeriods ? time - done : walk.movable,
      doneBefore: walk.doneBefore + done,
    },
  ];
}

/** Walks of one kind make the same products and meet the periods on either side in the same way. */
function kindOf(machine: Machine, { visits, end }: Walk): string {
  const products = [...new Set(visits.map(({ route }) => route.product))].sort();
  return JSON.stringify([end, products, machine.spanPeriods && visits[0]?.isNew]);
}

/** A walk with no more of any of these than another of its kind allows all that the other does, for no more. */
function burdensOf(machine: Machine, { visits, time, cost, movable }: Walk): number[] {
  const count = (test: (visit: Visit) => boolean) => visits.filter(test).length;
  return [
    time,
    time - movable,
    cost,
    count(({ route }) => !hasLargestLot(route)),
    ...machine.products.flatMap((each) => [
      count(({ route, isNew }) => route === each && isNew) * (each.minLot ?? 0),
      count(({ route }) => route === each && hasLargestLot(route)),
    ]),
  ];
}

/** Every walk that no earlier one is as good as. Loops only add to the burdens, so the search ends. */
export function walksFrom(problem: Problem, machine: Machine, period: number, start: Start): Walk[] {
  const available = valueAt(machine.capacity, period) + valueAt(machine.overtime?.limit, period);
  const routes = openRoutes(problem, machine, period);
  const found: Walk[] = [{ visits: [], end: start.setup, time: 0, cost: 0, movable: 0, doneBefore: 0 }];
  const burdensByKind = new Map<string, number[][]>();
  for (const walk of found) {
    if (walk.visits.length >= (machine.maxLotsPerPeriod ?? Infinity)) continue;
    for (const longer of routes.flatMap((route) => extended(machine, start, walk, route))) {
      const [kind, burdens] = [kindOf(machine, longer), burdensOf(machine, longer)];
      const rivals = burdensByKind.get(kind) ?? [];
      if (longer.time - longer.movable > available) continue;
      if (rivals.some((rival) => rival.every((burden, k) => burden <= burdens[k]))) continue;
      burdensByKind.set(kind, [...rivals, burdens]);
      found.push(longer);
    }
  }
  return machine.mustStart && period === 0 ? found.slice(1) : found;
}

/** What a walk costs whatever its quantities. */
export function leastCostOf({ cost, visits }: Walk): number {
  return cost + sum(visits.map(({ route }) => (hasLargestLot(route) ? (route.setupCost ?? 0) : 0)));
}
