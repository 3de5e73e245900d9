import { type PlantMachine, range } from "@lotsmith/core";
import { FAMILIES } from "../../tuning/bound.ts";

/** By `[a][b]`, the changeovers both ways in one number: cost and time, each as a share of the machine's total. */
function distancesOn({ changeoverCost, changeoverTime }: PlantMachine): Float64Array[] {
  const total = (table: number[][]): number =>
    table.reduce((all, row) => row.reduce((so, each) => (each < Infinity ? so + each : so), all), 0) || 1;
  const [cost, time] = [total(changeoverCost), total(changeoverTime)];
  const effort = (from: number, to: number): number =>
    Math.min(1, changeoverCost[from][to] / cost + changeoverTime[from][to] / time);
  return changeoverCost.map((row, a) => Float64Array.from(row, (_, b) => effort(a, b) + effort(b, a)));
}

/**
 * Sets of a machine's routes that are clearly nearer to each other than to the rest: average linkage, by a chain of
 * nearest neighbours. Any two are nested or disjoint, and the smaller come first. No proof depends on the choice.
 */
export function familiesOf(machine: PlantMachine): number[][] {
  const apart = distancesOn(machine);
  const clusters = machine.routes.map((_, route) => ({ routes: [route], across: 0 }));
  const families: number[][] = [];
  const left = new Set(range(clusters.length));
  const chain: number[] = [];
  while (left.size > 1) {
    if (chain.length === 0) chain.push(left.values().next().value!);
    const a = chain.at(-1)!;
    let b = chain.at(-2);
    for (const k of left) if (k !== a && (b === undefined || apart[a][k] < apart[a][b])) b = k;
    if (b === undefined || b !== chain.at(-2)) {
      chain.push(b!);
      continue;
    }
    chain.length -= 2;
    const across = apart[a][b];
    for (const cluster of [clusters[a], clusters[b]])
      if (cluster.routes.length > 1 && across > FAMILIES.contrast * cluster.across)
        families.push(cluster.routes);
    const routes = [...clusters[a].routes, ...clusters[b].routes];
    const share = clusters[b].routes.length / routes.length;
    left.delete(b);
    for (const k of left) apart[a][k] = apart[k][a] = apart[a][k] + share * (apart[b][k] - apart[a][k]);
    clusters[a] = { routes, across };
  }
  return families.sort((a, b) => a.length - b.length);
}
