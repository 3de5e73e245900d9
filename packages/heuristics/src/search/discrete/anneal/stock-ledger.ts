import { type Plant, sum } from "@lotsmith/core";
import { LEAST_FAULT, type Tally } from "./tally.ts";

/** In lots. Well inside the rules' tolerance, and well above rounding noise. */
const NOISE = 1e-9;

/** The mean of a product's lots, or 1 if it has none. */
function typicalLot({ products, machines }: Plant, product: number): number {
  const sizes = products[product].machines.flatMap((m) =>
    machines[m].routes[machines[m].routeOf[product]].perPeriod.filter((size) => size > 0),
  );
  return sum(sizes) / sizes.length || 1;
}

/**
 * Every product's net stock, and a draft of changes to it. Pricing a draft looks only at the products that it
 * touches, between their first and last change. Tables hold `product * periods + period`.
 */
export class StockLedger {
  readonly lotSize: Float64Array;
  readonly #plant: Plant;
  readonly #periods: number;
  readonly #net: Float64Array;
  readonly #safety: Float64Array;
  /** Deliveries, which allow no backlog. */
  readonly #shipments: Int32Array;
  readonly #stored: Float64Array | undefined;
  readonly #meanLot: number;

  readonly #flow: Float64Array;
  readonly #newShipments: Int32Array;
  readonly #newlyStored: Float64Array;
  readonly #touched: Int32Array;
  readonly #first: Int32Array;
  readonly #last: Int32Array;
  #touchedCount = 0;
  /** Stock that the draft's delays have used up, valid where `#borrower` is the draft's number. */
  readonly #borrowed: Float64Array;
  readonly #borrower: Float64Array;
  #draft = 1;

