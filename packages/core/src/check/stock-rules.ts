import type { Decisions } from "../plan/plan.ts";
import { type Delivery, type Product, valueAt } from "../problem/problem.ts";
import { exceeds, figure, type Rule } from "./assessment.ts";
import { applyLostSaleRules } from "./lost-sale-rules.ts";
import type { RunContext } from "./run-context.ts";

/** Past this, only the first fault of each product is listed, as millions would fill the heap. */
const MOST_FAULTS_IN_FULL = 100_000;

/** Units by product id, then by period. */
type Movements = Map<string, number[]>;

function record(movements: Movements, product: string, period: number, quantity: number): void {
  const byPeriod = movements.get(product) ?? [];
  byPeriod[period] = (byPeriod[period] ?? 0) + quantity;
  movements.set(product, byPeriod);
}

function deliverOrders(
  { problem, periods, periodOf, assessment }: RunContext,
  deliveries: Delivery[],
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

/** What lots and orders do to stock, and what the plan and the frozen periods say is given up. */
interface Traffic {
  arriving: Movements;
  consumed: Movements;
  shipped: Movements;
  lost: Movements | undefined;
  frozenLost: Movements | undefined;
}

function lostSalesOf(context: RunContext, product: Product, traffic: Traffic): number[] | undefined {
  const { id } = product;
  const { arriving, consumed, shipped, lost, frozenLost } = traffic;
  if (product.lostSaleCost === undefined && !lost?.has(id) && !frozenLost?.has(id)) return undefined;
  const at = (movements: Movements, t: number): number => movements.get(id)?.[t] ?? 0;
  const flow = context.periods.map(
    (_, t) =>
      at(arriving, t) +
      valueAt(product.receipts, t) -
      valueAt(product.demand, t) -
      at(consumed, t) -
      at(shipped, t),
  );
  return applyLostSaleRules(context, product, flow, {
    stated: lost && (lost.get(id) ?? []),
    frozen: frozenLost && (frozenLost.get(id) ?? []),
  });
}

function followStock(context: RunContext, product: Product, traffic: Traffic): number[] {
  const { costs, faults, stored } = context.assessment;
  let [supply, need] = [product.initialStock ?? 0, product.initialBacklog ?? 0];
  let wasFaulty = false;
  const [arrivals, uses, ships] = [traffic.arriving, traffic.consumed, traffic.shipped].map((each) =>
    each.get(product.id),
  );
  const lost = lostSalesOf(context, product, traffic);
  const fail = (rule: Rule, period: string, text: string): void => {
    if (!wasFaulty || faults.length < MOST_FAULTS_IN_FULL)
      faults.push({ rule, message: `Product ${product.id}, period ${period}: ${text}` });
    wasFaulty = true;
  };
  return context.periods.map((period, t) => {
    const [ordered, used] = [ships?.[t] ?? 0, uses?.[t] ?? 0];
    supply += (arrivals?.[t] ?? 0) + valueAt(product.receipts, t);
    need += valueAt(product.demand, t) - (lost?.[t] ?? 0) + ordered + used;
    const net = supply - need;
    if (exceeds(need, supply) && (ordered > 0 || product.backlogCost === undefined)) {
      const why =
        ordered > 0
          ? "an order takes it in this period"
          : used > 0
            ? "lots use it as a component"
            : "it must never be late";
      fail("late", period, `${figure(-net)} short, and ${why}`);
    }
    const maxStock = valueAt(product.maxStock, t, Infinity);
    if (exceeds(supply, need + maxStock))
      fail("largest-stock", period, `${figure(net)} in stock, over its largest stock of ${maxStock}`);
    const safetyStock = valueAt(product.safetyStock, t);
    stored[t] += Math.max(0, net);
    costs.holding += Math.max(0, net) * (product.holdingCost ?? 0);
    costs.backlog += Math.max(0, -net) * (product.backlogCost ?? 0);
    if (safetyStock > 0) costs.shortfall += Math.max(0, safetyStock - net) * (product.shortfallCost ?? 0);
    // Noise would otherwise show as late demand, and a roll would carry it on as a debt that nothing may supply.
    const isTolerated = net < 0 && product.backlogCost === undefined && !exceeds(need, supply);
    return isTolerated || Math.abs(net) <= 1e-9 * Math.max(1, need) ? 0 : net;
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
export function applyStockRules(context: RunContext, { lots, deliveries = [], lostSales }: Decisions): void {
  const { problem, periodOf, products, assessment } = context;
  const [arriving, consumed]: Movements[] = [new Map(), new Map()];
  for (const { product, period, quantity } of lots) {
    const { leadTime = 0, components = [] } = products.get(product)!;
    const t = periodOf.get(period)!;
    record(arriving, product, t + leadTime, quantity);
    for (const part of components) record(consumed, part.product, t, part.quantity * quantity);
  }
  const [lost, frozenLost] = [lostSales, problem.frozen?.lostSales].map((list) => {
    const movements: Movements = new Map();
    for (const { product, period, quantity } of list ?? [])
      record(movements, product, periodOf.get(period)!, quantity);
    return list && movements;
  });
  const traffic = { arriving, consumed, shipped: deliverOrders(context, deliveries), lost, frozenLost };
  assessment.netStock = problem.products.map((product) => followStock(context, product, traffic));
  checkWarehouse(context);
}
