import {
  netStockOf,
  type Plant,
  roomTaken,
  type Schedule,
  type ScheduledLot,
  sum,
  withLeastLosses,
} from "@lotsmith/core";
import type { Cutout } from "./cutout.ts";
import { type Allowance, allowanceOf, fitsWithin, SharedCrews } from "./shared-crews.ts";

const NOISE = 1e-8;
/** Less than this is within the rules' tolerance, in working units. */
const SHORTAGE = 1e-5;

/**
 * One plan that several workers improve side by side. Each takes out a cutout, which claims its machines and whichever
 * of their products and orders are still free. Changes to different cutouts then add up, so they merge as they are.
 * Cutting and pasting cost what the cutout holds, however large the plant.
 */
export class SharedPlan {
  /** By period, the warehouse room in use. */
  readonly stored: number[];
  readonly #plant: Plant;
  readonly #lotsByMachine: ScheduledLot[][];
  readonly #deliveries: Map<number, number>;
  /** By product and period: as if no sales were lost, and with the least that must be. */
  readonly #beforeLosses: number[][];
  readonly #netStock: number[][];
  readonly #crews: SharedCrews;
  readonly #ordersByProduct: number[][];
  readonly #claimedMachines = new Set<number>();
  readonly #claimedProducts = new Set<number>();
  /** What the cutouts now out may take of the warehouse and of each resource. */
  readonly #promised = new Map<Cutout, { room: Allowance; crews: Allowance[] }>();

