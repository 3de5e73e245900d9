import type { Instant } from "./time-zone.ts";

/** From its first instant up to, but without, its second. Lists of spans are in order and do not touch. */
export type Span = readonly [from: Instant, to: Instant];

export const lengthOf = (spans: readonly Span[]): number =>
  spans.reduce((total, [from, to]) => total + to - from, 0);

/** The time that any of the spans covers. They may come in any order, overlap or be empty. */
export function merged(spans: readonly Span[]): Span[] {
  const result: [Instant, Instant][] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    if (to <= from) continue;
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else result.push([from, to]);
  }
  return result;
}

export function within(spans: readonly Span[], [start, end]: Span): Span[] {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle][1] <= start) low = middle + 1;
    else high = middle;
  }
  const result: Span[] = [];
  for (let k = low; k < spans.length && spans[k][0] < end && start < end; k++)
    result.push([Math.max(start, spans[k][0]), Math.min(end, spans[k][1])]);
  return result;
}

export function without(spans: readonly Span[], holes: readonly Span[]): Span[] {
  return spans.flatMap((span) => {
    const edges = [span[0], ...within(holes, span).flat(), span[1]];
    return edges.flatMap((from, k): Span[] =>
      k % 2 === 0 && from < edges[k + 1] ? [[from, edges[k + 1]]] : [],
    );
  });
}

/** The stretch from `start` to `end` of the time in the spans, counted without the gaps between them. */
export function portion(spans: readonly Span[], start: number, end: number): Span[] {
  const result: Span[] = [];
  let passed = 0;
  for (const [from, to] of spans) {
    const [first, last] = [Math.max(from, from + start - passed), Math.min(to, from + end - passed)];
    if (first < last) result.push([first, last]);
    passed += to - from;
  }
  return result;
}
