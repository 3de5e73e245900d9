import { range } from "../../numbers.ts";
import type { ScheduledLot } from "../../plan/schedule.ts";
import type { Plant, PlantMachine } from "../../problem/plant.ts";
import { lotsToHold } from "./repeats.ts";

/** Less than this beyond the minimum lots is solver noise. */
const NOISE = 1e-10;

/** Where runs cross periods: what the run under way still lacks of its minimum, as a period starts and as it ends. */
export interface Owed {
  before: number;
  after: number;
}

/**
 * The quantities of a period's visits to routes, given in running order with the setup that the period starts with.
 * Each new visit gets its minimum, and a route's last visit gets the rest of `totalOf(route)`, unless an earlier one has
 * room for it within its largest lot. So a visit that only continues the setup is mostly left empty where the route
 * comes again, and can be dropped.
 */
export function splitIntoLots(
  { routes }: PlantMachine,
  opening: number,
  sequence: readonly number[],
  totalOf: (route: number) => number,
  owed?: Owed,
): number[] {
  const quantities = sequence.map((route, k) =>
    route === (sequence[k - 1] ?? opening) ? 0 : routes[route].minLot,
  );
  if (owed && sequence.length > 0) {
    if (sequence[0] === opening) quantities[0] = owed.before;
    quantities[sequence.length - 1] = Math.max(0, quantities.at(-1)! - owed.after);
  }
  const least = new Map<number, number>();
  sequence.forEach((route, k) => least.set(route, (least.get(route) ?? 0) + quantities[k]));
  for (const [route, taken] of least) {
    const { maxLot } = routes[route];
    let rest = totalOf(route) - taken;
    for (let k = sequence.length - 1; k >= 0 && rest > NOISE; k--) {
      if (sequence[k] !== route) continue;
      const more = Math.min(rest, maxLot * lotsToHold(quantities[k], maxLot) - quantities[k]);
      quantities[k] += more;
      rest -= more;
    }
    if (rest > NOISE) quantities[sequence.lastIndexOf(route)] += rest;
  }
  return quantities;
}

/** One machine's period as the searches and models hold it: by visits to routes, and totals. */
export interface Visits {
  machine: number;
  period: number;
  opening: number;
  sequence: readonly number[];
  totalOf(route: number): number;
  /** By route, the twins that are made with it, where they are not visited by themselves. */
  followersOf?: readonly (readonly number[])[];
  owed?: Owed;
  /** Whether a first visit that only keeps the setup has been paid for, and so is listed even when empty. */
  paysToStay?: boolean;
}

function inWholeBatches(
  { products }: Plant,
  { routes }: PlantMachine,
  { opening, sequence, owed }: Visits,
): Owed | undefined {
  const down = (amount: number, route: number | undefined): number => {
    const batchSize = products[routes[route ?? -1]?.product]?.batchSize;
    return batchSize ? batchSize * Math.floor(amount / batchSize + 1e-6) : amount;
  };
  return owed && { before: down(owed.before, opening), after: down(owed.after, sequence.at(-1)) };
}

/**
 * The lots that a plan lists for these visits: none over its route's largest, and twins beside the one that stands for
 * them. A first visit that only keeps the setup is left out, unless the machine must start.
 */
export function listLots(plant: Plant, visits: Visits): ScheduledLot[] {
  const { machine: index, period, opening, sequence, totalOf, followersOf } = visits;
  const machine = plant.machines[index];
  const quantities = splitIntoLots(
    machine,
    opening,
    sequence,
    totalOf,
    inWholeBatches(plant, machine, visits),
  );
  const lotOf = (route: number, quantity: number): ScheduledLot => ({
    machine: index,
    period,
    product: machine.routes[route].product,
    quantity,
  });
  const mustStay = visits.paysToStay || (machine.mustStart && period === 0 && sequence.length === 1);
  return sequence.flatMap((route, k) => {
    const followers = sequence.lastIndexOf(route) === k ? (followersOf?.[route] ?? []) : [];
    const twins = followers
      .map((twin) => lotOf(twin, totalOf(twin)))
      .filter((lot) => lot.quantity > 10 * NOISE);
    const onlyKeepsSetup = k === 0 && route === opening && !mustStay;
    if (quantities[k] <= 10 * NOISE && (onlyKeepsSetup || twins.length > 0)) return twins;
    const { maxLot } = machine.routes[route];
    const full = range(maxLot > 0 ? lotsToHold(quantities[k], maxLot) - 1 : 0).map(() =>
      lotOf(route, maxLot),
    );
    return [...full, lotOf(route, quantities[k] - (full.length && full.length * maxLot)), ...twins];
  });
}
