import {
  checkPlan,
  CLEAN,
  type Plant,
  range,
  type Schedule,
  type ScheduledLot,
  timeAvailable,
  toDecisions,
} from "@lotsmith/core";
import { StockLedger } from "./stock-ledger.ts";

/** How many periods of later demand a lot may also cover. Each is tried. */
const LOOK_AHEADS = [0, 1, 2, 4];
/** Stands in for the backlog cost of a product that must never be late. */
const NEVER_LATE = 1e9;

export interface Decided {
  schedule: Schedule;
  has(machine: number, period: number): boolean;
}

interface Position {
  machine: number;
  period: number;
  setup: number;
  timeLeft: number;
}

interface Option {
  route: number;
  lot: ScheduledLot;
  time: number;
  /** Backlog cost saved, less the changeover's, for each unit of time. */
  worth: number;
  isUrgent: boolean;
}

interface Filling {
  plant: Plant;
  ledger: StockLedger;
  lookAhead: number;
}

/** The next lot on a route, sized to its shortage. Undefined if no such lot fits. */
function optionFor(
  { plant, ledger, lookAhead }: Filling,
  position: Position,
  route: number,
): Option | undefined {
  const { machine, period, setup, timeLeft } = position;
  const { routes, changeoverTime, changeoverCost } = plant.machines[machine];
  const { product, unitTime, minLot, setupTime, setupCost } = routes[route];
  const { batchSize, backlogCost } = plant.products[product];
  const lostTime = setupTime + (setup === CLEAN ? 0 : changeoverTime[setup][route]);
  const cost = setupCost + (setup === CLEAN ? 0 : changeoverCost[setup][route]);
  const inBatches = (amount: number, round: (count: number) => number): number =>
    batchSize ? batchSize * round(amount / batchSize) : amount;
  const least = route === setup ? 0 : minLot;
  const short = ledger.shortage(product, period, period + lookAhead);
  const fits = Math.min(
    unitTime > 0 ? (timeLeft - lostTime) / unitTime : Infinity,
    ledger.room(product, period),
  );
  const quantity = Math.min(inBatches(Math.max(short, least), Math.ceil), inBatches(fits, Math.floor));
  if (cost === Infinity || lostTime > timeLeft || quantity < least) return undefined;
  const time = lostTime + unitTime * quantity;
  const worth = (Math.min(short, quantity) * Math.min(backlogCost, NEVER_LATE) - cost) / (time + 1e-9);
  const isUrgent = worth > 0 && ledger.shortage(product, period, period) > 1e-6;
  return { route, lot: { machine, period, product, quantity }, time, worth, isUrgent };
}

/** Runs the product that is set up if it is short, and then the others that are, the most worthwhile first. */
function fillPeriod(filling: Filling, position: Position): ScheduledLot[] {
  const { routes, maxLots, mustStart } = filling.plant.machines[position.machine];
  const unused = new Set(routes.keys());
  const lots: ScheduledLot[] = [];
  while (lots.length < maxLots) {
    const options = [...unused].flatMap((route) => optionFor(filling, position, route) ?? []);
    const urgent = options.sort((a, b) => b.worth - a.worth).filter(({ isUrgent }) => isUrgent);
    const forced = mustStart && position.period === 0 && lots.length === 0 ? options[0] : undefined;
    const next = urgent.find(({ route }) => route === position.setup) ?? urgent[0] ?? forced;
    if (!next) break;
    unused.delete(position.setup);
    unused.delete(next.route);
    position.setup = next.route;
    position.timeLeft -= next.time;
    filling.ledger.add(next.lot.product, position.period, next.lot.quantity);
    lots.push(next.lot);
  }
  return lots;
}

function fillOpenPeriods(plant: Plant, decided: Decided, lookAhead: number): Schedule {
  const delivered = new Set(decided.schedule.deliveries.map(({ order }) => order));
  const owed = plant.orders.flatMap(({ required, last }, order) =>
    required && !delivered.has(order) ? [{ order, period: last }] : [],
  );
  const deliveries = [...decided.schedule.deliveries, ...owed];
  const filling = { plant, lookAhead, ledger: new StockLedger(plant, { ...decided.schedule, deliveries }) };
  const setups = plant.machines.map(({ initialRoute }) => initialRoute);
  const routeCount = (machine: number): number => plant.machines[machine].routes.length;
  const leastFlexibleFirst = range(setups.length).sort((a, b) => routeCount(a) - routeCount(b));
  const lots = range(plant.periods).flatMap((period) =>
    leastFlexibleFirst.flatMap((m) => {
      const machine = plant.machines[m];
      const here = decided.has(m, period)
        ? decided.schedule.lots.filter((lot) => lot.machine === m && lot.period === period)
        : fillPeriod(filling, {
            machine: m,
            period,
            setup: setups[m],
            timeLeft: timeAvailable(machine, period),
          });
      if (here.length > 0) setups[m] = machine.routeOf[here.at(-1)!.product];
      if (!machine.carryover) setups[m] = CLEAN;
      return here;
    }),
  );
  return { lots, deliveries };
}

/** Fills the undecided periods by chasing shortages, and declines new orders. Quick, and not always valid. */
export function greedySchedule(plant: Plant, decided: Decided): Schedule {
  const tried = LOOK_AHEADS.map((lookAhead) => {
    const schedule = fillOpenPeriods(plant, decided, lookAhead);
    return { schedule, ...checkPlan(plant.problem, toDecisions(plant, schedule)) };
  });
  return tried.sort((a, b) => a.faults.length - b.faults.length || a.objective - b.objective)[0].schedule;
}
