import type { Plant, Schedule } from "@lotsmith/core";
import { partOfPlant, positionsOf, type Surroundings } from "./part-of-plant.ts";

/** A few machines' share of a plan, with all that a worker must know of the rest. Plain data, in the whole plant's numbers. */
export interface Cutout {
  machines: number[];
  /** The products and orders that are this cutout's to change. */
  products: number[];
  orders: number[];
  /** The machines' other products, which it has not claimed. */
  held: number[];
  /** The machines' lots, and the orders' deliveries. */
  current: Schedule;
  around: Surroundings;
}

/** A cutout as a plant of its own. */
export interface Part {
  plant: Plant;
  start: Schedule;
  /** The products before this one are free, and the rest are held. */
  firstHeld: number;
  /** A schedule of the part as the cutout's new `current`. */
  inWhole(schedule: Schedule): Schedule;
}

export function openCutout(
  whole: Plant,
  { machines, products, orders, held, current, around }: Cutout,
): Part {
  const all = [...products, ...held];
  const [ownMachine, ownProduct, ownOrder] = [machines, all, orders].map(positionsOf);
  const heldLots = current.lots.filter(({ product }) => ownProduct.get(product)! >= products.length);
  const plant = partOfPlant(
    whole,
    { machines, products, orders, held: { products: held, lots: heldLots } },
    around,
  );
  const settled = plant.orders
    .slice(orders.length)
    .map(({ first }, k) => ({ order: orders.length + k, period: first }));
  return {
    plant,
    firstHeld: products.length,
    start: {
      lots: current.lots.map(({ machine, period, product, quantity }) => ({
        machine: ownMachine.get(machine)!,
        period,
        product: ownProduct.get(product)!,
        quantity,
      })),
      deliveries: [
        ...current.deliveries.map(({ order, period }) => ({ order: ownOrder.get(order)!, period })),
        ...settled,
      ],
    },
    inWhole: ({ lots, deliveries }) => ({
      lots: lots.map(({ machine, period, product, quantity }) => ({
        machine: machines[machine],
        period,
        product: all[product],
        quantity,
      })),
      deliveries: deliveries.flatMap(({ order, period }) =>
        order < orders.length ? { order: orders[order], period } : [],
      ),
    }),
  };
}
