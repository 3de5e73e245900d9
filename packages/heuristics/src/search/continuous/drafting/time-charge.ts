import { type PlantMachine, type PlantRoute, sum } from "@lotsmith/core";
import type { Openings } from "./line.ts";

/** A route's openings, with what it takes to price a lot of any size in each. Arrays are by period. */
export interface Quote extends Openings {
  terms: PlantRoute;
  firstPrice: Float64Array;
  freeTime: Float64Array;
}

/**
 * What a draft charges for a machine's load: overtime, and in place of the limit a price that rises with the excess
 * (an augmented Lagrangian). Between sweeps the price moves to where the load just fits.
 */
export class TimeCharge {
  /** By period. */
  readonly prices: Float64Array;
  /** How fast the price rises with each unit of excess. */
  stiffness: number;
  #halfSoftness: number;
  readonly #fullStiffness: number;
  readonly #capacity: Float64Array;
  readonly #available: Float64Array;
  readonly #usualTime: number;
  readonly #overtimeCost: Float64Array;

  constructor({ capacity, overtimeLimit, overtimeCost }: PlantMachine, stiffness: number) {
    this.prices = new Float64Array(capacity.length);
    this.stiffness = this.#fullStiffness = stiffness;
    this.#halfSoftness = 1 / (2 * stiffness);
    this.#capacity = Float64Array.from(capacity);
    this.#available = this.#capacity.map((time, period) => time + overtimeLimit[period]);
    this.#usualTime = sum(capacity) / capacity.length || 1;
    this.#overtimeCost = Float64Array.from(overtimeCost);
  }

  /** Keeps only this share of its stiffness from now on. */
  soften(share: number): void {
    this.stiffness = share * this.#fullStiffness;
    this.#halfSoftness = 1 / (2 * this.stiffness);
  }

  /**
   * Prepares an offer for `running`: its cost gains the setup, and loses what the period is charged without the lot.
   * `firstPrice` is the price of time as the lot starts to run, and `freeTime` what is left until overtime.
   */
  quote({ terms, cost, time, firstPrice, freeTime }: Quote, load: Float64Array): void {
    for (let period = 0; period < load.length; period++) {
      const price = this.prices[period] + this.stiffness * (load[period] - this.#available[period]);
      const left = this.#capacity[period] - load[period];
      cost[period] += terms.setupCost + terms.changeCost[period] - this.running(period, price, left, 0);
      firstPrice[period] = price + this.stiffness * (time[period] + terms.setupTime);
      freeTime[period] = left - time[period] - terms.setupTime;
    }
  }

  /** The period's whole charge once a quoted lot has run for `time`. */
  running(period: number, firstPrice: number, freeTime: number, time: number): number {
    const price = firstPrice + this.stiffness * time;
    return (
      (price > 0 ? price * price * this.#halfSoftness : 0) +
      (time > freeTime ? (time - freeTime) * this.#overtimeCost[period] : 0)
    );
  }

  /** For a period's whole load. */
  total(period: number, load: number): number {
    const firstPrice = this.prices[period] - this.stiffness * this.#available[period];
    return this.running(period, firstPrice, this.#capacity[period], load);
  }

  /** The most load that is charged no more than its `settledPrice`. */
  settledLoad(period: number): number {
    return this.prices[period] > 0 ? this.#available[period] : this.#capacity[period];
  }

  /** Of time, where the load just fits. Unlike `marginal`, it does not swing with each lot. */
  settledPrice(period: number): number {
    const isInOvertime = this.settledLoad(period) > this.#capacity[period];
    return this.prices[period] + (isInOvertime ? this.#overtimeCost[period] : 0);
  }

  /** Of one more unit of time. */
  marginal(period: number, load: number): number {
    const price = this.prices[period] + this.stiffness * (load - this.#available[period]);
    return Math.max(0, price) + (load > this.#capacity[period] ? this.#overtimeCost[period] : 0);
  }

  /** By period: the load beyond the time available, as a share of a usual period. Spare time counts only while it has a price. */
  excess(load: Float64Array): Float64Array {
    return load.map((time, period) => {
      const excess = (time - this.#available[period]) / this.#usualTime;
      return excess > 0 || this.prices[period] > 0 ? excess : 0;
    });
  }

  /** Moves each price to what so much `excess` pays; further once softened, or it would hardly move. */
  adjust(excess: Float64Array): void {
    const rate = this.#usualTime * Math.sqrt(this.stiffness * this.#fullStiffness);
    for (let period = 0; period < excess.length; period++)
      this.prices[period] = Math.max(0, this.prices[period] + rate * excess[period]);
  }
}
