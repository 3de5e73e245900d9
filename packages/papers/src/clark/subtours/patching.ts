import { CLEAN, type Plant, type PlantMachine, type ScheduledLot } from "@lotsmith/core";
import type { Routing } from "../atsp/routing.ts";
import { changeoverEffort, type Effort } from "../../shared/sequences/changeover-effort.ts";

/** Closes a period's sequence into a tour: it stands for both the setup before and the lot after. */
const ENDS = -2;

/** Routes in a closed round. */
type Tour = number[];

/** Karp's patch: takes one arc out of each tour and crosses them over, where that adds least. */
function joinTours(first: Tour, second: Tour, effort: Effort): Tour {
  let best = { added: Infinity, i: 0, j: 0 };
  first.forEach((a, i) => {
    const b = first[(i + 1) % first.length];
    second.forEach((c, j) => {
      const d = second[(j + 1) % second.length];
      const added = effort(a, d) + effort(c, b) - effort(a, b) - effort(c, d);
      if (added < best.added) best = { added, i, j };
    });
  });
  const [i, j] = [best.i + 1, best.j + 1];
  return [...first.slice(0, i), ...second.slice(j), ...second.slice(0, j), ...first.slice(i)];
}

/** Joins the two tours with most products, again and again, until one is left. */
function joinLargestFirst(tours: Tour[], effort: Effort): Tour {
  return tours
    .toSorted((a, b) => b.length - a.length)
    .reduce((joined, tour) => joinTours(joined, tour, effort));
}

/** One period's lots in one sequence, from the setup `before` towards the route `after`, if there is one. */
function patchPeriod(
  { routeOf }: PlantMachine,
  { sequence, subtours }: Routing,
  effort: Effort,
  { before, after }: { before: number; after: number | undefined },
): ScheduledLot[] {
  if (subtours.length === 0) return sequence;
  const routeOfLot = ({ product }: ScheduledLot): number => routeOf[product];
  // A lot that continues the setup stays first, where it needs no changeover and has no minimum.
  const continued = sequence.slice(0, 1).filter((lot) => routeOfLot(lot) === before);
  const movable = [sequence.slice(continued.length), ...subtours];
  const tours = movable.map((lots) => lots.map(routeOfLot));
  tours[0].unshift(ENDS);
  const tour = joinLargestFirst(tours, (from, to) => {
    const next = to === ENDS ? after : to;
    return next === undefined ? 0 : effort(from === ENDS ? before : from, next);
  });
  const cut = tour.indexOf(ENDS);
  const lotOn = new Map(movable.flat().map((lot) => [routeOfLot(lot), lot]));
  return [...continued, ...[...tour.slice(cut + 1), ...tour.slice(0, cut)].map((route) => lotOn.get(route)!)];
}

/** The lots of a solution with its subtours patched in. They may no longer fit their periods. */
export function patchSubtours(plant: Plant, routings: Routing[]): ScheduledLot[] {
  return plant.machines.flatMap((machine, m) => {
    const { routeOf, carryover } = machine;
    const effort = changeoverEffort(machine);
    const own = routings.filter((routing) => routing.machine === m);
    let before = machine.initialRoute;
    return own.flatMap((routing, period) => {
      const next = own.slice(period + 1).find(({ sequence }) => sequence.length > 0)?.sequence[0];
      const after = carryover && next ? routeOf[next.product] : undefined;
      const lots = patchPeriod(machine, routing, effort, { before, after });
      if (lots.length > 0) before = routeOf[lots[lots.length - 1].product];
      if (!carryover) before = CLEAN;
      return lots;
    });
  });
}
