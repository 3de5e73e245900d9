import { CLEAN, type Plant, type PlantMachine } from "../../problem/plant.ts";

/** In place of a route: a period without a lot. */
export const NO_LOT = -1;

const slackOf = (amount: number): number => 1e-6 * Math.max(1, amount);

/** What one machine may do in discrete time, and at what cost. Routes and periods are indices. */
export class LotRules {
  readonly machine: PlantMachine;
  readonly periods: number;
  readonly resets: boolean;
  /** The period of the last lot before the plan begins; negative. */
  readonly lastBusy: number;
  readonly #batchSizes: number[];
  readonly #pinnedRoutes: number[][];

  constructor(plant: Plant, machine: number) {
    this.machine = plant.machines[machine];
    const { routes, idle, idleBefore } = this.machine;
    this.periods = plant.periods;
    this.resets = idle === "reset";
    this.lastBusy = -1 - idleBefore;
    this.#batchSizes = routes.map(({ product }) => plant.products[product].batchSize);
    this.#pinnedRoutes = plant.periodIds.map((_, period) =>
      routes.flatMap(({ pinned }, route) => (pinned[period] > 0 ? [route] : [])),
    );
  }

  mayMake(route: number, period: number): boolean {
    const { perPeriod, pinned } = this.machine.routes[route];
    const batches = this.#batchSizes[route] ? perPeriod[period] / this.#batchSizes[route] : 0;
    const meetsPin = (pin: number): boolean =>
      pin === route && Math.abs(pinned[period] - perPeriod[period]) <= slackOf(pinned[period]);
    return (
      this.machine.maxLots > 0 &&
      Math.abs(batches - Math.round(batches)) <= 1e-6 &&
      this.#pinnedRoutes[period].every(meetsPin)
    );
  }

  mustMake(period: number): boolean {
    return this.#pinnedRoutes[period].length > 0 || (period === 0 && this.machine.mustStart);
  }

  /** Whether the period's lot is large enough to begin a run. */
  mayStart(route: number, period: number): boolean {
    const { minLot, perPeriod } = this.machine.routes[route];
    return minLot <= perPeriod[period] + slackOf(perPeriod[period]);
  }

  lotCost(route: number, period: number): number {
    const { setupCost, unitCost, perPeriod } = this.machine.routes[route];
    return setupCost + unitCost * perPeriod[period];
  }

  /** Whether a lot of `to` in `period` begins a run, when the lot before it was of `from` in period `after`. */
  startsRun(from: number, after: number, to: number, period: number): boolean {
    return from !== to || (this.resets && period - after > 1) || this.#isClean(from, period);
  }

  /** The changeover cost between two successive lots; `Infinity` if no changeover fits between them. */
  linkCost(from: number, after: number, to: number, period: number): number {
    if (this.#isClean(from, period)) return 0;
    const { changeoverCost: cost, changeoverTime: time, routes } = this.machine;
    const empty = period - after - 1;
    if (!this.resets) return time[from][to] <= empty ? cost[from][to] : Infinity;
    const idle = routes.length;
    return Math.min(
      time[from][to] === empty ? cost[from][to] : Infinity,
      time[from][idle] + time[idle][to] < empty ? cost[from][idle] + cost[idle][to] : Infinity,
    );
  }

  /** The cost of falling idle for good after a lot of `from` in period `after`. */
  endCost(from: number, after: number): number {
    const last = this.periods - 1;
    if (!this.resets || after === last || this.#isClean(from, last)) return 0;
    return this.machine.changeoverCost[from][this.machine.routes.length];
  }

  #isClean(setup: number, period: number): boolean {
    return setup === CLEAN || (period > 0 && !this.machine.carryover);
  }
}
