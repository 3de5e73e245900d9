import type { Plant } from "@lotsmith/core";

/** What the rest of the plant charges a product that plans alone, and what its plan then does. All are by period. */
export interface ProductCharges {
  /** For a unit made, beside its route's own cost. May be negative. */
  perUnit: Float64Array;
  /** For a unit of backlog, in place of its own cost. Never under minus the holding cost. */
  perLate: Float64Array;
  /** For a unit of demand given up. */
  perLost: Float64Array;
  made: Float64Array;
  late: Float64Array;
  lost: Float64Array;
}

/** The same for a machine's time, beside the price of its own capacity. Changing is changeovers and setups. */
export interface TimeCharges {
  perChanging: Float64Array;
  perMaking: Float64Array;
  changing: Float64Array;
  making: Float64Array;
}

/**
 * How a relaxation hears of the rules that join stages and machines. Whoever sets them sees to it that a unit which nobody
 * wants, made or saved by a lost sale and then held to the end, never gains anything.
 */
export class Charges {
  readonly products: ProductCharges[];
  readonly machines: TimeCharges[];
  readonly #amounts: Float64Array;

  /** They begin as the plant's own costs. */
  constructor({ products, machines, periods }: Plant) {
    this.#amounts = new Float64Array(periods * (3 * products.length + 2 * machines.length));
    let taken = 0;
    const amounts = (): Float64Array => this.#amounts.subarray(taken, (taken += periods));
    const prices = (price = 0): Float64Array => new Float64Array(periods).fill(price);
    this.products = products.map(({ backlogCost, lostSaleCost }) => ({
      perUnit: prices(),
      perLate: prices(backlogCost),
      perLost: prices(lostSaleCost),
      made: amounts(),
      late: amounts(),
      lost: amounts(),
    }));
    this.machines = machines.map(() => ({
      perChanging: prices(),
      perMaking: prices(),
      changing: amounts(),
      making: amounts(),
    }));
  }

  clearAmounts(): void {
    this.#amounts.fill(0);
  }
}
