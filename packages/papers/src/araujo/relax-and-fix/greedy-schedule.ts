import { assessSchedule } from "@lotsmith/heuristics";
import { CLEAN, type Plant, range, type Schedule, type ScheduledLot, timeAvailable } from "@lotsmith/core";
import { StockLedger } from "./stock-ledger.ts";

/** In periods ahead: how much demand a lot covers, and how early spare time may go on a coming shortage. */
interface Foresight {
  cover: number;
  early: number;
}

/** Which suits a plant depends on its load and its changeovers, so each is tried. */
const FORESIGHTS: Foresight[] = [
  [0, 0],
  [1, 0],
  [2, 0],
  [0, 1],
  [1, 1],
  [0, 2],
  [1, 2],
  [2, 2],
  [1, 3],
  [4, 2],
].map(([cover, early]) => ({ cover, early }));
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
  /** Shortages up to this many periods ahead call for a lot. */
  ahead: number;
}

interface Option {
  route: number;
  lot: ScheduledLot;
  time: number;
  /** Backlog cost saved, less the changeover's, for each unit of time. */
  worth: number;
  isUrgent: boolean;
}

interface Filling extends Foresight {
  plant: Plant;
  ledger: StockLedger;
}

/** The next lot on a route, sized to its shortage. Undefined if no such lot fits. */
function optionFor({ plant, ledger, cover }: Filling, position: Position, route: number): Option | undefined {
  const { machine, period, setup, timeLeft, ahead } = position;
  const { routes, changeoverTime, changeoverCost } = plant.machines[machine];
  const { product, unitTime, minLot, setupTime, setupCost } = routes[route];
  const { batchSize, backlogCost } = plant.products[product];
  const lostTime = setupTime + (setup === CLEAN ? 0 : changeoverTime[setup][route]);
  const cost = setupCost + (setup === CLEAN ? 0 : changeoverCost[setup][route]);
  const inBatches = (amount: number, round: (count: number) => number): number =>
    batchSize ? batchSize * round(amount / batchSize) : amount;
  const least = route === setup ? 0 : minLot;
  const short = ledger.shortage(product, period, period + Math.max(cover, ahead));
  const fits = Math.min(
    unitTime > 0 ? (timeLeft - lostTime) / unitTime : Infinity,
    ledger.room(product, period),
  );
  const quantity = Math.min(inBatches(Math.max(short, least), Math.ceil), inBatches(fits, Math.floor));
  if (cost === Infinity || lostTime > timeLeft || quantity < least) return undefined;
  const time = lostTime + unitTime * quantity;
  const worth = (Math.min(short, quantity) * Math.min(backlogCost, NEVER_LATE) - cost) / (time + 1e-9);
  const isUrgent = worth > 0 && ledger.shortage(product, period, period + ahead) > 1e-6;
  return { route, lot: { machine, period, product, quantity }, time, worth, isUrgent };
}

/** Runs the product that is set up if it is short, and then the others that are, the most worthwhile first. */
function fillPeriod(filling: Filling, position: Position): ScheduledLot[] {
  const { routes, maxLots, mustStart } = filling.plant.machines[position.machine];
  const unused = new Set(routes.keys());
  const lots: ScheduledLot[] = [];
  while (lots.length < maxLots && position.ahead <= filling.early) {
    const options = [...unused].flatMap((route) => optionFor(filling, position, route) ?? []);
    const urgent = options.sort((a, b) => b.worth - a.worth).filter(({ isUrgent }) => isUrgent);
    const forced = mustStart && position.period === 0 && lots.length === 0 ? options[0] : undefined;
    const next = urgent.find(({ route }) => route === position.setup) ?? urgent[0] ?? forced;
    if (!next) {
      position.ahead++;
      continue;
    }
    unused.delete(position.setup);
    unused.delete(next.route);
    position.setup = next.route;
    position.timeLeft -= next.time;
    filling.ledger.add(next.lot.product, position.period, next.lot.quantity);
    lots.push(next.lot);
  }
  return lots;
}

function fillOpenPeriods(plant: Plant, decided: Decided, foresight: Foresight): Schedule {
  const delivered = new Set(decided.schedule.deliveries.map(({ order }) => order));
  const owed = plant.orders.flatMap(({ required, last }, order) =>
    required && !delivered.has(order) ? [{ order, period: last }] : [],
  );
  const deliveries = [...decided.schedule.deliveries, ...owed];
  const filling = {
    plant,
    ...foresight,
    ledger: new StockLedger(plant, { ...decided.schedule, deliveries }),
  };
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
            ahead: 0,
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
  const tried = FORESIGHTS.map((foresight) => {
    const schedule = fillOpenPeriods(plant, decided, foresight);
    return { schedule, ...assessSchedule(plant, schedule) };
  });
  return tried.sort((a, b) => a.faults - b.faults || a.objective - b.objective)[0].schedule;
}
