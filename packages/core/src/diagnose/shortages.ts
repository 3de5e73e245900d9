import { exceeds } from "../check/assessment.ts";
import { timeAvailable } from "../formulations/parts/machine-time.ts";
import { range, sum } from "../numbers.ts";
import { billOf } from "../problem/bill-of-materials.ts";
import { type Support, supports, usesFeature } from "../problem/features.ts";
import type { Plant, PlantResource } from "../problem/plant.ts";
import { counted, formatNumber } from "../text.ts";
import {
  leastNeeds,
  linesByProduct,
  type Need,
  type OrderLine,
  routesOf,
  runningTotal,
} from "./least-needs.ts";
import { listed } from "./wording.ts";

/** Groups of machines are compared with every product, so their number is held down. */
const MOST_GROUPS = 200;

const COUNTING: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "modelled",
  "several machines": "relaxed",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "modelled",
  "an initial product": "relaxed",
  "machines without carry-over": "relaxed",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  components: "relaxed",
  "lead times": "modelled",
  receipts: "modelled",
  "a largest stock": "relaxed",
  "lost sales": "relaxed",
  "a largest lot": "relaxed",
  "routes for some periods only": "relaxed",
  "start-ups from clean": "relaxed",
  "runs across periods": "relaxed",
  "shared resources": "relaxed",
};

/** What must be in stock before any of it can be made. */
function unsupplied({ products, periodIds }: Plant, needs: Need[]): string[] {
  const { usedIn } = billOf(products);
  return products.flatMap(({ id, machines }, p) => {
    const { inStock, firstArrival } = needs[p];
    const t = inStock.findIndex((units) => units > 0);
    if (t < 0 || t >= firstArrival) return [];
    const last = Math.min(firstArrival, periodIds.length) - 1;
    const parents = usedIn[p].filter(({ product }) => needs[product].made[t] > 0);
    const purpose = parents.length
      ? ` for what must be on time of ${listed(parents.map(({ product }) => products[product].id))}`
      : "";
    const inAll =
      inStock[last] > inStock[t]
        ? `, and ${formatNumber(inStock[last])} by period ${periodIds[inStock.indexOf(inStock[last])]}`
        : "";
    const cause =
      machines.length === 0
        ? `No machine makes ${id}`
        : firstArrival < periodIds.length
          ? `No ${id} that is made can be in stock before period ${periodIds[firstArrival]}`
          : `No ${id} that is made can be in stock by the last period`;
    return `${cause}, and its stock is ${formatNumber(inStock[t])} short by period ${periodIds[t]}${purpose}${inAll}.`;
  });
}

/** The least machine time for some units, leaving out changeovers. In discrete time it is in periods. */
function leastTime(plant: Plant, product: number): (units: number) => number {
  const routes = routesOf(plant, product);
  if (!plant.discrete) {
    const unitTime = Math.min(...routes.map((route) => route.unitTime));
    return (units) => units * unitTime;
  }
  const largest = Math.max(...routes.map((route) => Math.max(...route.perPeriod)));
  return (units) => (largest > 0 ? Math.max(0, Math.ceil((units / largest) * (1 - 1e-6))) : 0);
}

/** Each set of machines that some product is confined to, smallest first, and then the whole plant. */
function machineGroups({ products, machines }: Plant): number[][] {
  const groups = new Map(products.map((product) => [product.machines.join(), product.machines]));
  const confined = [...groups.values()].filter(({ length }) => length > 0 && length < machines.length);
  return [...confined.sort((a, b) => a.length - b.length).slice(0, MOST_GROUPS), range(machines.length)];
}

/** `work` is by product and `time` by period. The sentence begins with `who`, and is of the period that is shortest. */
function shortageOf(
  plant: Plant,
  who: string,
  work: [number, Float64Array][],
  time: number[],
): string | undefined {
  const available = runningTotal(time);
  const needed = new Float64Array(plant.periods);
  for (const [, totals] of work) for (let t = 0; t < totals.length; t++) needed[t] += totals[t];
  const short = range(plant.periods).filter((t) => exceeds(needed[t], available[t]));
  if (short.length === 0) return undefined;
  const t = short.reduce((a, b) => (needed[b] - available[b] > needed[a] - available[a] + 1e-9 ? b : a));
  const amount = counted(needed[t] - available[t], plant.discrete ? "period" : "time unit");
  const what = listed(work.filter(([, totals]) => totals[t] > 0).map(([p]) => plant.products[p].id));
  return (
    `${who} at least ${amount} short by period ${plant.periodIds[t]}: ` +
    `what must be on time of ${what} takes ${formatNumber(needed[t])} before any changeover, ` +
    `against ${formatNumber(available[t])} available.`
  );
}

