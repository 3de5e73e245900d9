import { type Plant, sum } from "@lotsmith/core";
import type { Task } from "../../../../run/task.ts";
import { BOUND_WORK, PRICE_STEPS } from "../../../tuning/bound.ts";
import { type Climb, prove } from "./climb.ts";
import { LotPrices } from "./lot-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import type { Relaxation } from "./relaxation.ts";
import { stepEachPrice } from "./step-each-price.ts";
import { stretchSpace } from "./stretch-space.ts";
import { WalkPrices } from "./walk-prices.ts";
import { wholePlantPrices } from "./whole-plant-prices.ts";

export { lotPricesWork } from "./lot-prices.ts";
export { walkPricesWork } from "./walk-prices.ts";

export interface PricesInput {
  /** The levels of stock for the thorough relaxation. Without them, the quick one is used. */
  levels?: number;
  /** The best from an earlier output for the same plant and relaxation, at any number of levels. */
  prices?: Float32Array;
  work: number;
  mostRounds: number;
  /** Counts its work without the clock, so the same input gives the same output. */
  counted?: boolean;
  /** The size of the first steps, as a share of each price's size. */
  boldness: number;
  /** The cost of the best plan, less the best bound. Without it, the task also looks for a proof that there is no plan. */
  distance?: number;
}

export interface PricesOutput {
  /** `Infinity` if there is no valid plan. */
  bound: number;
  prices: Float32Array;
  work: number;
}

/** Where a cell's part of the gap is far more than a lot costs, it is shortage that sets the prices. */
function scaleFor(plant: Plant, distance = 0): number {
  const lots = plant.periods * sum(plant.machines.map((machine) => priceSizes(plant, machine).lot));
  const ratio = distance / lots;
  return ratio > PRICE_STEPS.shortage && ratio < Infinity ? ratio : 1;
}

function relaxationOf(plant: Plant, levels?: number): Relaxation {
  return wholePlantPrices(plant, (stage, charges) =>
    levels ? new WalkPrices(stage, charges, levels) : new LotPrices(stage, charges),
  );
}

/** Searches for prices that make a relaxation's bound high, and proves bounds on the way. It needs no solver. */
export const pricesTask: Task<PricesInput, PricesOutput> = {
  name: "prices",
  perform({ levels, prices: known, work, mostRounds, counted, boldness, distance }, context) {
    const { plant } = context;
    const began = performance.now();
    const relaxation = relaxationOf(plant, levels);
    const prices = known ? Float64Array.from(known) : relaxation.list.firstPrices();
    relaxation.confine?.(prices);
    const stretches =
      levels !== undefined && known !== undefined && prices.length <= PRICE_STEPS.stretching.mostPrices;
    const perRound = relaxation.work + (stretches ? prices.length ** 2 / BOUND_WORK.squaredPrices : 0);
    const best: PricesOutput = { bound: -Infinity, prices: Float32Array.from(prices), work: 0 };
    const climb: Climb = {
      relaxation,
      prices,
      scale: levels ? scaleFor(plant, distance) : 1,
      progress(rounds) {
        best.work = counted ? rounds * perRound : (performance.now() - began) / 1000;
        const looks = distance === undefined && rounds % PRICE_STEPS.roundsPerProof === 0;
        if (looks && relaxation.provesNoPlan?.(prices)) best.bound = Infinity;
        if (best.bound === Infinity || context.shouldStop()) return 1;
        return Math.max(rounds / mostRounds, best.work / work);
      },
      onBound(bound, proof) {
        if (!(bound > best.bound)) return;
        best.bound = bound;
        best.prices.set(proof);
        if (bound < Infinity) context.proveBound(bound);
      },
    };
    if (stretches) stretchSpace(climb);
    else stepEachPrice(climb, boldness);
    if (levels && best.bound < Infinity && !context.shouldStop()) {
      // The same prices prove more on a finer grid.
      const finer = { ...climb, relaxation: relaxationOf(plant, PRICE_STEPS.finerAtTheEnd * levels) };
      prove(finer, Float64Array.from(best.prices), new Float64Array(prices.length));
    }
    if (best.bound === Infinity) context.proveInfeasible();
    return best;
  },
};
