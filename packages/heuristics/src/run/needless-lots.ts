import {
  CLEAN,
  costToChange,
  type Plant,
  type PlantMachine,
  range,
  type Schedule,
  type ScheduledLot,
  sum,
  timeToChange,
} from "@lotsmith/core";

/** Less than this is solver noise, not a lot. */
const NOTHING = 1e-9;
const ROUNDING = 1 + 1e-12;

interface Price {
  cost: number;
  changeoverTime: number;
  isValid: boolean;
}

/** One machine's lots by period, from which those that do nothing are taken out. */
class MachineLots {
  readonly byPeriod: ScheduledLot[][];
  readonly #machine: PlantMachine;
  /** Whether the time of its changeovers counts beyond its own periods. */
  readonly #isTied: boolean;

  constructor(machine: PlantMachine, periods: number, hasCrew: boolean) {
    this.#isTied = hasCrew || machine.spans;
    this.#machine = machine;
    this.byPeriod = range(periods).map(() => []);
  }

  dropNeedless(): void {
    this.byPeriod.forEach((_, period) => {
      for (let k = 0; k < this.byPeriod[period].length; k++) {
        // Dropping one lot can leave the one before it with nothing to save.
        if (this.#dropIfNeedless(period, k)) k = Math.max(-1, k - 2);
      }
    });
  }

  /** An empty lot goes, and a lot that follows one of its own product joins it, unless that costs time or money. */
  #dropIfNeedless(period: number, k: number): boolean {
    const lots = this.byPeriod[period];
    const [previous, lot] = [lots[k - 1], lots[k]];
    const { maxLot } = this.#machine.routes[this.#machine.routeOf[lot.product]];
    const joins = previous?.product === lot.product && previous.quantity + lot.quantity <= maxLot;
    if (!joins && lot.quantity > NOTHING) return false;
    // Any other lot may be what lets a changeover begin in an earlier period, or keeps it from a crew's busy one.
    const onlyStays =
      lot.product === (previous?.product ?? this.#machine.routes[this.#openingSetup(period)]?.product);
    if (this.#isTied && !onlyStays) return false;
    const before = this.#priceFrom(period);
    this.byPeriod[period] = joins
      ? lots.toSpliced(k - 1, 2, { ...previous, quantity: previous.quantity + lot.quantity })
      : lots.toSpliced(k, 1);
    const after = this.#priceFrom(period);
    const isNoWorse =
      after.cost <= before.cost * ROUNDING && after.changeoverTime <= before.changeoverTime * ROUNDING;
    if (after.isValid && (isNoWorse || after.cost * ROUNDING < before.cost)) return true;
    this.byPeriod[period] = lots;
    return false;
  }

  #openingSetup(period: number): number {
    const { carryover, initialRoute, routeOf } = this.#machine;
    if (!carryover) return period === 0 ? initialRoute : CLEAN;
    for (let earlier = period - 1; earlier >= 0; earlier--)
      if (this.byPeriod[earlier].length > 0) return routeOf[this.byPeriod[earlier].at(-1)!.product];
    return initialRoute;
  }

  /** Of a period and the next one with lots, which are all that a change in it can touch. */
  #priceFrom(period: number): Price {
    const next = this.byPeriod.findIndex((lots, later) => later > period && lots.length > 0);
    const prices = (next < 0 ? [period] : [period, next]).map((each) => this.#price(each));
    return {
      cost: sum(prices.map(({ cost }) => cost)),
      changeoverTime: sum(prices.map(({ changeoverTime }) => changeoverTime)),
      isValid: prices.every(({ isValid }) => isValid),
    };
  }

  #price(period: number): Price {
    const machine = this.#machine;
    const lots = this.byPeriod[period];
    const price = {
      cost: 0,
      changeoverTime: 0,
      isValid: lots.length > 0 || period > 0 || !machine.mustStart,
    };
    let [setup, time] = [this.#openingSetup(period), 0];
    for (const { product, quantity } of lots) {
      const route = machine.routeOf[product];
      const { minLot, setupCost, setupTime, unitTime } = machine.routes[route];
      if (!machine.spans && route !== setup && quantity < minLot * (1 - NOTHING)) price.isValid = false;
      price.cost += setupCost + costToChange(machine, setup, route);
      price.changeoverTime += timeToChange(machine, setup, route);
      time += setupTime + unitTime * quantity;
      setup = route;
    }
    const overtime = Math.max(0, time + price.changeoverTime - machine.capacity[period]);
    price.cost += overtime * machine.overtimeCost[period];
    price.isValid &&=
      price.cost < Infinity && (machine.spans || overtime <= machine.overtimeLimit[period] + NOTHING * time);
    return price;
  }
}

/** The schedule without the lots that make nothing and save nothing. In discrete time every lot is full. */
export function withoutNeedlessLots(plant: Plant, schedule: Schedule): Schedule {
  if (plant.discrete) return schedule;
  const crewed = new Set(
    plant.resources.flatMap(({ uses }) => uses.filter((use) => use.changeover > 0).map((use) => use.machine)),
  );
  const machines = plant.machines.map((machine, m) => new MachineLots(machine, plant.periods, crewed.has(m)));
  for (const lot of schedule.lots) machines[lot.machine].byPeriod[lot.period].push(lot);
  for (const machine of machines) machine.dropNeedless();
  return { ...schedule, lots: machines.flatMap(({ byPeriod }) => byPeriod.flat()) };
}