function groupShortage(plant: Plant, group: number[], work: [number, Float64Array][]): string | undefined {
  const members = new Set(group);
  const confined = work.filter(([p]) => plant.products[p].machines.every((m) => members.has(m)));
  const time = range(plant.periods).map((t) =>
    sum(group.map((m) => (plant.discrete ? 1 : timeAvailable(plant.machines[m], t)))),
  );
  const names = listed(group.map((m) => plant.machines[m].id));
  return shortageOf(
    plant,
    group.length > 1 ? `Machines ${names} are together` : `Machine ${names} is`,
    confined,
    time,
  );
}

/** Counts production alone, on whichever machine takes least of the resource. */
function resourceShortage(plant: Plant, { id, capacity, uses }: PlantResource, needs: Need[]): string[] {
  const taken = new Map(uses.map(({ machine, production }) => [machine, production]));
  const work = plant.products.flatMap(({ machines }, p): [number, Float64Array][] => {
    if (machines.length === 0 || !machines.every((m) => taken.get(m))) return [];
    const rate = Math.min(...routesOf(plant, p).map(({ unitTime }, k) => unitTime * taken.get(machines[k])!));
    return [[p, needs[p].made.map((units) => units * rate)]];
  });
  return [shortageOf(plant, `Resource ${id} is`, work, capacity) ?? []].flat();
}

function timeShortages(plant: Plant, needs: Need[]): string[] {
  const work = needs.flatMap(({ made: units }, p): [number, Float64Array][] =>
    plant.products[p].machines.length > 0 && units.some(Boolean) ? [[p, units.map(leastTime(plant, p))]] : [],
  );
  if (work.length === 0) return [];
  const reported = new Set<number>();
  return machineGroups(plant).flatMap((group) => {
    // A group that holds a machine already named would mostly repeat that machine's shortage.
    const shortage = group.some((m) => reported.has(m)) ? undefined : groupShortage(plant, group, work);
    if (shortage) group.forEach((m) => reported.add(m));
    return shortage ?? [];
  });
}

/** The least stock in a period, of a product that nothing is made from: any amount of a component may be used up. */
function leastStock(plant: Plant, lines: OrderLine[][], p: number): (t: number) => number {
  const { demand, initialNet } = plant.products[p];
  if (billOf(plant.products).usedIn[p].length > 0) return () => 0;
  const due = runningTotal(demand);
  return (t) => {
    const ordered = sum(lines[p].map(({ first, quantity }) => (first <= t ? quantity : 0)));
    const left = initialNet - due[t] - ordered;
    return left > 1e-6 * (Math.abs(initialNet) + Math.abs(due[t])) ? left : 0;
  };
}

const stockOrigin = (plant: Plant): string =>
  usesFeature(plant, "receipts") ? "the initial stock and receipts" : "the initial stock";

function warehouseShortage(plant: Plant, lines: OrderLine[][]): string[] {
  if (plant.warehouseCapacity[0] === Infinity) return [];
  const stocks = plant.products.map((_, p) => leastStock(plant, lines, p));
  for (const [t, room] of plant.warehouseCapacity.entries()) {
    const left = sum(plant.products.map((product, p) => product.room * stocks[p](t)));
    if (!exceeds(left, room)) continue;
    return [
      `The warehouse is at least ${formatNumber(left - room)} too small in period ${plant.periodIds[t]}: ` +
        `${formatNumber(left)} of ${stockOrigin(plant)} is still there, with room for ${formatNumber(room)}.`,
    ];
  }
  return [];
}

function overstocks(plant: Plant, lines: OrderLine[][]): string[] {
  return plant.products.flatMap(({ id, maxStock }, p) => {
    if (maxStock[0] === Infinity) return [];
    const stock = leastStock(plant, lines, p);
    const t = maxStock.findIndex((most, period) => exceeds(stock(period), most));
    if (t < 0) return [];
    return (
      `${id} is over its largest stock of ${formatNumber(maxStock[t])} in period ${plant.periodIds[t]}: ` +
      `${formatNumber(stock(t))} is still there even if none is made.`
    );
  });
}

/** Shortages that plain counting shows, at any size and with no solver, in the plant's units. Each one proves that no plan exists. */
export function countShortages(plant: Plant): string[] {
  if (!supports(COUNTING, plant)) return [];
  const lines = linesByProduct(plant);
  const needs = leastNeeds(plant, lines);
  return [
    ...unsupplied(plant, needs),
    ...timeShortages(plant, needs),
    ...plant.resources.flatMap((resource) => resourceShortage(plant, resource, needs)),
    ...overstocks(plant, lines),
    ...warehouseShortage(plant, lines),
  ];
}
