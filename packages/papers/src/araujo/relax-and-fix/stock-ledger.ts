import { type Plant, roomTaken, type Schedule } from "@lotsmith/core";

/** Net stock of each product in each period, as lots are added to a schedule. */
export class StockLedger {
  readonly #net: number[][];
  readonly #freeRoom: number[];
  readonly #roomOfUnit: number[];

  constructor(plant: Plant, { lots, deliveries }: Schedule) {
    this.#net = plant.products.map(({ demand, initialNet }) => {
      let net = initialNet;
      return demand.map((due) => (net -= due));
    });
    this.#freeRoom = roomTaken(plant, this.#net).map(
      (taken, period) => plant.warehouseCapacity[period] - taken,
    );
    this.#roomOfUnit = plant.products.map(({ room }) => room);
    for (const { product, period, quantity } of lots) this.add(product, period, quantity);
    for (const { order, period } of deliveries)
      for (const { product, quantity } of plant.orders[order].lines) this.add(product, period, -quantity);
  }

  add(product: number, from: number, quantity: number): void {
    const net = this.#net[product];
    for (let period = from; period < net.length; period++) {
      this.#freeRoom[period] -=
        (Math.max(0, net[period] + quantity) - Math.max(0, net[period])) * this.#roomOfUnit[product];
      net[period] += quantity;
    }
  }

  /** The deepest backlog in these periods. */
  shortage(product: number, first: number, last: number): number {
    return -Math.min(0, ...this.#net[product].slice(first, last + 1));
  }

  /** The most that can be made without overfilling the warehouse, then or later. */
  room(product: number, from: number): number {
    const net = this.#net[product];
    return Math.min(
      ...this.#freeRoom
        .slice(from)
        .map((free, k) => free / this.#roomOfUnit[product] + Math.max(0, -net[from + k])),
    );
  }
}
