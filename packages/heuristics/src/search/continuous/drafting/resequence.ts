import type { Random } from "@lotsmith/core";
import type { Line } from "./line.ts";

/**
 * Swaps neighbouring stretches of a period's lots, by the rule of annealing. Single lots find their place when their
 * product is planned again, but a whole family can only move together.
 */
export function resequence(
  line: Line,
  period: number,
  timePrice: number,
  temperature: number,
  random: Random,
  tries: number,
): void {
  const count = line.counts[period];
  if (count < 3) return;
  const after = line.periodAfter(period);
  const { routes } = line;
  const first = period * line.stride;
  const opening = line.setupBefore(period);
  routes[first + count] = after < 0 ? line.nothing : routes[after * line.stride];
  /** Of going from the lot before one cut to the lot after another. */
  const link = (from: number, to: number): number =>
    line.price(from === 0 ? opening : routes[first + from - 1], routes[first + to], timePrice);
  // Cuts pay where the link is dear, so each is the dearer of two draws.
  const drawCut = (): number => {
    const a = random.below(count + 1);
    const b = random.below(count + 1);
    return link(a, a) >= link(b, b) ? a : b;
  };
  for (let left = tries; left > 0; left--) {
    const one = drawCut();
    const other = drawCut();
    if (one === other) continue;
    const low = Math.min(one, other);
    const high = Math.max(one, other);
    let least = -temperature * Math.log(1 - random.fraction());
    let best = -1;
    for (let third = 0; third <= count; third++) {
      if (third === low || third === high) continue;
      const start = Math.min(low, third);
      const end = Math.max(high, third);
      const middle = low + high + third - start - end;
      const change =
        link(start, middle) +
        link(end, start) +
        link(middle, end) -
        link(start, start) -
        link(middle, middle) -
        link(end, end);
      if (change > least) continue;
      least = change;
      best = third;
    }
    if (best < 0) continue;
    const start = Math.min(low, best);
    const end = Math.max(high, best);
    line.swapStretches(period, start, low + high + best - start - end, end);
  }
}
