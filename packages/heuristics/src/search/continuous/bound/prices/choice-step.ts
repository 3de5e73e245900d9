import {
  type GraphNode,
  isOpenIn,
  nodeOf,
  type PlantProduct,
  type PlantRoute,
  timeAvailable,
} from "@lotsmith/core";
import type { ProductCharges } from "./charges.ts";
import { HELD, type Memory, Move, NEAR, type Step } from "./step.ts";
import type { StockGrid } from "./stock-grid.ts";
import type { WalkMarket } from "./walk-market.ts";

const NOISE = 1e-9;

/** Which choice it is. */
export interface ChoicePlace {
  market: WalkMarket;
  period: number;
  route: number;
  memory: Memory;
  charges: ProductCharges;
}

/** What a product may do in one cell, and what that costs at the machine's prices. */
export class ChoiceStep implements Step {
  readonly period: number;
  readonly memory: Memory;
  readonly moves: Move[];
  /** The cell's own period. That of the step is when its lots arrive. */
  readonly #madeIn: number;
  readonly #charges: ProductCharges;
  readonly #market: WalkMarket;
  readonly #route: PlantRoute;
  readonly #node: GraphNode;
  readonly #setupPrices: number[];
  /** The index of its price for starting in its main family, which that for entering it follows. */
  readonly #family: number | undefined;
  /** Whether the period can start without the setup, and with it. */
  readonly #mayLack: boolean;
  readonly #mayHave: boolean;
  /** Each is absent where it is not possible. The first four make nothing. */
  readonly #away?: Move;
  readonly #absent?: Move;
  readonly #leave?: Move;
  readonly #wait?: Move;
  readonly #continueAndLeave?: Move;
  readonly #continueThroughout?: Move;
  /** A new lot in a period that also has a changeover away from the product, and one in a period that has none. */
  readonly #enter?: Move;
  readonly #enterAndStay?: Move;
  /** Two new lots or more. */
  readonly #repeat?: Move;
  #carriesFamily = false;
  #slope: Float64Array = new Float64Array();

