import { type Plant, sum } from "@lotsmith/core";
import { DRAFTS, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import type { Line } from "./line.ts";

/** What a draft charges for the time of shared resources: as for a machine's, a price that rises with the excess. */
export class CrewCharge {
  /** By machine and period, for a unit of its time. */
  readonly changeover: Float64Array[];
  readonly production: Float64Array[];
  readonly #plant: Plant;
  readonly #lines: Line[];
  /** By resource: its prices by period, and how fast they rise with each unit of excess. */
  readonly #prices: Float64Array[];
  readonly #stiffness: number[];

  constructor(plant: Plant, lines: Line[], lotCost: number) {
    const byPeriod = (): Float64Array => new Float64Array(plant.periods);
    [this.#plant, this.#lines] = [plant, lines];
    [this.changeover, this.production] = [lines.map(byPeriod), lines.map(byPeriod)];
    this.#prices = plant.resources.map(byPeriod);
    // A crew's period is as stiff as that of each of its machines would be.
    this.#stiffness = plant.resources.map(
      ({ capacity, uses }) =>
        (STAGED_DRAFTS.crewStiffness * lotCost * uses.length) / (sum(capacity) / plant.periods || 1) ** 2,
    );
  }

  /** Follows the loads as they stand. Between sweeps, the prices also move to where the loads just fit. */
  update(isBetweenSweeps: boolean): void {
    const { resources, periods } = this.#plant;
    if (resources.length === 0) return;
    for (const charges of [...this.changeover, ...this.production]) charges.fill(0);
    resources.forEach(({ capacity, uses }, resource) => {
      const prices = this.#prices[resource];
      for (let period = 0; period < periods; period++) {
        let excess = -STAGED_DRAFTS.crewLoad * capacity[period];
        for (const { machine, changeover, production } of uses) {
          const { load, making } = this.#lines[machine];
          excess += changeover * (load[period] - making[period]) + production * making[period];
        }
        const rise = this.#stiffness[resource] * excess;
        if (isBetweenSweeps) prices[period] = Math.max(0, prices[period] + DRAFTS.priceStep * rise);
        const price = Math.max(0, prices[period] + rise);
        for (const { machine, changeover, production } of uses) {
          this.changeover[machine][period] += changeover * price;
          this.production[machine][period] += production * price;
        }
      }
    });
  }
}
