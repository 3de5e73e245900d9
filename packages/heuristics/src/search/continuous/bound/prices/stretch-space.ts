import { clamp } from "@lotsmith/core";
import { PRICE_STEPS } from "../../../tuning/bound.ts";
import { type Climb, findSlope, prove } from "./climb.ts";

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

function addTo(target: Float64Array, factor: number, other: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * other[k];
}

/** A slope as the stretched space sees it, at length 1; and that direction among the prices. */
function through(
  basis: Float64Array[],
  slope: Float64Array,
): { inside: Float64Array; outside: Float64Array } {
  const seen = new Float64Array(slope.length);
  basis.forEach((row, k) => slope[k] !== 0 && addTo(seen, slope[k], row));
  const length = Math.sqrt(dot(seen, seen)) || 1;
  const inside = seen.map((value) => value / length);
  return { inside, outside: inside.map((_, k) => dot(basis[k], inside)) };
}

/**
 * Shor's r-algorithm: goes up the slope until it turns, then stretches space across the turn. It follows the long narrow
 * ridges of an overloaded plant, but a round takes the square of the number of prices. A price that may not be negative
 * is mirrored at 0.
 */
export function stretchSpace(climb: Climb): void {
  const { relaxation, prices, scale } = climb;
  const { stretch, firstStride, growth, stridesPerGrowth } = PRICE_STEPS.stretching;
  const blocks = relaxation.list.blocks.flatMap((block) => Array.from({ length: block.count }, () => block));
  const basis = blocks.map(({ size }, k) =>
    new Float64Array(prices.length).fill(size * scale + Math.abs(prices[k]), k, k + 1),
  );
  const point = prices.slice();
  let round = 0;
  const slopeHere = (): Float64Array => {
    const slope = new Float64Array(prices.length);
    blocks.forEach(({ isFree, size }, k) => {
      const most = PRICE_STEPS.mostSizes * size * scale;
      prices[k] = clamp(isFree ? point[k] : Math.abs(point[k]), -most, most);
    });
    findSlope(climb, round++, slope);
    return slope.map((rise, k) => (blocks[k].isFree || point[k] >= 0 ? rise : -rise));
  };
  for (let slope = slopeHere(), stride = firstStride; climb.progress(round) < 1;) {
    const direction = through(basis, slope).outside;
    const before = slope;
    if (!(dot(direction, slope) > 0)) break;
    for (let strides = 1; dot(direction, slope) > 0 && climb.progress(round) < 1; strides++) {
      addTo(point, stride, direction);
      slope = slopeHere();
      if (strides % stridesPerGrowth === 0) stride *= growth;
    }
    const { inside, outside } = through(
      basis,
      slope.map((rise, k) => rise - before[k]),
    );
    basis.forEach((row, k) => addTo(row, (1 / stretch - 1) * outside[k], inside));
  }
  prove(climb, prices, new Float64Array(prices.length));
}
