import { type Calendar, unitLength } from "../calendar/calendar.ts";
import { periodIndexOfDate } from "../calendar/periods.ts";
import { lengthOf } from "../calendar/spans.ts";
import { hoursOf, type PeriodHours } from "../calendar/working-time.ts";
import { onceFor } from "./once-for.ts";
import {
  type Lot,
  type Machine,
  type Opening,
  type Order,
  periodIds,
  type Problem,
  type Route,
  valueAt,
} from "./problem.ts";

/** The real time of a problem with a calendar, as `[machine][period]`. */
export const machineHours = onceFor((problem: Problem): PeriodHours[][] => {
  const { length } = periodIds(problem);
  return problem.machines.map((machine) => hoursOf(problem.calendar!, length, machine));
});

function plainMachine(calendar: Calendar, dated: Machine, hours: PeriodHours[]): Machine {
  const { shifts, closed: _, ...machine } = dated;
  if (!shifts && machine.capacity === undefined) return machine;
  const unit = unitLength(calendar);
  // A stated capacity is taken at its word, unless a closure leaves less.
  const room = hours.map(({ whole, open }) =>
    shifts || lengthOf(open) < lengthOf([whole]) ? lengthOf(open) / unit : Infinity,
  );
  const capacity = hours.map(({ regular }, t) =>
    shifts ? lengthOf(regular) / unit : Math.min(valueAt(machine.capacity, t), room[t]),
  );
  const { overtime } = machine;
  const limit = room.map((time, t) => Math.min(valueAt(overtime?.limit, t), time - capacity[t]));
  return { ...machine, capacity, ...(overtime && { overtime: { ...overtime, limit } }) };
}

/** Names the periods of a route's dates. A date beyond the horizon is no limit, or leaves the route no period. */
function plainRoute(calendar: Calendar, periods: string[], dated: Route): Route {
  const { from, to, ...route } = dated;
  if (from === undefined && to === undefined) return dated;
  const first = from === undefined ? 0 : periodIndexOfDate(calendar, from)!;
  const last = to === undefined ? Infinity : periodIndexOfDate(calendar, to)!;
  if (first >= periods.length || last < 0) return { ...route, retired: true };
  return {
    ...route,
    ...(first > 0 && { from: periods[first] }),
    ...(last < periods.length && { to: periods[last] }),
  };
}

/** The indices of the periods that hold an order's `from` and `to`, which may lie outside the horizon. */
export function datedWindow(calendar: Calendar, { from, to }: Order): [first: number, last: number] {
  return [periodIndexOfDate(calendar, from)!, periodIndexOfDate(calendar, to)!];
}

/** Cuts the window to the horizon. An overdue order is due at once, and one that opens later is left out. */
function plainOrder(calendar: Calendar, periods: string[], order: Order): Order[] {
  const [opens, closes] = datedWindow(calendar, order);
  if (opens >= periods.length) return [];
  const [first, last] = [opens, closes].map((t) => Math.max(0, Math.min(periods.length - 1, t)));
  const plain = { ...order, from: periods[first], to: periods[last] };
  if (Array.isArray(order.revenue))
    plain.revenue =
      closes < 0 ? order.revenue.slice(-1) : order.revenue.slice(first - opens, last - opens + 1);
  return [plain];
}

function summedPins(pins: Lot[], periods: Set<string>): Lot[] {
  const byPlace = new Map<string, Lot>();
  for (const pin of pins.filter(({ period }) => periods.has(period))) {
    const place = JSON.stringify([pin.machine, pin.period, pin.product]);
    byPlace.set(place, { ...pin, quantity: pin.quantity + (byPlace.get(place)?.quantity ?? 0) });
  }
  return [...byPlace.values()];
}

/** Gives the name of the period that holds a date. Any other text, and a date outside the horizon, stays as it is. */
function periodNamer(problem: Problem, calendar: Calendar): (text: string) => string {
  const periods = periodIds(problem);
  const names = new Map(periods.map((period) => [period, period]));
  return (text) => {
    if (!names.has(text)) names.set(text, periods[periodIndexOfDate(calendar, text) ?? -1] ?? text);
    return names.get(text)!;
  };
}

/** The same decisions, with each date inside the problem's calendar replaced by the name of its period. */
export function withPeriodNames<Dated extends Opening>(problem: Problem, decisions: Dated): Dated {
  if (!problem.calendar) return decisions;
  const nameOf = periodNamer(problem, problem.calendar);
  const named = <Entry extends { period: string }>(entry: Entry): Entry =>
    nameOf(entry.period) === entry.period ? entry : { ...entry, period: nameOf(entry.period) };
  const withTimesNamed = <Entry extends Pick<Lot, "changeoverIn">>(entry: Entry): Entry => {
    if (!entry.changeoverIn) return entry;
    const times = new Map<string, number>();
    for (const [date, time] of Object.entries(entry.changeoverIn))
      times.set(nameOf(date), (times.get(nameOf(date)) ?? 0) + time);
    return { ...entry, changeoverIn: Object.fromEntries(times) };
  };
  const { lots, deliveries, lostSales, changeovers } = decisions;
  return {
    ...decisions,
    lots: lots.map((lot) => withTimesNamed(named(lot))),
    ...(deliveries && { deliveries: deliveries.map(named) }),
    ...(lostSales && { lostSales: lostSales.map(named) }),
    ...(Array.isArray(changeovers) && { changeovers: changeovers.map(withTimesNamed) }),
  };
}

/** The equivalent problem without a calendar: named periods, capacities for shifts, and periods for dates. */
export const plainProblem = onceFor((problem: Problem): Problem => {
  const { calendar, ...rest } = problem;
  if (!calendar) return problem;
  const { machines, orders, pinnedLots, frozen } = problem;
  const periods = periodIds(problem);
  const hours = machineHours(problem);
  const pins = pinnedLots && withPeriodNames(problem, { lots: pinnedLots }).lots;
  return {
    ...rest,
    periods,
    machines: machines.map((machine, m) => ({
      ...plainMachine(calendar, machine, hours[m]),
      products: machine.products.map((route) => plainRoute(calendar, periods, route)),
    })),
    ...(orders && { orders: orders.flatMap((order) => plainOrder(calendar, periods, order)) }),
    ...(pins && { pinnedLots: summedPins(pins, new Set(periods)) }),
    ...(frozen && {
      frozen: {
        ...withPeriodNames(problem, frozen),
        through: periodNamer(problem, calendar)(frozen.through),
      },
    }),
  };
});
