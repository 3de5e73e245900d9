import type { Decisions } from "../plan/plan.ts";
import { type Delivery, periodIds, valueAt } from "../problem/problem.ts";
import { exceeds, figure } from "./assessment.ts";
import type { RunContext } from "./machine-run.ts";

/** Past this, only the first late period of each product is a fault, as millions would fill the heap. */
const MOST_FAULTS_IN_FULL = 100_000;

/** Units by product id, then by period. */
type Movements = Map<string, number[]>;

function record(movements: Movements, product: string, period: number, quantity: number): void {
  const byPeriod = movements.get(product) ?? [];
  byPeriod[period] = (byPeriod[period] ?? 0) + quantity;
  movements.set(product, byPeriod);
}

function deliverOrders(
  { problem, periods, assessment }: RunContext,
  deliveries: Delivery[],
  periodOf: Map<string, number>,
): Movements {
  const fail = (order: string, text: string): void => {
    assessment.faults.push({ rule: "order", message: `Order ${order}: ${text}` });
  };
  const pending = new Map(problem.orders?.map((order) => [order.id, order]));
  const shipped: Movements = new Map();
  for (const delivery of deliveries) {
    const order = pending.get(delivery.order);
    if (!order) {
      fail(delivery.order, "it is delivered more than once");
      continue;
    }
    pending.delete(order.id);
    const [period, first, last] = [delivery.period, order.from, order.to].map((id) => periodOf.get(id)!);
    if (period >= first && period <= last) assessment.costs.revenue += valueAt(order.revenue, period - first);
    else
      fail(
        order.id,
        `it is delivered in ${delivery.period}, outside its window of ${order.from} to ${order.to}`,
      );
    for (const line of order.lines) record(shipped, line.product, period, line.quantity);
  }
  for (const order of pending.values()) {
    const isDue = order.required && periodOf.get(order.to)! < periods.length;
    if (isDue) fail(order.id, "it is required, and is not delivered");
  }
  return shipped;
}

function followStock(
  { problem, periods, assessment }: RunContext,
  made: Movements,
  shipped: Movements,
): void {
  const { costs, faults, stored } = assessment;
  assessment.netStock = problem.products.map((product) => {
    let [supply, need] = [product.initialStock ?? 0, product.initialBacklog ?? 0];
    let wasLate = false;
    const [makes, ships] = [made.get(product.id), shipped.get(product.id)];
    return periods.map((period, t) => {
      const ordered = ships?.[t] ?? 0;
      supply += makes?.[t] ?? 0;
      need += valueAt(product.demand, t) + ordered;
      const net = supply - need;
      const isNews = !wasLate || faults.length < MOST_FAULTS_IN_FULL;
      if (isNews && exceeds(need, supply) && (ordered > 0 || product.backlogCost === undefined)) {
        wasLate = true;
        const why = ordered > 0 ? "an order takes it in this period" : "it must never be late";
        faults.push({
          rule: "late",
          message: `Product ${product.id}, period ${period}: ${figure(-net)} short, and ${why}`,
        });
      }
      const safetyStock = valueAt(product.safetyStock, t);
      stored[t] += Math.max(0, net);
      costs.holding += Math.max(0, net) * (product.holdingCost ?? 0);
      costs.backlog += Math.max(0, -net) * (product.backlogCost ?? 0);
      if (safetyStock > 0) costs.shortfall += Math.max(0, safetyStock - net) * (product.shortfallCost ?? 0);
      // Rounding noise would otherwise show as late demand.
      return Math.abs(net) <= 1e-9 * Math.max(1, need) ? 0 : net;
    });
  });
}

function checkWarehouse({ problem, periods, assessment }: RunContext): void {
  assessment.stored.forEach((units, t) => {
    const room = valueAt(problem.warehouseCapacity, t, Infinity);
    if (!exceeds(units, room)) return;
    const message = `Period ${periods[t]}: the warehouse holds ${figure(units)}, over its capacity of ${room}`;
    assessment.faults.push({ rule: "warehouse", message });
  });
}

/** Applies the rules on orders, stock and the warehouse to decisions whose names are all known. */
export function applyStockRules(context: RunContext, { lots, deliveries }: Required<Decisions>): void {
  const periodOf = new Map(periodIds(context.problem).map((id, t) => [id, t]));
  const made: Movements = new Map();
  for (const lot of lots) record(made, lot.product, periodOf.get(lot.period)!, lot.quantity);
  followStock(context, made, deliverOrders(context, deliveries, periodOf));
  checkWarehouse(context);
}
