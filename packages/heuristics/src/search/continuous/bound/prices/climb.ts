import { PRICE_STEPS } from "../../../tuning/bound.ts";
import type { Relaxation } from "./relaxation.ts";

/** Rounding errors in a bound stay under this share of the sums that cancel in it. */
const ROUNDING = 1e-13;

/** What a search for prices is given. */
export interface Climb {
  relaxation: Relaxation;
  /** Where it starts. It moves them. */
  prices: Float64Array;
  /** Multiplies the sizes of the prices. */
  scale: number;
  /** The share of its time that is gone after this many rounds; 1 or more ends it. */
  progress(rounds: number): number;
  /** Told each bound, with the prices that prove it. */
  onBound(bound: number, prices: Float64Array): void;
}

/** Proves the bound of these prices, and leaves their subgradient in `slope`. */
export function prove({ relaxation, onBound }: Climb, prices: Float64Array, slope: Float64Array): void {
  const bound = relaxation.at(prices, slope.fill(0));
  let [at, cancelled] = [0, 0];
  for (const { count, slope: usual } of relaxation.list.blocks)
    for (const end = at + count; at < end; at++) cancelled += Math.abs(prices[at]) * usual;
  onBound(bound - ROUNDING * cancelled, prices);
}

/** Leaves a subgradient in `slope`, in most rounds only a rough one. */
export function findSlope(climb: Climb, round: number, slope: Float64Array): void {
  const { relaxation, prices } = climb;
  if (relaxation.estimateSlope && round % PRICE_STEPS.roundsPerProof > 0)
    relaxation.estimateSlope(prices, slope.fill(0));
  else prove(climb, prices, slope);
}
