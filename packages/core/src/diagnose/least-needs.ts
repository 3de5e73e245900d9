import { TOLERANCE } from "../check/assessment.ts";
import { billOf } from "../problem/bill-of-materials.ts";
import type { Plant, PlantOrder, PlantProduct, PlantRoute } from "../problem/plant.ts";

export type OrderLine = PlantOrder & { quantity: number };

/** What every valid plan does for one product, in totals up to each period's end. */
export interface Need {
  /** The least that has been made and has arrived. */
  inStock: Float64Array;
  /** The least that has been made, leaving out what is needed before `firstArrival`. */
  made: Float64Array;
  /** The first period in which anything made can be in stock; `Infinity` with no open route. */
  firstArrival: number;
}

export function linesByProduct({ products, orders }: Plant): OrderLine[][] {
  const lines = products.map((): OrderLine[] => []);
  for (const order of orders) {
    for (const { product, quantity } of order.lines) lines[product].push({ ...order, quantity });
  }
  return lines;
}

// Plain loops over typed arrays: this runs on the main thread, over up to five million entries.
export function runningTotal(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values.length);
  for (let t = 0, total = 0; t < totals.length; t++) totals[t] = total += values[t];
  return totals;
}

/** In the order of the product's machines. */
export function routesOf({ products, machines }: Plant, product: number): PlantRoute[] {
  return products[product].machines.map((m) => machines[m].routes[machines[m].routeOf[product]]);
}

/** The first and last period in which some route for the product is open. */
export function openPeriods(plant: Plant, product: number): [first: number, last: number] {
  const open = routesOf(plant, product).filter(({ first, last }) => first <= last);
  return [Math.min(...open.map(({ first }) => first)), Math.max(...open.map(({ last }) => last))];
}

/** `used` is the least that parents have taken. All demand that may be lost is taken to be. */
function leastInStock(
  product: PlantProduct,
  lines: OrderLine[],
  used: Float64Array | undefined,
): Float64Array {
  const { demand, losable, backlogCost, initialNet } = product;
  const required = lines.filter((line) => line.required).sort((a, b) => a.last - b.last);
  const [due, needs] = [new Float64Array(demand.length), new Float64Array(demand.length)];
  let [next, shipped, opening, turnover, most] = [0, 0, 0, Math.abs(initialNet), 0];
  for (let t = 0; t < needs.length; t++) {
    due[t] = (t > 0 ? due[t - 1] : 0) + demand[t] - losable[t];
    turnover += Math.abs(demand[t]) + losable[t];
    let met = backlogCost === Infinity ? due[t] : -Infinity;
    const delivered = next;
    for (; next < required.length && required[next].last <= t; next++) {
      shipped += required[next].quantity;
      opening = Math.max(opening, required[next].first);
    }
    // The last of these deliveries leaves no backlog, in some period from the latest window's opening on.
    if (met === -Infinity && next > delivered) met = Math.min(...due.subarray(opening, t + 1));
    const taken = shipped + (used?.[t] ?? 0);
    const need = met + taken - initialNet;
    if (need > TOLERANCE * Math.max(1, turnover + taken)) most = Math.max(most, need);
    needs[t] = most;
  }
  return needs;
}

/** By product, from demand and required orders down through the components. */
export function leastNeeds(plant: Plant, lines: OrderLine[][]): Need[] {
  const { products, periods } = plant;
  const needs = new Array<Need>(products.length);
  const used = new Array<Float64Array | undefined>(products.length);
  for (const p of billOf(products).parentsFirst) {
    const { leadTime, components } = products[p];
    const [first, last] = openPeriods(plant, p);
    const inStock = leastInStock(products[p], lines[p], used[p]);
    const firstArrival = first + leadTime;
    const outOfReach = inStock[Math.min(firstArrival, periods) - 1] ?? 0;
    const made = new Float64Array(periods);
    for (let t = first; t < periods; t++)
      made[t] = inStock[t >= last ? periods - 1 : Math.min(periods - 1, t + leadTime)] - outOfReach;
    for (const { product, quantity } of components) {
      const taken = (used[product] ??= new Float64Array(periods));
      for (let t = 0; t < periods; t++) taken[t] += quantity * made[t];
    }
    needs[p] = { inStock, made, firstArrival };
  }
  return needs;
}
