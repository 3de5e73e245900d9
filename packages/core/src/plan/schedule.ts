import { indexById, type Plant } from "../problem/plant.ts";
import type { Decisions } from "./plan.ts";

export interface ScheduledLot {
  machine: number;
  period: number;
  product: number;
  quantity: number;
}

/** `Decisions` with a plant's indices for ids: what methods pass around. */
export interface Schedule {
  /** In running order for each machine and period. */
  lots: ScheduledLot[];
  deliveries: { order: number; period: number }[];
}

/** Takes solver noise off a quantity, moving it by far less than the rules' tolerance. */
function tidy(quantity: number, batchSize: number): number {
  const nearest = batchSize ? batchSize * Math.round(quantity / batchSize) : Math.round(quantity);
  const noise = batchSize ? 1e-5 * batchSize : 1e-9 * Math.max(1, Math.abs(quantity));
  const snapped = Math.abs(quantity - nearest) <= noise ? nearest : quantity;
  return Number(Math.max(0, snapped).toPrecision(13));
}

export function toDecisions(plant: Plant, schedule: Schedule): Required<Decisions> {
  return {
    lots: schedule.lots.map(({ machine, period, product, quantity }) => ({
      machine: plant.machines[machine].id,
      period: plant.periodIds[period],
      product: plant.products[product].id,
      quantity: tidy(quantity, plant.products[product].batchSize),
    })),
    deliveries: schedule.deliveries.map(({ order, period }) => ({
      order: plant.orders[order].id,
      period: plant.periodIds[period],
    })),
  };
}

/** Keeps the lots and deliveries that have a place in the plant, sorted by machine and period. */
export function toSchedule(plant: Plant, decisions: Decisions): Schedule {
  const [machines, periods, products, orders] = [
    plant.machines,
    plant.periodIds,
    plant.products,
    plant.orders,
  ].map(indexById);
  const lots = decisions.lots
    .map((lot) => ({
      machine: machines.get(lot.machine) ?? -1,
      period: periods.get(lot.period) ?? -1,
      product: products.get(lot.product) ?? -1,
      quantity: lot.quantity,
    }))
    .filter((lot) => lot.period >= 0 && plant.machines[lot.machine]?.routeOf[lot.product] >= 0)
    .sort((a, b) => a.machine - b.machine || a.period - b.period);
  const deliveries = (decisions.deliveries ?? [])
    .map((delivery) => ({
      order: orders.get(delivery.order) ?? -1,
      period: periods.get(delivery.period) ?? -1,
    }))
    .filter(
      ({ order, period }) =>
        order >= 0 && period >= plant.orders[order].first && period <= plant.orders[order].last,
    );
  return { lots, deliveries };
}