  constructor(plant: Plant, schedule: Schedule) {
    this.#plant = plant;
    this.#lotsByMachine = plant.machines.map(() => []);
    for (const lot of schedule.lots) this.#lotsByMachine[lot.machine].push(lot);
    this.#deliveries = new Map(schedule.deliveries.map(({ order, period }) => [order, period]));
    this.#beforeLosses = netStockOf(plant, { ...schedule, lostSales: [] });
    this.#netStock = plant.products.map((product, p) => withLeastLosses(product, this.#beforeLosses[p]));
    this.#crews = new SharedCrews(plant);
    this.#lotsByMachine.forEach((lots, machine) => this.#crews.set(machine, lots));
    this.stored = roomTaken(plant, this.#netStock);
    this.#ordersByProduct = plant.products.map(() => []);
    plant.orders.forEach(({ lines }, order) =>
      lines.forEach(({ product }) => this.#ordersByProduct[product].push(order)),
    );
  }

  get cutoutsOut(): number {
    return this.#promised.size;
  }

  /** Whether it keeps the limits that cutouts share: the warehouse's and the resources'. */
  get fitsTogether(): boolean {
    return fitsWithin(this.#plant.warehouseCapacity, this.stored) && this.#crews.fit;
  }

  /** The machines that could mend a product that is short where it must not be, or decline the order that takes it. */
  machinesAtFault(): number[] {
    const { products, orders } = this.#plant;
    const isShort = (product: number, period: number): boolean => this.#netStock[product][period] < -SHORTAGE;
    const late = products.filter(
      ({ backlogCost }, product) => backlogCost === Infinity && !this.#isStocked(product),
    );
    const unshipped = [...this.#deliveries].filter(([order, period]) =>
      orders[order].lines.some(({ product }) => isShort(product, period)),
    );
    const ordered = unshipped.flatMap(([order]) =>
      orders[order].lines.map(({ product }) => products[product]),
    );
    return [...late, ...ordered].flatMap(({ machines }) => machines);
  }

  isFree(machine: number): boolean {
    return !this.#claimedMachines.has(machine);
  }

  schedule(): Schedule {
    return {
      lots: this.#lotsByMachine.flat(),
      deliveries: Array.from(this.#deliveries, ([order, period]) => ({ order, period })),
    };
  }

  /** Claims free machines until `paste`. */
  cut(machines: number[]): Cutout {
    const plant = this.#plant;
    const isFree = (product: number): boolean => !this.#claimedProducts.has(product);
    const made = [
      ...new Set(machines.flatMap((machine) => plant.machines[machine].routes.map(({ product }) => product))),
    ];
    const linesOf = (order: number): number[] => plant.orders[order].lines.map(({ product }) => product);
    // Lots elsewhere are fixed, so claiming a product that they serve in full would only hold it back there.
    const running = new Set(
      machines.flatMap((machine) => this.#lotsByMachine[machine].map(({ product }) => product)),
    );
    const isOfUse = (product: number): boolean => running.has(product) || !this.#isServed(product);
    const wanted = made.filter((product) => isFree(product) && isOfUse(product));
    // A product that cannot be made here is claimed only for an order, and would be kept from those who can mend it.
    const here = new Set(made);
    const mayShip = (product: number): boolean =>
      isFree(product) && (here.has(product) || this.#isStocked(product));
    const orders = this.#ordersOf(wanted).filter((order) => linesOf(order).every(mayShip));
    const products = [...new Set([...wanted, ...orders.flatMap(linesOf)])];
    const [own, ownOrders] = [new Set(products), new Set(orders)];
    const neighbours = new Set(products.flatMap((product) => plant.products[product].machines));
    for (const machine of machines) neighbours.delete(machine);
    const room = this.#roomFor(products, machines.length / plant.machines.length);
    const crews = this.#crews.allowancesFor(
      machines,
      Array.from(this.#promised.values(), (each) => each.crews),
    );
    const cutout: Cutout = {
      machines,
      products,
      orders,
      held: made.filter((product) => !own.has(product)),
      current: {
        lots: machines.flatMap((machine) => this.#lotsByMachine[machine]),
        deliveries: this.#deliveriesOf(orders),
      },
      around: {
        lots: [...neighbours].flatMap((machine) =>
          this.#lotsByMachine[machine].filter(({ product }) => own.has(product)),
        ),
        deliveries: this.#deliveriesOf(this.#ordersOf(products).filter((order) => !ownOrders.has(order))),
        room: room.limit,
        crewTime: crews.map(({ limit }) => limit),
      },
    };
    for (const machine of machines) this.#claimedMachines.add(machine);
    for (const product of products) this.#claimedProducts.add(product);
    this.#promised.set(cutout, { room, crews });
    return cutout;
  }

  /** Ends a cutout's claims, and puts `changed` in its place. */
  paste(cutout: Cutout, changed: Schedule = cutout.current): void {
    const { machines, products, held, orders, current } = cutout;
    for (const machine of machines) this.#claimedMachines.delete(machine);
    for (const product of products) this.#claimedProducts.delete(product);
    this.#promised.delete(cutout);
    for (const machine of machines) this.#lotsByMachine[machine] = [];
    for (const lot of changed.lots) this.#lotsByMachine[lot.machine].push(lot);
    for (const machine of machines) this.#crews.set(machine, this.#lotsByMachine[machine]);
    for (const order of orders) this.#deliveries.delete(order);
    for (const { order, period } of changed.deliveries) this.#deliveries.set(order, period);
    const changes = new Map(
      [...products, ...held].map((product) => [product, new Float64Array(this.#plant.periods)]),
    );
    for (const [{ lots, deliveries }, sign] of [
      [current, -1],
      [changed, 1],
    ] as const) {
      for (const { product, period, quantity } of lots) {
        const arrival = period + this.#plant.products[product].leadTime;
        if (arrival < this.#plant.periods) changes.get(product)![arrival] += sign * quantity;
      }
      for (const { order, period } of deliveries)
        for (const { product, quantity } of this.#plant.orders[order].lines)
          changes.get(product)![period] -= sign * quantity;
    }
    for (const [product, byPeriod] of changes) this.#changeStock(product, byPeriod);
  }

  #changeStock(product: number, changes: Float64Array): void {
    const [terms, old] = [this.#plant.products[product], this.#netStock[product]];
    let change = 0;
    this.#beforeLosses[product] = this.#beforeLosses[product].map(
      (net, period) => net + (change += changes[period]),
    );
    this.#netStock[product] = withLeastLosses(terms, this.#beforeLosses[product]);
    this.#netStock[product].forEach(
      (net, period) => (this.stored[period] += terms.room * (Math.max(0, net) - Math.max(0, old[period]))),
    );
  }

  #isStocked(product: number): boolean {
    return this.#netStock[product].every((net) => net >= -SHORTAGE);
  }

  /** Whether more of the product could only be surplus. */
  #isServed(product: number): boolean {
    const { safetyStock } = this.#plant.products[product];
    const hasStock = this.#beforeLosses[product].every((net, period) => net >= safetyStock[period] - NOISE);
    return hasStock && this.#ordersByProduct[product].every((order) => this.#deliveries.has(order));
  }

  #ordersOf(products: number[]): number[] {
    return [...new Set(products.flatMap((product) => this.#ordersByProduct[product]))];
  }

  #deliveriesOf(orders: number[]): Schedule["deliveries"] {
    return orders.flatMap((order) =>
      this.#deliveries.has(order) ? { order, period: this.#deliveries.get(order)! } : [],
    );
  }

  #roomFor(products: number[], share: number): Allowance {
    const { warehouseCapacity, products: all } = this.#plant;
    const used = warehouseCapacity.map((capacity, period) =>
      capacity === Infinity
        ? 0
        : sum(products.map((product) => all[product].room * Math.max(0, this.#netStock[product][period]))),
    );
    const promises = Array.from(this.#promised.values(), ({ room }) => room.promised);
    return allowanceOf(warehouseCapacity, this.stored, used, share, promises);
  }
}
