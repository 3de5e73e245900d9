import { CLEAN, isOpenIn, onceFor, type Plant, range, sum } from "@lotsmith/core";
import { type Buyer, buyersAndSupplies, type Supply } from "./buyers.ts";
import { type Entries, entriesOf } from "./entries.ts";

/** A decision that a node of the tree leaves open. The others are 0 or 1. */
export const OPEN = -1;

/** How many periods' lots on one route can serve a buyer's line. */
export function reachOf({ products }: Plant, { first, costs }: Buyer, product: number): number {
  return Math.max(0, first + costs.length - products[product].leadTime);
}

/**
 * A relaxation in which each line of each buyer pays for the run that makes it: a fee for the changeover into the run, and one
 * for each period's start that the run is carried over. The machines sell those, and each walks where it earns most.
 *
 * Its yes-or-no *decisions* are numbered: for each route and period, whether it is entered and whether it is carried in; then
 * for each order and period of its window, whether it is delivered by then. Its prices are those of time, of supplies, of
 * leaving each setup, and the fees.
 */
export class Market {
  readonly plant: Plant;
  readonly buyers: Buyer[];
  readonly supplies: Supply[];
  readonly entries: Entries[];
  /** By machine, the number of its first route among those of all machines. */
  readonly firstRoute: number[] = [0];
  /** By order, the decision of its first period. It ends with the number of decisions. */
  readonly firstDelivery: number[];
  /** By decision on a setup, the index of the first fee that is paid for it. It ends with the number of prices. */
  readonly firstFee: Int32Array;
  /** For each buyer, line, route and period in turn, the indices of the fees for an entry and for a carry. */
  readonly fees: Int32Array;
  /** The decisions that the plant itself settles. */
  readonly settled: Int8Array;
  readonly setupDecisions: number;

  constructor(plant: Plant) {
    const { machines, orders, periods } = plant;
    this.plant = plant;
    [this.buyers, this.supplies] = buyersAndSupplies(plant);
    this.entries = machines.map(entriesOf);
    for (const { routes } of machines) this.firstRoute.push(this.firstRoute.at(-1)! + routes.length);
    this.setupDecisions = 2 * this.firstRoute.at(-1)! * periods;
    this.firstDelivery = [this.setupDecisions];
    for (const { revenue } of orders) this.firstDelivery.push(this.firstDelivery.at(-1)! + revenue.length);
    this.settled = this.#settle();
    const paidFor = this.buyers.flatMap((buyer) =>
      buyer.lines.flatMap(({ product }) =>
        this.routesOf(product).flatMap((route) =>
          range(2 * reachOf(plant, buyer, product)).map((k) => this.entry(route, 0) + k),
        ),
      ),
    );
    // The fees for one decision lie together, so that moving them all is one sweep.
    this.firstFee = new Int32Array(this.setupDecisions + 1);
    this.firstFee[0] = this.exitPrices(machines.length, 0);
    for (const decision of paidFor) this.firstFee[decision + 1]++;
    for (const decision of range(this.setupDecisions)) this.firstFee[decision + 1] += this.firstFee[decision];
    const next = this.firstFee.slice();
    this.fees = Int32Array.from(paidFor, (decision) => next[decision]++);
  }

  /** Numbered among those of all machines. */
  routesOf(product: number): number[] {
    const { products, machines } = this.plant;
    return products[product].machines.map((m) => this.firstRoute[m] + machines[m].routeOf[product]);
  }

  /** The decision to enter a route in a period. The next is that to carry it in. */
  entry(route: number, period: number): number {
    return 2 * (route * this.plant.periods + period);
  }

  timePrice(machine: number, period: number): number {
    return machine * this.plant.periods + period;
  }

  supplyPrice(supply: number): number {
    return this.timePrice(this.plant.machines.length, 0) + supply;
  }

  /** The first of the prices for leaving each route, and the clean machine. */
  exitPrices(machine: number, period: number): number {
    const { periods, machines } = this.plant;
    const before = (this.firstRoute[machine] + machine) * periods;
    return (
      this.supplyPrice(this.supplies.length) + before + period * ((machines[machine]?.routes.length ?? 0) + 1)
    );
  }

  #settle(): Int8Array {
    const settled = new Int8Array(this.firstDelivery.at(-1)!).fill(OPEN);
    this.plant.machines.forEach(({ routes, initialRoute, carryover }, m) =>
      routes.forEach((route, r) => {
        for (const period of range(this.plant.periods)) {
          const entry = this.entry(this.firstRoute[m] + r, period);
          if (!isOpenIn(route, period)) settled[entry] = 0;
          if (period === 0) settled[entry + 1] = Number(initialRoute !== CLEAN && r === initialRoute);
          else if (!carryover) settled[entry + 1] = 0;
        }
      }),
    );
    return settled;
  }
}

export const marketOf = onceFor((plant: Plant): Market => new Market(plant));

/** About how many prices and ways into a route the plant's market has, without laying it out. */
export const marketSize = onceFor((plant: Plant): number => {
  const { products, machines, periods } = plant;
  const fees = buyersAndSupplies(plant)[0].map((buyer) =>
    sum(
      buyer.lines.map(
        ({ product }) => 2 * products[product].machines.length * reachOf(plant, buyer, product),
      ),
    ),
  );
  return sum(fees) + (periods * sum(machines.map(({ routes }) => routes.length ** 2))) / 4;
});
