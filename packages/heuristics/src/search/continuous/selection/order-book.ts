import { type Plant, range } from "@lotsmith/core";
import { DECLINED } from "../annealing/working-plan.ts";
import { ProductLots } from "./product-lots.ts";
import type { Tour } from "./tour.ts";

/** Deliveries and tours, with an estimate of their cost that needs no linear program. A change is kept or undone. */
export class OrderBook {
  /** Edits and products sized, as a measure of work. */
  edits = 0;
  readonly plant: Plant;
  readonly tours: Tour[];
  /** By order: its period, or `DECLINED`. */
  readonly deliveries: Int32Array;
  /** By product. */
  readonly lots: ProductLots[];
  /** The products that the change has touched. */
  readonly touched: number[] = [];
  readonly #shortage: number[];
  readonly #wanted: Float64Array[];
  /** By product: 0, or 1 while it waits to be sized, or 2 once it is. A touched one's lots from before are spare. */
  readonly #states: Uint8Array;
  readonly #spare: ProductLots[];
  /** The change, in fours: a machine, a place, and the route and period of a lot removed or -1; or -1, an order and its period. */
  readonly #journal: number[] = [];
  #cost = 0;

  constructor(plant: Plant, tours: Tour[], shortage: number[]) {
    const { products, orders } = plant;
    [this.plant, this.tours, this.#shortage] = [plant, tours, shortage];
    this.deliveries = new Int32Array(orders.length).fill(DECLINED);
    [this.lots, this.#spare] = range(2).map(() =>
      products.map((_, product) => new ProductLots(plant, product)),
    );
    this.#wanted = products.map(({ demand }) => Float64Array.from(demand));
    this.#states = new Uint8Array(products.length);
    for (const product of products.keys()) this.#touch(product);
  }

  /** Once the touched products are sized. */
  get cost(): number {
    let cost = this.#cost;
    for (const tour of this.tours) cost += tour.cost;
    return cost;
  }

  deliver(order: number, period: number): void {
    this.#journal.push(-1, order, this.deliveries[order], 0);
    this.#setDelivery(order, period);
    for (const { product } of this.plant.orders[order].lines) this.#touch(product);
  }

  /** `isBack` for a lot that was removed from the same period in this change, with `goesBack`. */
  insert(machine: number, place: number, route: number, period: number, isBack = false): void {
    const tour = this.tours[machine];
    this.#journal.push(machine, place, -1, 0);
    tour.insert(place, route, period);
    this.edits++;
    if (!isBack) this.#touch(tour.machine.routes[route].product);
  }

  remove(machine: number, place: number, goesBack = false): void {
    const tour = this.tours[machine];
    const route = tour.routes[place];
    this.#journal.push(machine, place, route, tour.periods[place]);
    tour.remove(place);
    this.edits++;
    if (!goesBack) this.#touch(tour.machine.routes[route].product);
  }

  /** Brings the lots of the touched products up to date. */
  size(): void {
    for (const product of this.touched) {
      if (this.#states[product] === 2) continue;
      const lots = this.lots[product];
      lots.size(this.plant, product, this.#wanted[product], this.tours, this.#shortage[product]);
      this.#book(product, 1);
      this.#states[product] = 2;
      this.edits++;
    }
  }

  keep(): void {
    while (this.touched.length > 0) this.#states[this.touched.pop()!] = 0;
    while (this.#journal.length > 0) this.#journal.pop();
  }

  undo(): void {
    const journal = this.#journal;
    for (const product of this.touched) {
      if (this.#states[product] === 2) this.#book(product, -1);
      this.#swap(product);
      this.#book(product, 1);
    }
    for (let at = journal.length - 4; at >= 0; at -= 4) {
      if (journal[at] < 0) this.#setDelivery(journal[at + 1], journal[at + 2]);
      else if (journal[at + 2] < 0) this.tours[journal[at]].remove(journal[at + 1]);
      else this.tours[journal[at]].insert(journal[at + 1], journal[at + 2], journal[at + 3]);
    }
    this.keep();
  }

  #touch(product: number): void {
    const state = this.#states[product];
    if (state === 1) return;
    this.#book(product, -1);
    this.#states[product] = 1;
    if (state === 2) return;
    this.#swap(product);
    this.touched.push(product);
  }

  #swap(product: number): void {
    const lots = this.lots[product];
    this.lots[product] = this.#spare[product];
    this.#spare[product] = lots;
  }

  #book(product: number, sign: number): void {
    const { cost, quantities } = this.lots[product];
    const { machines } = this.plant.products[product];
    this.#cost += sign * cost;
    for (let k = 0, at = 0; k < machines.length; k++) {
      const { overload, machine } = this.tours[machines[k]];
      const time = sign * machine.routes[machine.routeOf[product]].unitTime;
      for (let period = 0; period < overload.length; period++) overload[period] += time * quantities[at++];
    }
  }

  #setDelivery(order: number, period: number): void {
    const { lines, first, revenue } = this.plant.orders[order];
    const before = this.deliveries[order];
    if (before !== DECLINED) this.#cost += revenue[before - first];
    if (period !== DECLINED) this.#cost -= revenue[period - first];
    for (const { product, quantity } of lines) {
      if (before !== DECLINED) this.#wanted[product][before] -= quantity;
      if (period !== DECLINED) this.#wanted[product][period] += quantity;
    }
    this.deliveries[order] = period;
  }
}
