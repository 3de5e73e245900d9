import { periodIndexOfDate } from "../calendar/periods.ts";
import { frozenCount } from "../check/commitment-rules.ts";
import { range, sum } from "../numbers.ts";
import { indexById } from "../problem/plant.ts";
import {
  type Delivery,
  type Lot,
  type Machine,
  type Order,
  type PerPeriod,
  periodIds,
  type Problem,
  type Product,
  type Route,
  valueAt,
} from "../problem/problem.ts";
import { calendarAfter, closuresAfter } from "./calendar-after.ts";
import type { Settled } from "./settled-periods.ts";
import { receiptsAfter, underWayAfter } from "./work-under-way.ts";

function after<Value extends PerPeriod | undefined>(value: Value, count: number): Value {
  return (Array.isArray(value) ? value.slice(count) : value) as Value;
}

/** Leaves out the fields that are undefined, which some file formats would write as null. */
export function defined<Fields extends object>(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Fields;
}

const unlessEmpty = <Entry>(list?: Entry[]): Entry[] | undefined => (list?.length ? list : undefined);

/** Takes off solver noise. A true fraction keeps nine decimals, since a full machine may depend on all of it. */
function tidy(stock: number, turnover: number): number {
  const round = Number(stock.toFixed(3));
  const isNoise = Math.abs(stock - round) <= Math.max(5e-7, 1e-11 * turnover);
  return isNoise ? round : Number(Number(stock.toFixed(9)).toPrecision(14));
}

function productAfter(product: Product, netStock: number[], receipts: Product["receipts"]): Product {
  const count = netStock.length;
  const net = tidy(netStock[count - 1], sum(range(count).map((t) => valueAt(product.demand, t))));
  return defined({
    ...product,
    demand: after(product.demand, count),
    safetyStock: after(product.safetyStock, count),
    receipts,
    maxStock: after(product.maxStock, count),
    initialStock: net > 0 ? net : undefined,
    initialBacklog: net < 0 ? -net : undefined,
  });
}

/** Dates keep their meaning, but the name of a period that is gone has none. */
function routeAfter(route: Route, count: number, gone: Set<string | undefined>): Route {
  return defined({
    ...route,
    perPeriod: after(route.perPeriod, count),
    from: gone.has(route.from) ? undefined : route.from,
    ...(gone.has(route.to) && { to: undefined, retired: true }),
  });
}

function machineAfter(problem: Problem, machine: Machine, settled: Settled): Machine {
  const count = settled.assessment.stored.length;
  const gone = new Set(problem.calendar ? [] : periodIds(problem).slice(0, count));
  const last = settled.assessment.lots.findLast((lot) => lot.machine === machine.id);
  const initialProduct = machine.carryover === false ? undefined : (last?.product ?? machine.initialProduct);
  const emptyPeriods = last
    ? count - 1 - periodIds(problem).indexOf(last.period)
    : count + (machine.idleBefore ?? 0);
  const countsEmptyPeriods = problem.timeModel === "discrete" && initialProduct !== undefined;
  const { capacity, overtime, products } = machine;
  return defined({
    ...machine,
    capacity: after(capacity, count),
    closed: problem.calendar && closuresAfter(problem.calendar, machine.closed, count),
    overtime: overtime && defined({ limit: after(overtime.limit, count), cost: after(overtime.cost, count) }),
    initialProduct,
    ...underWayAfter(machine, settled),
    idleBefore: countsEmptyPeriods && emptyPeriods > 0 ? emptyPeriods : undefined,
    mustStart: undefined,
    products: products.map((route) => routeAfter(route, count, gone)),
  });
}

/** Gives the index of a period's name or, with a calendar, of the period that holds a date. */
function periodIndexer(problem: Problem): (period: string) => number {
  const { calendar } = problem;
  const byName = indexById(periodIds(problem));
  return (period) => byName.get(period) ?? periodIndexOfDate(calendar!, period)!;
}

function openOrders(problem: Problem, deliveries: Delivery[], count: number): Order[] | undefined {
  const periods = periodIds(problem);
  const periodOf = periodIndexer(problem);
  const delivered = new Set(deliveries.map(({ order }) => order));
  return problem.orders
    ?.filter((order) => !delivered.has(order.id) && periodOf(order.to) >= count)
    .map((order) => {
      const passed = count - periodOf(order.from);
      if (passed <= 0) return order;
      return defined({ ...order, from: periods[count], revenue: after(order.revenue, passed) });
    });
}

/** The problem that is left once its first periods have run. */
export function problemAfter(problem: Problem, settled: Settled): Problem {
  const {
    opening: { deliveries = [] },
    assessment: {
      netStock,
      stored: { length: count },
    },
  } = settled;
  const receiptsOf = receiptsAfter(problem, settled);
  const { calendar } = problem;
  const periods = periodIds(problem);
  const periodOf = periodIndexer(problem);
  const stillAhead = <Entry extends { period: string }>(list: Entry[] = []): Entry[] =>
    list.filter(({ period }) => periodOf(period) >= count);
  const withTimeAhead = <Entry extends Pick<Lot, "changeoverIn">>(entry: Entry): Entry => {
    const times = entry.changeoverIn && Object.entries(entry.changeoverIn);
    return times
      ? { ...entry, changeoverIn: Object.fromEntries(times.filter(([period]) => periodOf(period) >= count)) }
      : entry;
  };
  const frozen = frozenCount(problem) > count ? problem.frozen : undefined;
  return defined({
    ...problem,
    periods: calendar ? periods.length - count : periods.slice(count),
    calendar: calendar && calendarAfter(calendar, periods.length, count),
    warehouseCapacity: after(problem.warehouseCapacity, count),
    products: problem.products.map((product, p) => productAfter(product, netStock[p], receiptsOf(product))),
    machines: problem.machines.map((machine) => machineAfter(problem, machine, settled)),
    orders: unlessEmpty(openOrders(problem, deliveries, count)),
    resources: problem.resources?.map((resource) => ({
      ...resource,
      capacity: after(resource.capacity, count),
    })),
    pinnedLots: unlessEmpty(stillAhead(problem.pinnedLots)),
    frozen:
      frozen &&
      defined({
        through: frozen.through,
        lots: stillAhead(frozen.lots).map(withTimeAhead),
        deliveries: unlessEmpty(stillAhead(frozen.deliveries)),
        lostSales: frozen.lostSales && stillAhead(frozen.lostSales),
        changeovers: frozen.changeovers?.map(withTimeAhead),
      }),
  });
}
