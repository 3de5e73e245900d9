import { Random, range, sum } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { CutPool } from "../src/pedroso/lot-then-sequence/cut-pool.ts";
import type { Sequence } from "../src/shared/sequences/sequencing.ts";
import { shortestPath } from "../src/shared/sequences/shortest-path.ts";

function randomPaths(seed: number, count: number) {
  const random = new Random(seed);
  const table = range(count + 1).map(() => range(count + 1).map(() => random.integer(1, 99)));
  const problem = {
    start: count,
    stops: range(count),
    length: (from: number, to: number) => table[from][to],
    finish: (last: number) => table[last][count],
  };
  const total = (path: number[]) => sum([...path, count].map((to, k) => table[path[k - 1] ?? count][to]));
  return { problem, total };
}

function orders(stops: number[]): number[][] {
  if (stops.length === 0) return [[]];
  return stops.flatMap((first) =>
    orders(stops.filter((stop) => stop !== first)).map((rest) => [first, ...rest]),
  );
}

describe("shortestPath", () => {
  test.each(range(8))("is the best of all orders of %i stops", (count) => {
    const { problem, total } = randomPaths(count, count);
    expect(total(shortestPath(problem))).toBe(Math.min(...orders(problem.stops).map(total)));
  });

  test.each(range(3))(
    "visits many stops once each, and no single stop is better elsewhere: seed %i",
    (seed) => {
      const { problem, total } = randomPaths(seed, 25);
      const path = shortestPath(problem);
      expect(path.toSorted((a, b) => a - b)).toEqual(problem.stops);
      const moves = path.flatMap((stop, from) =>
        path.map((_, to) => path.toSpliced(from, 1).toSpliced(to, 0, stop)),
      );
      expect(Math.min(...moves.map(total))).toBe(total(path));
    },
  );
});

describe("CutPool", () => {
  const sequence = (time: number, period = 0): Sequence => ({
    machine: 0,
    period,
    lots: [1, 0].map((product) => ({ machine: 0, period, product, quantity: 1 })),
    spareTime: 0,
    changeoverTime: time,
    timeFor: () => time,
  });
  const times = (pool: CutPool) => pool.cuts.map(({ time }) => time);

  test("keeps one cut for a set of products, and only a longer time tightens it", () => {
    const pool = new CutPool();
    expect([2, 2, 3].map((time) => pool.tighten(sequence(time)))).toEqual([true, false, true]);
    expect(pool.cuts).toMatchObject([{ products: [0, 1], time: 3 }]);
  });

  test("a better starting setup lowers or removes the cuts of its own period only", () => {
    const pool = new CutPool();
    for (const period of [0, 1]) pool.tighten(sequence(3, period));
    pool.relax(sequence(1));
    expect(times(pool)).toEqual([1, 3]);
    pool.relax(sequence(0));
    expect(times(pool)).toEqual([3]);
  });

  test("a cut that has been removed three times stays", () => {
    const pool = new CutPool();
    const counts = range(4).map(() => {
      pool.tighten(sequence(2));
      pool.relax(sequence(0));
      return pool.cuts.length;
    });
    expect(counts).toEqual([0, 0, 0, 1]);
  });
});
