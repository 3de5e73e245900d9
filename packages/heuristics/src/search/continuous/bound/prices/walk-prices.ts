import { type Plant, range, sum } from "@lotsmith/core";
import { BOUND_WORK, STOCK_GRID } from "../../../tuning/bound.ts";
import { Band } from "./band.ts";
import type { Charges, ProductCharges } from "./charges.ts";
import { ChoiceStep } from "./choice-step.ts";
import { GridPlanner, type GridProduct } from "./grid-planner.ts";
import { FAR, HELD, type Memory, Move, NEAR, standingIn, type Step } from "./step.ts";
import { OrderPrices, type Sale } from "./order-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import { PriceList, type Relaxation } from "./relaxation.ts";
import { StockGrid } from "./stock-grid.ts";
import { WalkMarket } from "./walk-market.ts";

const pass = (): Move => new Move().from(0).to(0);

/** A delivery leaves no backlog. It is paid by the unit, which rounding keeps right on average. */
function saleStep({ period, quantity, price }: Sale, grid: StockGrid, memory: Memory): Step {
  const sell = new Move(grid.origins(-quantity, -quantity), grid.firstOnTime[period]).from(0).to(0);
  let slope: Float64Array;
  return {
    period,
    memory,
    moves: [pass(), sell],
    setPrices(prices, toAddTo) {
      sell.at(prices[price] / quantity);
      slope = toAddTo;
    },
    take: (_move, _before, _after, change) => void (slope[price] += change / quantity),
  };
}

/** Demand that is given up is as good as supplied. */
function lossStep(
  period: number,
  most: number,
  grid: StockGrid,
  memory: Memory,
  charges: ProductCharges,
): Step {
  const lose = new Move(grid.origins(0, most)).from(0).to(0);
  return {
    period,
    memory,
    moves: [lose],
    setPrices: () => lose.at(charges.perLost[period]),
    take: (_move, _before, _after, change) => void (charges.lost[period] += change),
  };
}

function emptyStep(period: number, memory: Memory): Step {
  return { period, memory, moves: [pass()], setPrices: () => {}, take: () => {} };
}

/** About how long one round of `WalkPrices` takes at this many levels, in units of work. */
export function walkPricesWork({ periods, machines, products, orders }: Plant, levels: number): number {
  const steps = products.map((item) => periods * item.machines.length + item.losable.filter(Boolean).length);
  for (const { lines, revenue } of orders) for (const { product } of lines) steps[product] += revenue.length;
  const states = products.map(
    (item) => 2 ** item.machines.filter((machine) => machines[machine].carryover).length,
  );
  const arcs = periods * sum(machines.map(({ routes }) => routes.length ** 2));
  const cells = sum(steps.map((count, product) => count * states[product])) * Math.max(levels, periods);
  return (arcs + cells) / BOUND_WORK.levels + sum(steps) / BOUND_WORK.steps;
}

/**
 * The thorough relaxation. Each product plans its own stock, lots and setups under all its rules, on a `StockGrid`. The
 * machines' rules are priced by `WalkMarket`s, and the warehouse by a rent.
 */
export class WalkPrices implements Relaxation {
  readonly list: PriceList = new PriceList();
  readonly work: number;
  readonly #plant: Plant;
  readonly #markets: WalkMarket[];
  readonly #orders: OrderPrices;
  readonly #rent: number;
  readonly #products: GridProduct[];
  readonly #planner: GridPlanner;

  constructor(plant: Plant, charges: Charges, levels: number) {
    const { machines, products, periods } = plant;
    this.#plant = plant;
    this.#markets = machines.map(
      (machine, m) => new WalkMarket(plant, machine, charges.machines[m], this.list),
    );
    const lots = machines.map((machine) => priceSizes(plant, machine).lot);
    this.#orders = new OrderPrices(plant, this.list, (product) => lots[products[product].machines[0]] ?? 1);
    const room = Math.max(0, ...plant.warehouseCapacity.filter(Number.isFinite)) || 1;
    const holding = sum(products.map((item) => item.room && item.holdingCost / item.room)) / products.length;
    this.#rent = this.list.add({ count: periods, size: holding || sum(lots) / room, slope: room });
    this.#products = products.map((_, product) =>
      this.#gridProduct(product, charges.products[product], levels),
    );
    this.#planner = new GridPlanner(this.#products);
    this.work = walkPricesWork(plant, levels);
  }

  #gridProduct(product: number, charges: ProductCharges, levels: number): GridProduct {
    const item = this.#plant.products[product];
    const grid = new StockGrid(this.#plant, product, levels);
    const machines = item.machines.map((index) => this.#markets[index]);
    let states = 2 ** machines.filter((market) => market.machine.carryover).length;
    let [stride, firstState] = [1, 0];
    const sources = machines.map((market) => {
      const { carryover, routeOf, initialRoute } = market.machine;
      const route = routeOf[product];
      const family = market.families.mainFamily(route);
      const hasFar = carryover && family !== undefined && 1.5 * states <= STOCK_GRID.mostStates;
      const memory: Memory = { stride: carryover ? stride : 0, hasFar, nearStates: [] };
      if (hasFar) states *= 1.5;
      if (carryover) stride *= hasFar ? 3 : 2;
      const isFar = hasFar && !family.includes(initialRoute);
      firstState += memory.stride * (initialRoute === route ? HELD : isFar ? FAR : NEAR);
      return { market, route, memory, charges };
    });
    const nothing: Memory = { stride: 0, hasFar: false, nearStates: range(states) };
    for (const { memory } of sources)
      memory.nearStates = nothing.nearStates.filter((state) => standingIn(state, memory) === NEAR);
    const steps = range(this.#plant.periods + item.leadTime).flatMap((period) => {
      const madeIn = period - item.leadTime;
      const own = [
        ...(madeIn < 0
          ? []
          : sources.map((source) => new ChoiceStep({ ...source, period: madeIn }, grid, item))),
        ...(item.losable[period] > 0 ? [lossStep(period, item.losable[period], grid, nothing, charges)] : []),
        ...this.#orders.sales[product]
          .filter((sale) => sale.period === period)
          .map((sale) => saleStep(sale, grid, nothing)),
      ];
      return own.length > 0 ? own : [emptyStep(period, nothing)];
    });
    return {
      item,
      charges,
      grid,
      steps,
      states,
      firstState,
      band: new Band(steps.length, grid.levels.length),
    };
  }

  at(prices: Float64Array, slope: Float64Array): number {
    return this.#value(prices, slope, false);
  }

  estimateSlope(prices: Float64Array, slope: Float64Array): void {
    this.#value(prices, slope, true);
  }

  #value(prices: Float64Array, slope: Float64Array, isRough: boolean): number {
    const [rent, room] = [prices, slope].map((all) =>
      all.subarray(this.#rent, this.#rent + this.#plant.periods),
    );
    for (const market of this.#markets) market.open(prices, slope);
    let bound = this.#orders.buy(prices, slope);
    for (const product of this.#products) {
      for (const step of product.steps) step.setPrices(prices, slope);
      bound += this.#planner.plan(product, rent, room, isRough);
    }
    for (const market of this.#markets) bound += market.close();
    this.#plant.warehouseCapacity.forEach((limit, period) => {
      if (limit < Infinity) bound -= rent[period] * limit;
      room[period] = limit < Infinity ? room[period] - limit : 0;
    });
    return bound;
  }
}
