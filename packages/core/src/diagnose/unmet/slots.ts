import { exceeds, type Load } from "../../check/assessment.ts";
import { changeoverLookups } from "../../check/changeover-rules.ts";
import { sum } from "../../numbers.ts";
import { onceFor } from "../../problem/once-for.ts";
import { type Lot, type Machine, valueAt } from "../../problem/problem.ts";
import type { Maker, PlanFacts } from "./plan-facts.ts";

/** The time of a machine or of a resource. */
export interface Limit {
  kind: "machine" | "resource";
  index: number;
}

/** A place in a plan for more of a product: in one of its lots, or as a lot before `position`. */
export interface Slot {
  maker: Maker;
  period: number;
  position: number;
  joins: boolean;
  /** What is wanted, raised to whole batches and to the minimum of a new lot. */
  quantity: number;
  /** The most that fits there within every limit. */
  room: number;
  /** The limits that `quantity` would pass, and by how much in all. */
  passes: Limit[];
  overflow: number;
}

type Place = Pick<Slot, "position" | "joins"> & { changeover: number; isNew: boolean };

export const timeUsed = ({ production, setup, changeover }: Load): number => production + setup + changeover;

export const timeLimit = ({ capacity, overtime }: Machine, period: number): number =>
  valueAt(capacity, period) + valueAt(overtime?.limit, period);

export function batchOf({ problem }: PlanFacts, product: number): number {
  return problem.products[product].batchSize ?? (problem.wholeUnits ? 1 : 0);
}

/** By period, the product of the machine's latest lot so far. */
const lastProducts = onceFor((lots: Lot[][]): (string | undefined)[] => {
  let last: string | undefined;
  return lots.map((cell) => (last = cell.at(-1)?.product ?? last));
});

function setupBefore(machine: Machine, lots: Lot[][], period: number): string | undefined {
  if (machine.carryover === false && period > 0) return undefined;
  return lastProducts(lots)[period - 1] ?? machine.initialProduct;
}

/** The place among a period's lots that adds least changeover time to that period. */
function bestPlace({ problem }: PlanFacts, maker: Maker, lots: Lot[][], period: number): Place | undefined {
  const [machine, { product }, cell] = [problem.machines[maker.machine], maker.route, lots[period]];
  const own = cell.findLastIndex((lot) => lot.product === product);
  if (own >= 0) return { position: own, joins: true, changeover: 0, isNew: false };
  if (cell.length >= (machine.maxLotsPerPeriod ?? Infinity)) return undefined;
  const lookUp = changeoverLookups(problem).get(machine)!;
  const time = (from: string | undefined, to: string | undefined): number =>
    to === undefined || from === to ? 0 : (lookUp(from ?? null, to)?.time ?? Infinity);
  let best: Place | undefined;
  for (let position = cell.length; position >= 0; position--) {
    const before = position > 0 ? cell[position - 1].product : setupBefore(machine, lots, period);
    const after = cell[position]?.product;
    const changeover = Math.max(0, time(before, product) + time(product, after) - time(before, after));
    if (changeover < (best?.changeover ?? Infinity) || before === product)
      best = { position, joins: false, changeover, isNew: before !== product };
  }
  return best;
}

/** Estimates, from the plan's loads, what `wanted` more of a product takes of a machine's period. */
export function slotIn(
  facts: PlanFacts,
  maker: Maker,
  lots: Lot[][],
  period: number,
  wanted: number,
): Slot | undefined {
  const { problem, assessment } = facts;
  const [m, machine] = [maker.machine, problem.machines[maker.machine]];
  const { product, unitTime = 0, setupTime = 0, minLot = 0, maxLot = Infinity } = maker.route;
  const place = bestPlace(facts, maker, lots, period);
  if (!place) return undefined;
  const batch = batchOf(facts, facts.productOf.get(product)!);
  const inBatches = (amount: number): number => (batch ? batch * Math.ceil(amount / batch - 1e-9) : amount);
  const smallest = place.isNew ? minLot : 0;
  const quantity = inBatches(Math.max(wanted, smallest));
  const joinsFullLot = place.joins && !exceeds(maxLot, lots[period][place.position].quantity);
  const setup = place.joins && !joinsFullLot ? 0 : setupTime;
  const mayBeginEarlier = machine.spanPeriods && place.position === 0 && period > 0;
  const claims = [
    {
      limit: { kind: "machine", index: m } as Limit,
      used: timeUsed(assessment.load[m][period]) + setup + (mayBeginEarlier ? 0 : place.changeover),
      most: timeLimit(machine, period),
      rate: unitTime,
    },
    ...facts.uses[m].map(({ resource, changeover, production }) => ({
      limit: { kind: "resource", index: resource } as Limit,
      used: assessment.resourceLoad[resource][period] + changeover * (setup + place.changeover),
      most: valueAt(problem.resources![resource].capacity, period),
      rate: production * unitTime,
    })),
  ];
  const passed = claims.filter(({ used, most, rate }) => exceeds(used + rate * quantity, most));
  const fitting = Math.min(quantity, ...passed.map(({ used, most, rate }) => (most - used) / rate));
  return {
    ...place,
    maker,
    period,
    quantity,
    room: fitting >= inBatches(machine.spanPeriods ? 0 : smallest) && fitting >= batch ? fitting : 0,
    passes: passed.map(({ limit }) => limit),
    overflow: sum(passed.map(({ used, most, rate }) => used + rate * quantity - most)),
  };
}
