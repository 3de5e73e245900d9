import { type PeriodFlow, range, reachTerms } from "@lotsmith/core";
import { type Cut, type Separator } from "../../shared/cut-loop.ts";
import { LEAST_VIOLATION } from "./cut.ts";

const TINY = 1e-9;

/**
 * Pushes flow from the last node to `target` (Edmonds and Karp). If less than `wanted` arrives, returns the
 * smallest set around the target that no more can enter.
 */
function bottleneck(capacity: number[][], target: number, wanted: number): number[] | undefined {
  const room = capacity.map((row) => [...row]);
  const source = room.length - 1;
  for (let arrived = 0; arrived < wanted;) {
    const next = new Map([[target, target]]);
    for (const to of next.keys())
      for (let from = 0; from <= source; from++)
        if (room[from][to] > TINY && !next.has(from)) next.set(from, to);
    if (!next.has(source)) return [...next.keys()];
    const path: [number, number][] = [];
    for (let from = source; from !== target; from = next.get(from)!) path.push([from, next.get(from)!]);
    const pushed = Math.min(...path.map(([from, to]) => room[from][to]));
    for (const [from, to] of path) {
      room[from][to] -= pushed;
      room[to][from] += pushed;
    }
    arrived += pushed;
  }
  return undefined;
}

/** Subtour elimination: a product is set up only as far as the walk can get to it from its start. */
export function loopCuts(flow: PeriodFlow): Separator {
  const source = flow.choices.length;
  const positions = new Map(flow.choices.map((choice, k) => [choice.route, k]));
  const nodeOf = (route: number): number => positions.get(route) ?? source;
  return (values) => {
    const capacity = range(source + 1).map(() => new Array<number>(source + 1).fill(0));
    for (const { from, to, column } of flow.arcs) capacity[nodeOf(from)][nodeOf(to)] += values[column];
    for (const [route, column] of flow.start) capacity[source][nodeOf(route)] += values[column];
    const cuts: Cut[] = [];
    const covered = new Set<number>();
    for (const choice of flow.choices.toSorted((a, b) => values[b.setup] - values[a.setup])) {
      if (covered.has(choice.route)) continue;
      const nodes = bottleneck(capacity, nodeOf(choice.route), values[choice.setup] - LEAST_VIOLATION);
      if (!nodes) continue;
      const routes = new Set(nodes.map((node) => flow.choices[node].route));
      cuts.push({ terms: reachTerms(flow, routes, choice), least: 0 });
      for (const route of routes) covered.add(route);
    }
    return cuts;
  };
}
