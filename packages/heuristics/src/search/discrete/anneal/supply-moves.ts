import type { Random } from "@lotsmith/core";
import { placeFor } from "./block.ts";
import { type LotSequence, MOST_LOTS_MOVED } from "./lot-sequence.ts";
import { DECLINED, type WorkingPlan } from "./working-plan.ts";

/** Edits to how much is made and sold. Each returns false if it finds nothing to do; retiming comes after. */
export class SupplyMoves {
  readonly #plan: WorkingPlan;
  readonly #random: Random;

  constructor(plan: WorkingPlan, random: Random) {
    [this.#plan, this.#random] = [plan, random];
  }

  /** Any lot in any period: surplus pays where it bridges a changeover, avoids idling or meets a commitment. */
  insert(sequence: LotSequence, period: number): boolean {
    const { lots, rules } = sequence;
    const index = sequence.indexAt(period);
    const neighbour = index - this.#random.below(2);
    const isNeighbour = neighbour >= 0 && neighbour < lots.count && this.#random.chance(0.5);
    if (rules.machine.routes.length === 0) return false;
    sequence.insert(
      index,
      isNeighbour ? lots.route[neighbour] : this.#random.below(rules.machine.routes.length),
      period,
    );
    return true;
  }

  /** Makes some or all of what a product lacks, by the time that it runs short. */
  cover(around: number): boolean {
    const { plant, ledger, change } = this.#plan;
    const product = this.#random.below(plant.products.length);
    const seen = this.#random.chance(0.5) ? plant.periods - 1 : around;
    let period = seen;
    while (period > 0 && ledger.spare(product, period - 1) < 0) period--;
    change.steps += seen - period;
    if (ledger.spare(product, seen) >= 0) return false;
    const lacking = -ledger.spare(product, this.#random.integer(period, seen));
    return this.#make(
      product,
      lacking,
      this.#random.chance(0.7) ? period : this.#random.integer(period, seen),
    );
  }

  /** Accepts, declines or moves one of `orders`, or puts another in its place, mostly with the lots that go with it. */
  reconsiderOrder(orders: number[]): boolean {
    const { plant, delivery } = this.#plan;
    const order = this.#random.pick(orders);
    const withLots = this.#random.chance(0.8);
    if (delivery[order] === DECLINED) return this.#accept(order, withLots);
    const { first, last, required } = plant.orders[order];
    if (required || this.#random.chance(0.4)) {
      const period = this.#random.integer(first, last);
      if (period === delivery[order]) return false;
      this.#plan.deliver(order, period);
      return true;
    }
    const other = this.#random.pick(orders);
    const isSwap = delivery[other] === DECLINED && this.#random.chance(0.6);
    this.#decline(order, withLots);
    return !isSwap || this.#accept(other, withLots);
  }

  #accept(order: number, withLots: boolean): boolean {
    const { plant, ledger } = this.#plan;
    const { first, last, lines } = plant.orders[order];
    const period = this.#random.integer(first, last);
    this.#plan.deliver(order, period);
    if (!withLots) return true;
    return lines.every(({ product, quantity }) => {
      const spare = Math.min(ledger.spare(product, period), ledger.spare(product, plant.periods - 1));
      return spare >= quantity || this.#make(product, quantity - Math.max(0, spare), period);
    });
  }

  #decline(order: number, withLots: boolean): void {
    const { plant, ledger, delivery } = this.#plan;
    const period = delivery[order];
    this.#plan.deliver(order, DECLINED);
    if (!withLots) return;
    for (const { product, quantity } of plant.orders[order].lines) {
      this.#unmake(product, quantity + Math.max(0, ledger.spare(product, plant.periods - 1)), period);
    }
  }

  /** Adds one run of at least `quantity` that ends by `period`. */
  #make(product: number, quantity: number, period: number): boolean {
    const { machines } = this.#plan.plant.products[product];
    if (machines.length === 0) return false;
    const sequence = this.#plan.edit(this.#random.pick(machines));
    const { draft, rules } = sequence;
    const route = rules.machine.routeOf[product];
    const size = rules.machine.routes[route].perPeriod[period] || this.#plan.ledger.lotSize[product];
    const count = Math.min(MOST_LOTS_MOVED, Math.ceil(quantity / size));
    if (draft.count + count > draft.route.length) return false;
    const place = placeFor(sequence, route, period, this.#random);
    sequence.splice(place, 0, count);
    for (let k = 0; k < count; k++) sequence.set(place + k, route, period - (count - 1 - k));
    return true;
  }

  /** Takes out the last lots up to `period` that together make no more than `quantity`. */
  #unmake(product: number, quantity: number, period: number): void {
    const { machines } = this.#plan.plant.products[product];
    const firstTried = this.#random.below(machines.length);
    for (let tried = 0; tried < machines.length; tried++) {
      const sequence = this.#plan.edit(machines[(firstTried + tried) % machines.length]);
      const { draft, rules } = sequence;
      const route = rules.machine.routeOf[product];
      for (let k = sequence.indexAt(period + 1) - 1; k >= 0; k--) {
        if (draft.route[k] !== route) continue;
        const size = rules.machine.routes[route].perPeriod[draft.period[k]];
        if (size > quantity) break;
        quantity -= size;
        sequence.splice(k, 1, 0);
      }
    }
  }
}
