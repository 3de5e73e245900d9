import { netStockOf, type Plant, roomTaken, type Schedule, type ScheduledLot, sum } from "@lotsmith/core";
import type { Cutout } from "./cutout.ts";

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
  readonly #netStock: number[][];
  readonly #ordersByProduct: number[][];
  readonly #claimedMachines = new Set<number>();
  readonly #claimedProducts = new Set<number>();
  /** By period, the room that the cutouts now out may take beyond what they have, or must give up. */
  readonly #promised = new Map<Cutout, number[]>();

  constructor(plant: Plant, schedule: Schedule) {
    this.#plant = plant;
    this.#lotsByMachine = plant.machines.map(() => []);
    for (const lot of schedule.lots) this.#lotsByMachine[lot.machine].push(lot);
    this.#deliveries = new Map(schedule.deliveries.map(({ order, period }) => [order, period]));
    this.#netStock = netStockOf(plant, schedule);
    this.stored = roomTaken(plant, this.#netStock);
    this.#ordersByProduct = plant.products.map(() => []);
    plant.orders.forEach(({ lines }, order) =>
      lines.forEach(({ product }) => this.#ordersByProduct[product].push(order)),
    );
  }

  get cutoutsOut(): number {
    return this.#promised.size;
  }

  get fitsWarehouse(): boolean {
    return this.#plant.warehouseCapacity.every(
      (room, period) => this.stored[period] <= room * (1 + NOISE) + NOISE,
    );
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
    const { room, promised } = this.#roomFor(products, machines.length / plant.machines.length);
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
        room,
      },
    };
    for (const machine of machines) this.#claimedMachines.add(machine);
    for (const product of products) this.#claimedProducts.add(product);
    this.#promised.set(cutout, promised);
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
    for (const order of orders) this.#deliveries.delete(order);
    for (const { order, period } of changed.deliveries) this.#deliveries.set(order, period);
    const changes = new Map(
      [...products, ...held].map((product) => [product, new Float64Array(this.#plant.periods)]),
    );
    for (const [{ lots, deliveries }, sign] of [
      [current, -1],
      [changed, 1],
    ] as const) {
      for (const { product, period, quantity } of lots) changes.get(product)![period] += sign * quantity;
      for (const { order, period } of deliveries)
        for (const { product, quantity } of this.#plant.orders[order].lines)
          changes.get(product)![period] -= sign * quantity;
    }
    for (const [product, byPeriod] of changes) this.#changeStock(product, byPeriod);
  }

  #changeStock(product: number, changes: Float64Array): void {
    const [net, { room }] = [this.#netStock[product], this.#plant.products[product]];
    for (let period = 0, change = 0; period < net.length; period++) {
      change += changes[period];
      this.stored[period] += room * (Math.max(0, net[period] + change) - Math.max(0, net[period]));
      net[period] += change;
    }
  }

  #isStocked(product: number): boolean {
    return this.#netStock[product].every((net) => net >= -SHORTAGE);
  }

  /** Whether more of the product could only be surplus. */
  #isServed(product: number): boolean {
    const { safetyStock } = this.#plant.products[product];
    const hasStock = this.#netStock[product].every((net, period) => net >= safetyStock[period] - NOISE);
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

  /** What the products use, with their share of the spare room, or less their share of an excess. */
  #roomFor(products: number[], share: number): { room: number[]; promised: number[] } {
    const { warehouseCapacity, products: all } = this.#plant;
    const promised = warehouseCapacity.map(() => 0);
    const room = warehouseCapacity.map((capacity, period) => {
      if (capacity === Infinity) return capacity;
      const used = sum(
        products.map((product) => all[product].room * Math.max(0, this.#netStock[product][period])),
      );
      const spare =
        capacity -
        this.stored[period] -
        sum(Array.from(this.#promised.values(), (each) => Math.max(0, each[period])));
      const excess = Math.max(0, this.stored[period] - capacity);
      // Twice the share, since some products cannot give up theirs.
      promised[period] =
        excess > 0
          ? -Math.min(excess, used, (2 * excess * used) / this.stored[period] + 1e-3 * used)
          : Math.max(0, Math.min(spare, share * (capacity - this.stored[period])));
      return used + promised[period];
    });
    return { room, promised };
  }
}
