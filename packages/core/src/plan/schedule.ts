import { indexById, type Plant, type PlantProduct } from "../problem/plant.ts";
import type { Delivery } from "../problem/problem.ts";
import type { Decisions } from "./plan.ts";

export interface ScheduledLot {
  machine: number;
  period: number;
  product: number;
  quantity: number;
}

/** `Decisions` with a plant's indices for ids, in its units: what methods pass around. */
export interface Schedule {
  /** In running order for each machine and period. */
  lots: ScheduledLot[];
  deliveries: { order: number; period: number }[];
  /** Absent: as little as the lots allow. The checker also works out how changeovers cross periods. */
  lostSales?: { product: number; period: number; quantity: number }[];
}

const noiseIn = (quantity: number, unit: number): number => 1e-9 * Math.max(unit, quantity);

/** This moves a quantity by far less than the rules' tolerance. `unit` is its working unit. */
function withoutNoise(quantity: number, unit: number): number {
  const noise = noiseIn(quantity, unit);
  const step = Math.max(1, 10 ** Math.ceil(Math.log10(noise * 100)));
  const round = [step * Math.round(quantity / step), Math.round(quantity)].find(
    (near) => Math.abs(quantity - near) <= noise,
  );
  return round ?? Number(quantity.toPrecision(13));
}

/** A lot's working quantity in the problem's units. */
function statedQuantity({ problem, products, units }: Plant, product: number, working: number): number {
  const unit = units.quantity[product];
  const quantity = Math.max(0, working * unit);
  const batchSize = problem.products[product].batchSize ?? (problem.wholeUnits ? 1 : 0);
  if (batchSize === 0) return withoutNoise(quantity, unit);
  const nearest = batchSize * Math.round(quantity / batchSize);
  const isWhole = Math.abs(quantity - nearest) <= Math.max(1e-5 * batchSize, noiseIn(quantity, unit));
  const areBatchesCounted = products[product].batchSize > 0;
  const whole = isWhole
    ? nearest
    : areBatchesCounted
      ? quantity
      : batchSize * Math.ceil(quantity / batchSize);
  return Number(whole.toPrecision(15));
}

export function toDecisions(plant: Plant, schedule: Schedule): Decisions & { deliveries: Delivery[] } {
  return {
    lots: schedule.lots.map(({ machine, period, product, quantity }) => ({
      machine: plant.machines[machine].id,
      period: plant.periodIds[period],
      product: plant.products[product].id,
      quantity: statedQuantity(plant, product, quantity),
    })),
    deliveries: schedule.deliveries.map(({ order, period }) => ({
      order: plant.orders[order].id,
      period: plant.periodIds[period],
    })),
    ...(schedule.lostSales && {
      lostSales: schedule.lostSales.map(({ product, period, quantity }) => ({
        product: plant.products[product].id,
        period: plant.periodIds[period],
        quantity: withoutNoise(quantity * plant.units.quantity[product], plant.units.quantity[product]),
      })),
    }),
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
      quantity: lot.quantity / plant.units.quantity[products.get(lot.product) ?? 0],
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

/**
 * A schedule's lost sales from a model's. Losing the least is best unless it is for the sake of safety stock, so
 * they are left to be worked out wherever they can be, which is safe from a solver's rounding.
 */
export function statedLosses(
  { products }: Plant,
  lost: (product: number, period: number) => number,
): Pick<Schedule, "lostSales"> {
  const isAny = (amounts: number[]): boolean => amounts.some((amount) => amount > 0);
  if (!products.some(({ losable, safetyStock }) => isAny(losable) && isAny(safetyStock))) return {};
  const lostSales = products.flatMap(({ losable }, product) =>
    losable.flatMap((most, period) => {
      const quantity = most && Math.min(most, lost(product, period));
      return quantity > 1e-10 ? { product, period, quantity } : [];
    }),
  );
  return { lostSales };
}

/** The lost sales that a plan states, which `toSchedule` leaves to be worked out, where losing more can pay. */
export function lossesStatedIn(plant: Plant, { lostSales }: Decisions): Pick<Schedule, "lostSales"> {
  if (!lostSales) return {};
  const [products, periods] = [plant.products, plant.periodIds].map(indexById);
  const lost = plant.products.map((): number[] => []);
  for (const { product, period, quantity } of lostSales) {
    const [p, t] = [products.get(product), periods.get(period)];
    if (p === undefined || t === undefined) continue;
    lost[p][t] = (lost[p][t] ?? 0) + quantity / plant.units.quantity[p];
  }
  return statedLosses(plant, (product, period) => lost[product][period] ?? 0);
}

/** A product's net stock by period once the least and latest sales are lost that keep it from running short. */
export function withLeastLosses({ losable }: PlantProduct, netStock: number[]): number[] {
  if (!losable.some((most) => most > 0)) return netStock;
  const left = [...losable];
  for (let period = 0, lost = 0; period < left.length; period++) {
    for (let earlier = period; netStock[period] + lost < 0 && earlier >= 0; earlier--) {
      const more = Math.min(-netStock[period] - lost, left[earlier]);
      left[earlier] -= more;
      lost += more;
    }
  }
  let lost = 0;
  return netStock.map((net, period) => net + (lost += losable[period] - left[period]));
}

/** As `[product][period]`, at the period's end. Negative is backlog. */
export function netStockOf(
  { products, orders }: Plant,
  { lots, deliveries, lostSales }: Schedule,
): number[][] {
  const net = products.map(({ demand }) => demand.map((due) => -due));
  for (const { product, period, quantity } of lots) {
    const { leadTime, components } = products[product];
    if (period + leadTime < net[product].length) net[product][period + leadTime] += quantity;
    for (const part of components) net[part.product][period] -= part.quantity * quantity;
  }
  for (const { product, period, quantity } of lostSales ?? []) net[product][period] += quantity;
  for (const { order, period } of deliveries)
    for (const { product, quantity } of orders[order].lines) net[product][period] -= quantity;
  products.forEach(({ initialNet }, product) => {
    let stock = initialNet;
    net[product].forEach((change, period) => (net[product][period] = stock += change));
  });
  return lostSales ? net : net.map((nets, product) => withLeastLosses(products[product], nets));
}

/** By period, the warehouse room that these net stocks take. */
export function roomTaken({ products, periods }: Plant, netStock: number[][]): number[] {
  const taken = new Array<number>(periods).fill(0);
  netStock.forEach((nets, product) =>
    nets.forEach((net, period) => (taken[period] += Math.max(0, net) * products[product].room)),
  );
  return taken;
}
