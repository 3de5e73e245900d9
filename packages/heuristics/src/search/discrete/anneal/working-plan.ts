import { type Plant, range, type Schedule } from "@lotsmith/core";
import { LotSequence } from "./lot-sequence.ts";
import { StockLedger } from "./stock-ledger.ts";
import type { Tally } from "./tally.ts";

export const DECLINED = -1;
/** More than the shortage that delivering it may cause at first, or required orders would stay out. */
const MISSING_ORDER_FAULT = 8;

/** A copy that is cheap to take. */
export interface Snapshot {
  machines: { route: Int32Array; period: Int32Array }[];
  delivery: Int32Array;
}

/** A plan that may break rules, with its price kept up to date. Edit the drafts, `price`, then `commit` or `discard`. */
export class WorkingPlan {
  readonly plant: Plant;
  readonly total: Tally = { cost: 0, faults: 0, steps: 0 };
  /** What the draft changes. */
  readonly change: Tally = { cost: 0, faults: 0, steps: 0 };
  readonly ledger: StockLedger;
  readonly sequences: LotSequence[];
  /** By order, a period or `DECLINED`. */
  readonly delivery: Int32Array;
  /** The sequences whose drafts are in use. */
  readonly edited: LotSequence[] = [];
  /** Pairs of an order and the delivery that it had before the draft. */
  readonly #formerDeliveries: number[] = [];

  /** Of several lots in one period, or several deliveries of an order, the first is kept. */
  constructor(plant: Plant, { lots, deliveries }: Schedule) {
    this.plant = plant;
    this.ledger = new StockLedger(plant, this.total);
    this.sequences = plant.machines.map((_, machine) => new LotSequence(plant, machine, this.total));
    this.delivery = new Int32Array(plant.orders.length).fill(DECLINED);
    this.total.faults += MISSING_ORDER_FAULT * plant.orders.filter(({ required }) => required).length;
    for (const { machine, period, product } of lots) {
      const sequence = this.edit(machine);
      const index = sequence.indexAt(period);
      if (index < sequence.draft.count && sequence.draft.period[index] === period) continue;
      sequence.insert(index, plant.machines[machine].routeOf[product], period);
    }
    for (const { order, period } of deliveries)
      if (this.delivery[order] === DECLINED) this.deliver(order, period);
    this.price();
    this.commit();
  }

  edit(machine: number): LotSequence {
    const sequence = this.sequences[machine];
    if (!this.edited.includes(sequence)) this.edited.push(sequence);
    return sequence;
  }

  deliver(order: number, period: number): void {
    this.#formerDeliveries.push(order, this.delivery[order]);
    this.#book(order, -1);
    this.delivery[order] = period;
    this.#book(order, 1);
  }

  /** Completes `change`. Call it once for each draft. */
  price(): void {
    for (const sequence of this.edited) if (sequence.isEdited) sequence.price(this.ledger, this.change);
    this.ledger.price(this.change);
  }

  commit(): void {
    for (const sequence of this.edited) if (sequence.isEdited) sequence.commit();
    this.ledger.commit();
    this.total.cost += this.change.cost;
    this.total.faults += this.change.faults;
    while (this.#formerDeliveries.length > 0) this.#formerDeliveries.pop();
    this.#closeDraft();
  }

  discard(): void {
    for (const sequence of this.edited) if (sequence.isEdited) sequence.discard();
    this.ledger.discard();
    while (this.#formerDeliveries.length > 0) {
      const period = this.#formerDeliveries.pop()!;
      this.delivery[this.#formerDeliveries.pop()!] = period;
    }
    this.#closeDraft();
  }

  /** The plan without the draft. */
  snapshot(): Snapshot {
    const delivery = this.delivery.slice();
    const former = this.#formerDeliveries;
    for (let k = former.length - 2; k >= 0; k -= 2) delivery[former[k]] = former[k + 1];
    const machines = this.sequences.map(({ lots: { count, route, period } }) => ({
      route: route.slice(0, count),
      period: period.slice(0, count),
    }));
    return { machines, delivery };
  }

  restore({ machines, delivery }: Snapshot): void {
    machines.forEach(({ route, period }, machine) => {
      const sequence = this.edit(machine);
      sequence.splice(0, sequence.draft.count, route.length);
      sequence.draft.route.set(route);
      sequence.draft.period.set(period);
    });
    delivery.forEach((period, order) => {
      if (period !== this.delivery[order]) this.deliver(order, period);
    });
    this.price();
    this.commit();
  }

  #book(order: number, count: number): void {
    const { lines, revenue, first, required } = this.plant.orders[order];
    const period = this.delivery[order];
    if (period === DECLINED) {
      if (required) this.change.faults += count * MISSING_ORDER_FAULT;
      return;
    }
    this.change.cost -= count * revenue[period - first];
    for (const { product, quantity } of lines) this.ledger.ship(product, period, quantity, count);
  }

  #closeDraft(): void {
    this.total.steps += this.change.steps;
    this.change.cost = this.change.faults = this.change.steps = 0;
    while (this.edited.length > 0) this.edited.pop();
  }
}

export function scheduleOf(plant: Plant, { machines, delivery }: Snapshot): Schedule {
  return {
    lots: machines.flatMap(({ route, period }, machine) =>
      range(route.length).map((k) => {
        const { product, perPeriod } = plant.machines[machine].routes[route[k]];
        return { machine, period: period[k], product, quantity: perPeriod[period[k]] };
      }),
    ),
    deliveries: [...delivery].flatMap((period, order) => (period === DECLINED ? [] : [{ order, period }])),
  };
}
