import { networkSize, type Plant, range, sum, supports } from "@lotsmith/core";
import { DISCRETE_PRICES } from "../shared/support.ts";
import { BEAMS } from "../../tuning/discrete.ts";
import { MachinePlanner, NO_PRICE } from "./machine-planner.ts";
import { ProductPlanner } from "./product-planner.ts";
import { stockLevels, type StockLevels } from "./stock-levels.ts";

function levelsByProduct({ products, machines, periods }: Plant, deliveries: number[][] = []): StockLevels[] {
  return products.map((product, p) => {
    const routes = product.machines.map((m) => machines[m].routes[machines[m].routeOf[p]]);
    const lotSizes = range(periods).flatMap((period) => routes.map(({ perPeriod }) => perPeriod[period]));
    return stockLevels(product, lotSizes, deliveries[p]);
  });
}

/** The steps that one evaluation takes; `Infinity` if the plant has no relaxation of this kind. */
export function relaxationSize(plant: Plant): number {
  if (!supports(DISCRETE_PRICES, plant)) return Infinity;
  if (plant.orders.length > 0 || networkSize(plant) > BEAMS.largestRelaxation) return Infinity;
  const entries = levelsByProduct(plant).map(
    ({ top, step }, p) => (top + 1) * step.length * 2 ** plant.products[p].machines.length,
  );
  const size = networkSize(plant) + 1.5 * sum(entries);
  return size <= BEAMS.largestRelaxation ? size : Infinity;
}

/**
 * A Lagrangian decomposition of a plant without orders. Each machine picks a path through its network, and is paid
 * a price for each action. Each product picks its own actions, and pays those prices. Whatever the prices, the
 * costs add up to a lower bound, and so do the costs to go from any state.
 */
export class Relaxation {
  readonly plant: Plant;
  readonly machines: MachinePlanner[] = [];
  readonly products: ProductPlanner[];
  readonly priceCount: number;
  /** The cost of making nothing, to which arcs and lots add. */
  readonly idleCost: number;
  /** By price: 0, or `Infinity` where no machine offers the action. */
  readonly #barred: Float64Array;
  readonly #charged: Float64Array;

  /** `deliveries` holds, by product, the periods that allow no backlog. */
  constructor(plant: Plant, deliveries?: number[][]) {
    this.plant = plant;
    for (const machine of range(plant.machines.length)) {
      this.machines.push(new MachinePlanner(plant, machine, this.machines.at(-1)?.endPrice ?? NO_PRICE + 1));
    }
    this.products = levelsByProduct(plant, deliveries).map((levels, p) => {
      const sources = plant.products[p].machines.map((m) => {
        const { routeOf, carryover, initialRoute } = plant.machines[m];
        return {
          firstPrice: this.machines[m].priceOf(routeOf[p], 0),
          carryover,
          isSetUp: initialRoute === routeOf[p],
        };
      });
      return new ProductPlanner(plant.products[p], levels, sources);
    });
    this.priceCount = this.machines.at(-1)!.endPrice;
    this.idleCost = sum(this.products.map(({ idleCost }) => idleCost));
    this.#charged = new Float64Array(this.priceCount);
    this.#barred = new Float64Array(this.priceCount).fill(Infinity);
    for (const { priceOfArc } of this.machines) for (const price of priceOfArc) this.#barred[price] = 0;
  }

  /**
   * Fills the tables of costs to go, and returns the bound. `slope` is given, for each price, 1 if only the
   * product takes that action and -1 if only the machine does.
   */
  evaluate(prices: Float64Array, slope = new Float64Array(this.priceCount)): number {
    const charged = this.#charged;
    slope.fill(0);
    for (let k = 0; k < charged.length; k++) charged[k] = prices[k] + this.#barred[k];
    let bound = this.idleCost;
    for (const machine of this.machines) bound += machine.plan(prices, slope);
    for (const product of this.products) bound += product.plan(charged, slope);
    return bound;
  }
}