  constructor(
    { market, period, route, memory, charges }: ChoicePlace,
    grid: StockGrid,
    { batchSize, leadTime }: PlantProduct,
  ) {
    const { machine } = market;
    [this.period, this.#madeIn, this.memory] = [period + leadTime, period, memory];
    [this.#market, this.#route, this.#charges] = [market, machine.routes[route], charges];
    this.#node = nodeOf(machine, period, route);
    this.#setupPrices = market.families.setupPrices(period, route);
    this.#family = memory.hasFar ? market.families.mainPrices(period, route) : undefined;
    this.#mayLack = period > 0 || machine.initialRoute !== route;
    this.#mayHave = period > 0 ? machine.carryover : !this.#mayLack;
    const { unitTime, setupTime, minLot, pinned } = this.#route;
    const making = (least: number, timeLost: number): Move | undefined => {
      if (!isOpenIn(this.#route, period)) return undefined;
      const time = timeAvailable(machine, period) * (1 + NOISE) - timeLost;
      const fits = unitTime > 0 ? time / unitTime : Infinity;
      const whole = batchSize > 0 ? batchSize * Math.floor(fits / batchSize + 1e-7) : fits;
      const [from, to] = [Math.max(least, pinned[period]), Math.min(whole, pinned[period] || Infinity)];
      return time < 0 || from > to * (1 + 1e-6) ? undefined : new Move(grid.origins(Math.min(from, to), to));
    };
    const resting = (): Move | undefined => (pinned[period] > 0 ? undefined : new Move());
    const newLotTime = setupTime + market.leastEntryTime(period, route);
    const exitTime = market.leastExitTime(period, route);
    if (this.#mayLack) this.#absent = resting();
    if (this.#mayLack && memory.hasFar) this.#away = resting();
    if (this.#mayHave) {
      [this.#leave, this.#wait] = [exitTime < Infinity ? resting() : undefined, resting()];
      [this.#continueAndLeave, this.#continueThroughout] = [
        making(0, setupTime + exitTime),
        making(0, setupTime),
      ];
    }
    if (this.#node.mostEntries > 0)
      [this.#enter, this.#enterAndStay] = [making(minLot, newLotTime + exitTime), making(minLot, newLotTime)];
    if (this.#node.mostEntries > 1) this.#repeat = making(2 * minLot, 2 * newLotTime + exitTime);
    this.moves = [
      this.#away,
      this.#absent,
      this.#leave,
      this.#wait,
      this.#continueAndLeave,
      this.#continueThroughout,
      this.#enter,
      this.#enterAndStay,
      this.#repeat,
    ].filter((move) => move !== undefined);
  }

  setPrices(prices: Float64Array, slope: Float64Array): void {
    const market = this.#market;
    const period = this.#madeIn;
    const { route, mostEntries } = this.#node;
    const { unitTime, setupTime } = this.#route;
    const unitCost =
      this.#route.unitCost + this.#charges.perUnit[period] + market.charges.perMaking[period] * unitTime;
    const setupCost = this.#route.setupCost + market.charges.perChanging[period] * setupTime;
    this.#slope = slope;
    let setup = 0;
    for (const price of this.#setupPrices) setup += prices[price];
    const [rate, steadyRate] = [market.timePrice(period, false), market.timePrice(period, true)];
    const [exit, carryOut] = [market.exitPrice(period, route), market.carryOutPrice(period)];
    const [carryFamily, enterFamily] =
      this.#family === undefined ? [0, 0] : [prices[this.#family], prices[this.#family + 1]];
    this.#carriesFamily = carryFamily < enterFamily;
    const near = this.#mayLack ? Math.min(carryFamily, enterFamily) : Infinity;
    const far = this.#family === undefined ? Infinity : enterFamily;
    const held = this.#mayHave ? setup + carryFamily + market.carryInPrice(period, route) : Infinity;
    const lot = setupCost + rate * setupTime + market.lotPrice(period);
    const steady = market.steadyPrice(period) + carryOut;
    const perUnit = unitCost + rate * unitTime;
    const entry = market.entryPrice(period, route) + lot;
    const again = entry + exit;
    this.#absent?.from(near, Infinity, far).to(0);
    this.#away?.from(0, Infinity, 0).to(Infinity, Infinity, 0);
    // A free lot of nothing is the same as no lot.
    this.#leave?.from(Infinity, lot > 0 || !this.#continueAndLeave ? held : Infinity).to(exit);
    this.#wait
      ?.from(Infinity, setupCost + setupTime > 0 || !this.#continueThroughout ? held : Infinity)
      .to(Infinity, steady);
    this.#continueAndLeave
      ?.from(Infinity, held + lot)
      .to(exit)
      .at(perUnit);
    this.#continueThroughout
      ?.from(Infinity, held + setupCost + steadyRate * setupTime)
      .to(Infinity, steady)
      .at(unitCost + steadyRate * unitTime);
    const entered = (move: Move | undefined, lots: number): void =>
      move
        ?.from(near + setup + lots, held + exit + lots, far + setup + lots)
        .to(exit, carryOut)
        .at(perUnit);
    entered(this.#enter, entry);
    this.#enterAndStay
      ?.from(near + setup + entry, Infinity, far + setup + entry)
      .to(Infinity, carryOut)
      .at(perUnit);
    // Repeats pay only while the prices reward a visit, and then as many as there can be.
    entered(this.#repeat, again < 0 ? entry + (mostEntries - 1) * again : Infinity);
  }

  take(move: Move, before: number, after: number, made: number): void {
    if (move === this.#away) return;
    const [hadSetup, keepsSetup] = [before === HELD, after === HELD];
    if (this.#family !== undefined)
      this.#slope[this.#family + (hadSetup || (before === NEAR && this.#carriesFamily) ? 0 : 1)]++;
    if (move === this.#absent) return;
    const market = this.#market;
    const period = this.#madeIn;
    const { route, mostEntries } = this.#node;
    const entries =
      move === this.#repeat ? mostEntries : Number(move === this.#enter || move === this.#enterAndStay);
    const lots = entries || Number(move.origins !== undefined);
    const time = made * this.#route.unitTime + lots * this.#route.setupTime;
    this.#charges.made[period] += made;
    market.charges.making[period] += made * this.#route.unitTime;
    market.charges.changing[period] += lots * this.#route.setupTime;
    for (const price of this.#setupPrices) this.#slope[price]++;
    if (hadSetup) market.takeCarryIn(period, route);
    if (keepsSetup) market.takeCarryOut(period);
    if (keepsSetup && entries === 0) return market.takeSteady(period, time);
    if (entries > 0) market.takeEntries(period, route, entries);
    market.takeExits(period, route, Number(hadSetup) + entries - Number(keepsSetup));
    market.takeTime(period, time);
    market.takeLots(period, lots);
  }
}
