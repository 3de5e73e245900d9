import { type PlantMachine, range } from "@lotsmith/core";
import { WALKS } from "../../../tuning/drafts.ts";
import type { Line } from "../line.ts";
import { type RouteFamily, routeFamiliesOf } from "../route-families.ts";

const alone = (route: number): RouteFamily => ({ routes: [route], insideCost: 0, insideTime: 0 });

/** The machine's families, and each other route by itself. */
export function stopsOf(machine: PlantMachine): RouteFamily[] {
  const families = routeFamiliesOf(machine);
  const inFamilies = new Set(families.flatMap(({ routes }) => routes));
  const others = range(machine.routes.length).filter((route) => !inFamilies.has(route));
  return [...families, ...others.map(alone)];
}

/** The mean of the few least. It sorts `values`. */
function usualLeast(values: Float64Array): number {
  const least = values.sort().subarray(0, Math.min(WALKS.usualLinks, Math.floor(values.length / 3)));
  return least.reduce((total, value) => total + value, 0) / least.length;
}

/** What a machine walks between. Tables of links are by `to × (count + 1) + from`. */
export class Stops {
  readonly families: RouteFamily[];
  /** Also stands for a clean machine and for the end of the horizon, as `Line.nothing` does. */
  readonly count: number;
  /** By route. */
  readonly stopOf: Int32Array;
  /** Of a mean changeover, beyond one inside the family that it leads to. */
  readonly time: Float64Array;
  readonly #cost: Float64Array;
  /** By stop: about what a good walk pays to get there and away. */
  readonly usualCost: Float64Array;
  /** A link's cost, less the usual costs of leaving the one stop and of reaching the other. */
  readonly excess: Float64Array;
  /** By `to × count + rank`: the stops, by how cheaply they lead to it. */
  readonly nearest: Int32Array;
  #rankedAt = NaN;

  constructor(line: Line, families: RouteFamily[]) {
    const count = (this.count = families.length);
    const ends = [...families, alone(line.nothing)];
    const table = (): Float64Array => new Float64Array((count + 1) ** 2);
    [this.families, this.time, this.#cost, this.excess] = [families, table(), table(), table()];
    this.usualCost = new Float64Array(count);
    this.nearest = new Int32Array((count + 1) * count);
    this.stopOf = new Int32Array(line.stride);
    ends.forEach(({ routes }, stop) => routes.forEach((route) => (this.stopOf[route] = stop)));
    for (let from = 0, at = 0; from < line.stride; from++)
      for (let to = 0; to < line.stride; to++) {
        const { routes, insideCost, insideTime } = ends[this.stopOf[to]];
        const link = this.stopOf[to] * (count + 1) + this.stopOf[from];
        const share = 1 / (ends[this.stopOf[from]].routes.length * routes.length);
        this.#cost[link] += share * (line.changeovers[at++] - insideCost);
        this.time[link] += share * (line.changeovers[at++] - insideTime);
      }
  }

  /** What a good link saves on a mean one. */
  get usualSaving(): number {
    const { count } = this;
    this.rank(0);
    let total = 0;
    for (let to = 0; to < count; to++)
      for (let from = 0; from < count; from++) if (from !== to) total += this.excess[to * (count + 1) + from];
    return total / (count * (count - 1));
  }

  /** What a line's changeovers between stops cost less than the mean ones. */
  savedBy(line: Line): number {
    const { count, stopOf, families } = this;
    let saved = 0;
    line.counts.forEach((_, period) => {
      let from = line.setupBefore(period);
      for (const to of line.sequence(period)) {
        const mean = this.#cost[stopOf[to] * (count + 1) + stopOf[from]] + families[stopOf[to]].insideCost;
        if (stopOf[from] !== stopOf[to]) saved += mean - line.price(from, to, 0);
        from = to;
      }
    });
    return saved;
  }

  /** Finds the usual costs and the nearest stops, with time at a price. */
  rank(timePrice: number): void {
    if (timePrice === this.#rankedAt) return;
    this.#rankedAt = timePrice;
    const { count, time, excess } = this;
    const [all, values, cost] = [range(count), new Float64Array(count), this.#cost];
    const price = (from: number, to: number): number =>
      cost[to * (count + 1) + from] + timePrice * time[to * (count + 1) + from];
    const usualAmongOthers = (stop: number, of: (other: number) => number): number => {
      for (let other = 0; other < count; other++) values[other] = other === stop ? Infinity : of(other);
      return usualLeast(values);
    };
    const reaching = all.map((to) => usualAmongOthers(to, (from) => price(from, to)));
    const leaving = all.map((from) => usualAmongOthers(from, (to) => price(from, to) - reaching[to]));
    for (const stop of all) this.usualCost[stop] = reaching[stop] + leaving[stop];
    reaching[count] = leaving[count] = 0;
    for (let to = 0, link = 0; to <= count; to++) {
      for (let from = 0; from <= count; from++, link++)
        excess[link] = cost[link] - leaving[from] - reaching[to];
      for (const from of all) values[from] = price(from, to) - leaving[from];
      this.nearest.set(
        all.toSorted((a, b) => values[a] - values[b]),
        to * count,
      );
    }
  }
}
