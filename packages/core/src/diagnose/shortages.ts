import { exceeds } from "../check/assessment.ts";
import { timeAvailable } from "../formulations/parts/machine-time.ts";
import { range, sum } from "../numbers.ts";
import { type Support, supports, WHOLE_PLANT_REFUSED } from "../problem/features.ts";
import type { Plant, PlantOrder } from "../problem/plant.ts";
import { counted, formatNumber } from "../text.ts";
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
  ...WHOLE_PLANT_REFUSED,
};

type OrderLine = PlantOrder & { quantity: number };

function linesByProduct({ products, orders }: Plant): OrderLine[][] {
  const lines = products.map((): OrderLine[] => []);
  for (const order of orders) {
    for (const { product, quantity } of order.lines) lines[product].push({ ...order, quantity });
  }
  return lines;
}

// Plain loops over typed arrays: this runs on the main thread, over up to five million entries.
function runningTotal(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values.length);
  for (let t = 0, total = 0; t < totals.length; t++) totals[t] = total += values[t];
  return totals;
}

/** As `[product][period]`, the least that every valid plan has made by the period's end. */
function leastMade(plant: Plant, lines: OrderLine[][]): Float64Array[] {
  return plant.products.map(({ demand, backlogCost, initialNet }, p) => {
    const due = runningTotal(demand);
    const required = lines[p].filter((line) => line.required).sort((a, b) => a.last - b.last);
    const needs = new Float64Array(due.length);
    let [next, shipped, metThrough] = [0, 0, -1];
    for (let t = 0; t < needs.length; t++) {
      for (; next < required.length && required[next].last <= t; next++) {
        shipped += required[next].quantity;
        // A delivery leaves no backlog, so demand up to the latest window's opening is met too.
        metThrough = Math.max(metThrough, required[next].first);
      }
      if (backlogCost === Infinity) metThrough = t;
      const need = metThrough < 0 ? -Infinity : due[metThrough] + shipped;
      if (exceeds(need, initialNet)) needs[t] = need - initialNet;
    }
    return needs;
  });
}

function unmadeProducts({ products, periodIds }: Plant, needs: Float64Array[]): string[] {
  return products.flatMap(({ id, machines }, p) => {
    const t = needs[p].findIndex((units) => units > 0);
    if (machines.length > 0 || t < 0) return [];
    return `No machine makes ${id}, and its stock is ${formatNumber(needs[p][t])} short by period ${periodIds[t]}.`;
  });
}

/** The least machine time for some units, leaving out changeovers. In discrete time it is in periods. */
function leastTime(plant: Plant, product: number): (units: number) => number {
  const routes = plant.products[product].machines.map((m) => {
    const { routes: all, routeOf } = plant.machines[m];
    return all[routeOf[product]];
  });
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

function groupShortage(plant: Plant, group: number[], work: Float64Array[]): string | undefined {
  const members = new Set(group);
  const confined = range(work.length).filter((p) => plant.products[p].machines.every((m) => members.has(m)));
  const periods = range(plant.periods);
  const available = runningTotal(
    periods.map((t) => sum(group.map((m) => (plant.discrete ? 1 : timeAvailable(plant.machines[m], t))))),
  );
  const needed = new Float64Array(plant.periods);
  for (const p of confined) for (let t = 0; t < work[p].length; t++) needed[t] += work[p][t];
  const short = periods.filter((t) => exceeds(needed[t], available[t]));
  if (short.length === 0) return undefined;
  const t = short.reduce((a, b) => (needed[b] - available[b] > needed[a] - available[a] + 1e-9 ? b : a));
  const who = `${listed(group.map((m) => plant.machines[m].id))} ${group.length > 1 ? "are together" : "is"}`;
  const amount = counted(needed[t] - available[t], plant.discrete ? "period" : "time unit");
  const what = listed(confined.filter((p) => work[p][t] > 0).map((p) => plant.products[p].id));
  return (
    `${group.length > 1 ? "Machines" : "Machine"} ${who} at least ${amount} short by period ${plant.periodIds[t]}: ` +
    `what must be on time of ${what} takes ${formatNumber(needed[t])} before any changeover, ` +
    `against ${formatNumber(available[t])} available.`
  );
}

function timeShortages(plant: Plant, needs: Float64Array[]): string[] {
  const work = needs.map((units, p) =>
    plant.products[p].machines.length > 0 ? units.map(leastTime(plant, p)) : new Float64Array(),
  );
  const reported = new Set<number>();
  return machineGroups(plant).flatMap((group) => {
    // A group that holds a machine already named would mostly repeat that machine's shortage.
    const shortage = group.some((m) => reported.has(m)) ? undefined : groupShortage(plant, group, work);
    if (shortage) group.forEach((m) => reported.add(m));
    return shortage ?? [];
  });
}

function warehouseShortage(plant: Plant, lines: OrderLine[][]): string[] {
  if (plant.warehouseCapacity[0] === Infinity) return [];
  const due = plant.products.map(({ demand }) => runningTotal(demand));
  for (const [t, room] of plant.warehouseCapacity.entries()) {
    const left = sum(
      plant.products.map(({ initialNet, room: roomOfUnit }, p) => {
        const ordered = sum(lines[p].map(({ first, quantity }) => (first <= t ? quantity : 0)));
        return roomOfUnit * Math.max(0, initialNet - due[p][t] - ordered);
      }),
    );
    if (!exceeds(left, room)) continue;
    return [
      `The warehouse is at least ${formatNumber(left - room)} too small in period ${plant.periodIds[t]}: ` +
        `${formatNumber(left)} of the initial stock is still there, with room for ${formatNumber(room)}.`,
    ];
  }
  return [];
}

/** Shortages that plain counting shows, at any size and with no solver, in the plant's units. Each one proves that no plan exists. */
export function countShortages(plant: Plant): string[] {
  if (!supports(COUNTING, plant)) return [];
  const lines = linesByProduct(plant);
  const needs = leastMade(plant, lines);
  return [
    ...unmadeProducts(plant, needs),
    ...timeShortages(plant, needs),
    ...warehouseShortage(plant, lines),
  ];
}
