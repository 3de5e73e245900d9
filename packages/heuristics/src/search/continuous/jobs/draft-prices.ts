import type { Plant } from "@lotsmith/core";
import { adjustedRent, usualRent } from "../sizing/rent.ts";

/** The prices that stand in for a large plant's limits, and pass from each job to the next. */
export class DraftPrices {
  /** By machine and period. */
  time: Float64Array[];
  /** By period, for warehouse room. */
  rent: number[];
  /** By machine: the prices of time when it was last sized. Drafts do worse from these than from their own. */
  readonly sized: (Float64Array | undefined)[] = [];
  readonly #plant: Plant;
  readonly #usualRent: number;

  constructor(plant: Plant) {
    this.#plant = plant;
    this.#usualRent = usualRent(plant);
    this.time = plant.machines.map(() => new Float64Array(plant.periods));
    this.rent = plant.warehouseCapacity.map(() => 0);
  }

  /** Where sizing these machines should begin. */
  guessFor(machines: number[]): Float64Array[] {
    return machines.map((machine) => this.sized[machine] ?? this.time[machine]);
  }

  /** After a job on `share` of the plant. */
  adjustRent(stored: number[], share: number): void {
    this.rent = adjustedRent(this.#plant, this.rent, stored, this.#usualRent, share);
  }
}
