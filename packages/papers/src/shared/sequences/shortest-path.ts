/** Held and Karp's table has 2ⁿ × n entries. */
const MOST_STOPS_SOLVED_EXACTLY = 10;
/** Rounding must not look like a gain, or arc exchange would never end. */
const LEAST_GAIN = 1e-10;

/** An open path through every stop. It leaves from `start`, and may finish anywhere. */
export interface PathProblem {
  start: number;
  stops: number[];
  length(from: number, to: number): number;
  /** Added for the last stop. */
  finish(last: number): number;
}

/** Dynamic programming over the sets of stops still to visit. */
function exactPath({ start, stops, length, finish }: PathProblem): number[] {
  const count = stops.length;
  const rest = new Float64Array(count << count);
  const bestStep = (from: number, left: number): { stop: number; total: number } => {
    const best = { stop: -1, total: left === 0 ? finish(from) : Infinity };
    for (let stop = 0; stop < count; stop++) {
      if (!(left & (1 << stop))) continue;
      const total = length(from, stops[stop]) + rest[(left ^ (1 << stop)) * count + stop];
      if (total < best.total) [best.stop, best.total] = [stop, total];
    }
    return best;
  };
  for (let left = 0; left < 1 << count; left++) {
    for (let at = 0; at < count; at++)
      if (!(left & (1 << at))) rest[left * count + at] = bestStep(stops[at], left).total;
  }
  const path: number[] = [];
  for (let left = (1 << count) - 1; left > 0;) {
    const { stop } = bestStep(path.at(-1) ?? start, left);
    path.push(stops[stop]);
    left ^= 1 << stop;
  }
  return path;
}

function nearestNeighborPath({ start, stops, length }: PathProblem): number[] {
  const left = new Set(stops);
  let at = start;
  return stops.map(() => {
    const from = at;
    at = [...left].reduce((nearest, stop) => (length(from, stop) < length(from, nearest) ? stop : nearest));
    left.delete(at);
    return at;
  });
}

/** Exchanges three arcs to swap neighbouring stretches of the path. Nothing is reversed, as arcs are asymmetric. */
function exchangeArcs({ start, length, finish }: PathProblem, path: number[]): boolean {
  const link = (from: number, to: number): number =>
    to === path.length ? finish(path[from]) : length(from < 0 ? start : path[from], path[to]);
  let improved = false;
  for (let i = 0; i < path.length; i++) {
    for (let j = i + 1; j < path.length; j++) {
      for (let k = j + 1; k <= path.length; k++) {
        const removed = link(i - 1, i) + link(j - 1, j) + link(k - 1, k);
        if (removed - link(i - 1, j) - link(k - 1, i) - link(j - 1, k) <= LEAST_GAIN) continue;
        path.splice(i, k - i, ...path.slice(j, k), ...path.slice(i, j));
        improved = true;
      }
    }
  }
  return improved;
}

/** Pedroso's section 4: exact for few stops, else nearest neighbour and then arc exchange. */
export function shortestPath(problem: PathProblem): number[] {
  if (problem.stops.length <= MOST_STOPS_SOLVED_EXACTLY) return exactPath(problem);
  const path = nearestNeighborPath(problem);
  while (exchangeArcs(problem, path));
  return path;
}
