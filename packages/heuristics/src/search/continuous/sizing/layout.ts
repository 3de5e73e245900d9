import { amountNeeded, type Plant, sum } from "@lotsmith/core";

/** Prices for breaking a rule, which let the search pass through invalid plans on its way to valid ones. */
export interface Penalties {
  /** By product, for a unit that must not be late and is, or that is over its largest stock or missing from a run. */
  shortage: number[];
  /** By machine, for a unit of time beyond capacity and overtime; `Infinity` forbids it. */
  overrun: number[];
  /** By resource, for a unit of time beyond its capacity. */
  overwork: number[];
  /** For a unit over the warehouse's capacity. */
  overflow: number;
  /** By period, a rent for each unit of room. It stands in for the warehouse's limit, which is then not kept. */
  rent?: number[];
  /** By machine and period, a guess at the prices of time. It only shortens the first solve. */
  timePrices?: ArrayLike<number>[];
}

/** In working units, where amounts are near 1. */
const LEAST_SCALE = 1e-3;

/** Scaling by a power of two loses no digits. */
export function powerOfTwoNear(value: number): number {
  return value > 0 && value < Infinity ? 2 ** Math.round(Math.log2(value)) : 1;
}

/** Where a plant's figures lie in the program that sizes its lots, and in what units. */
export class Layout {
  readonly plant: Plant;
  /** By product, the units that a flow of 1 stands for; by machine, the time. */
  readonly productScale: number[];
  readonly timeScale: number[];
  readonly makeArcCount: number;
  readonly #firstMakeArc: number[] = [];

  constructor(plant: Plant) {
    this.plant = plant;
    this.timeScale = plant.machines.map((machine) => powerOfTwoNear(Math.max(...machine.capacity)));
    this.productScale = plant.products.map((_, product) => this.#scaleOf(product));
    this.makeArcCount = plant.machines.reduce((first, { routes }) => {
      this.#firstMakeArc.push(first);
      return first + routes.length * plant.periods;
    }, 0);
  }

  stockNode(product: number, period: number): number {
    return 1 + product * this.plant.periods + period;
  }

  timeNode(machine: number, period: number): number {
    return this.stockNode(this.plant.products.length + machine, period);
  }

  /** The arc of the machine's first route in a period; the other routes follow. These are the network's first arcs. */
  makeArcs(machine: number, period: number): number {
    return this.#firstMakeArc[machine] + period * this.plant.machines[machine].routes.length;
  }

  /** About a period's output, so that flows of product and of time are of a size. */
  #scaleOf(product: number): number {
    const outputs = this.plant.products[product].machines.map((m) => {
      const { routes, routeOf } = this.plant.machines[m];
      return this.timeScale[m] / routes[routeOf[product]].unitTime;
    });
    // What is needed may be only the rounding left over from stock that meets demand, which is no scale.
    const { demand, initialNet } = this.plant.products[product];
    const handled = amountNeeded(this.plant, product, 0) + Math.abs(initialNet) + sum(demand.map(Math.abs));
    return powerOfTwoNear(Math.min(...outputs, Math.max(LEAST_SCALE, handled)));
  }
}