  /** Begins with nothing made, and adds the price of that to `tally`. */
  constructor(plant: Plant, tally: Tally) {
    const { periods, products } = plant;
    const entries = products.length * periods;
    [this.#plant, this.#periods] = [plant, periods];
    this.lotSize = Float64Array.from(products, (_, p) => typicalLot(plant, p));
    this.#meanLot = sum(this.lotSize.map((lot, p) => lot * products[p].room)) / products.length;
    [this.#net, this.#flow, this.#borrowed, this.#borrower] = [0, 1, 2, 3].map(
      () => new Float64Array(entries),
    );
    [this.#shipments, this.#newShipments] = [0, 1].map(() => new Int32Array(entries));
    [this.#touched, this.#first, this.#last] = [0, 1, 2].map(() => new Int32Array(products.length).fill(-1));
    this.#safety = Float64Array.from(products.flatMap(({ safetyStock }) => safetyStock));
    this.#stored = plant.warehouseCapacity.some(Number.isFinite) ? new Float64Array(periods) : undefined;
    this.#newlyStored = new Float64Array(periods);
    products.forEach(({ demand, initialNet, safetyStock, shortfallCost }, product) => {
      tally.cost += sum(safetyStock) * shortfallCost;
      demand.forEach((due, period) => this.add(product, period, (period === 0 ? initialNet : 0) - due));
    });
    this.price(tally);
    this.commit();
  }

  /** Net stock above the safety stock, before the draft. */
  spare(product: number, period: number): number {
    const entry = product * this.#periods + period;
    return this.#net[entry] - this.#safety[entry] + NOISE * this.lotSize[product];
  }

  add(product: number, period: number, quantity: number): void {
    this.#flow[product * this.#periods + period] += quantity;
    if (this.#first[product] < 0) {
      this.#touched[this.#touchedCount++] = product;
      this.#first[product] = this.#last[product] = period;
    } else if (period < this.#first[product]) this.#first[product] = period;
    else if (period > this.#last[product]) this.#last[product] = period;
  }

  /** `count` is 1 for a new delivery and -1 for a cancelled one. */
  ship(product: number, period: number, quantity: number, count: number): void {
    this.add(product, period, -count * quantity);
    this.#newShipments[product * this.#periods + period] += count;
  }

  /** The last period up to `limit` to which spare stock lets a lot slip. Later calls find that stock used up. */
  delay(product: number, quantity: number, period: number, limit: number): number {
    for (let entry = product * this.#periods + period; period < limit; period++, entry++) {
      const borrowed = quantity + (this.#borrower[entry] === this.#draft ? this.#borrowed[entry] : 0);
      if (this.spare(product, period) < borrowed) break;
      this.#borrowed[entry] = borrowed;
      this.#borrower[entry] = this.#draft;
    }
    return period;
  }

  /** Adds what the draft changes to `tally`. */
  price(tally: Tally): void {
    let [first, end] = [this.#periods, 0];
    for (let k = 0; k < this.#touchedCount; k++) {
      first = Math.min(first, this.#first[this.#touched[k]]);
      end = Math.max(end, this.#priceProduct(this.#touched[k], tally));
    }
    if (!this.#stored) return;
    for (let period = first; period < end; period++) {
      const over = this.#stored[period] - this.#plant.warehouseCapacity[period];
      tally.faults += breach(over + this.#newlyStored[period], this.#meanLot) - breach(over, this.#meanLot);
      this.#newlyStored[period] = 0;
    }
  }

  commit(): void {
    const [net, stored] = [this.#net, this.#stored];
    for (let k = 0; k < this.#touchedCount; k++) {
      const product = this.#touched[k];
      const { room } = this.#plant.products[product];
      let change = 0;
      for (let period = this.#first[product]; period < this.#periods; period++) {
        if (period > this.#last[product] && change === 0) break;
        const entry = product * this.#periods + period;
        change += this.#flow[entry];
        if (stored) stored[period] += room * (Math.max(0, net[entry] + change) - Math.max(0, net[entry]));
        net[entry] += change;
        this.#shipments[entry] += this.#newShipments[entry];
      }
    }
    this.discard();
  }

  discard(): void {
    for (let k = 0; k < this.#touchedCount; k++) {
      const product = this.#touched[k];
      const row = product * this.#periods;
      for (let entry = row + this.#first[product], last = row + this.#last[product]; entry <= last; entry++) {
        this.#flow[entry] = this.#newShipments[entry] = 0;
      }
      this.#first[product] = -1;
    }
    this.#touchedCount = 0;
    this.#draft++;
  }

  /** Returns the period after the last one that changes. */
  #priceProduct(product: number, tally: Tally): number {
    const { holdingCost, backlogCost, shortfallCost, room } = this.#plant.products[product];
    const neverLate = backlogCost === Infinity;
    const lateCost = neverLate ? 0 : backlogCost;
    const lot = this.lotSize[product];
    const last = this.#last[product];
    let period = this.#first[product];
    let change = 0;
    let cost = 0;
    let faults = 0;
    for (let entry = product * this.#periods + period; period < this.#periods; period++, entry++) {
      if (period > last && change === 0) break;
      change += this.#flow[entry];
      const before = this.#net[entry];
      const after = before + change;
      let held = change;
      if (before < 0 || after < 0) {
        held = Math.max(0, after) - Math.max(0, before);
        cost += (held - change) * lateCost;
        if (neverLate || this.#shipments[entry] > 0) faults -= breach(-before, lot);
        if (neverLate || this.#shipments[entry] + this.#newShipments[entry] > 0)
          faults += breach(-after, lot);
      }
      cost += held * holdingCost;
      const safety = this.#safety[entry];
      if (safety > 0) cost += (Math.min(safety, before) - Math.min(safety, after)) * shortfallCost;
      if (this.#stored) this.#newlyStored[period] += room * held;
    }
    tally.cost += cost;
    tally.faults += faults;
    tally.steps += period - this.#first[product];
    return period;
  }
}

/** The fault of being `amount` beyond a limit. It grows with the amount, so that the search can feel its way back. */
function breach(amount: number, lot: number): number {
  return amount > NOISE * lot ? LEAST_FAULT + amount / lot : 0;
}
