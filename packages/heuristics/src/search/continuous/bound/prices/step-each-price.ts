import { clamp } from "@lotsmith/core";
import { PRICE_STEPS } from "../../../tuning/bound.ts";
import { type Climb, findSlope, prove } from "./climb.ts";

/** The slope along which all prices grow in proportion, as a share of its usual size. */
function slopeOfAll({ relaxation, prices }: Climb, slope: Float64Array): number {
  let [at, rise, usual] = [0, 0, 0];
  for (const block of relaxation.list.blocks) {
    for (let k = at; k < at + block.count && !block.isShare; k++) {
      rise += prices[k] * slope[k];
      usual += Math.abs(prices[k]) * block.slope;
    }
    at += block.count;
  }
  return usual > 0 ? rise / usual : 0;
}

/**
 * Moves each price by its recent slope, over that slope's usual size (Kingma and Ba's Adam). Steps shrink to nothing as
 * time runs out. The prices shake, so their running average proves more than they do. Where
 * time is short everywhere, work only moves from one price to the next, so all prices also grow or shrink together.
 */
export function stepEachPrice(climb: Climb, boldness: number): void {
  const { relaxation, prices, scale } = climb;
  const { freshness, quiet, cooling, roundsPerProof, mostSizes } = PRICE_STEPS;
  const [slope, average] = [new Float64Array(prices.length), prices.slice()];
  const [trend, power] = [new Float32Array(prices.length), new Float32Array(prices.length)];
  let swell = 0;
  for (let round = 0, done = 0; done < 1; done = climb.progress(++round)) {
    findSlope(climb, round, slope);
    const step = boldness * (1 - done) ** cooling;
    const [ofTrend, ofPower, ofAverage] = [freshness.trend, freshness.power, freshness.average].map((share) =>
      Math.max(share, 1 / (round + 1)),
    );
    // A rough slope overlooks the way out of high prices, and they would run away.
    if (!relaxation.estimateSlope) swell += ofAverage * (slopeOfAll(climb, slope) - swell);
    const swelling = 1 + step * clamp(PRICE_STEPS.swelling * swell, -1, 1);
    let at = 0;
    for (const block of relaxation.list.blocks) {
      const size = block.isShare ? block.size : block.size * scale;
      const factor = block.isShare ? 1 : swelling;
      const most = mostSizes * size;
      const least = block.isFree ? -most : 0;
      for (const end = at + block.count; at < end; at++) {
        const rise = slope[at] / block.slope;
        trend[at] += ofTrend * (rise - trend[at]);
        power[at] += ofPower * (rise * rise - power[at]);
        const moved =
          factor * prices[at] +
          (step * (size + Math.abs(prices[at])) * trend[at]) / Math.sqrt(power[at] + quiet);
        prices[at] = moved < least ? least : moved > most ? most : moved;
      }
    }
    relaxation.confine?.(prices);
    for (let k = 0; k < prices.length; k++) average[k] += ofAverage * (prices[k] - average[k]);
    if (round % roundsPerProof === roundsPerProof / 2) prove(climb, average, slope);
  }
  prove(climb, average, slope);
}
