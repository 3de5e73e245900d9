import { compilePlant, Random, range, type Tag } from "@lotsmith/core";
import { expect, test } from "vitest";
import { PAPERS_FORMULATIONS } from "../src/index.ts";
import { DampedChoice } from "../src/soler/neighborhood-search/damped-choice.ts";
import { partitionBy } from "../src/araujo/relax-and-fix/partition.ts";
import { STRATEGIES } from "../src/araujo/relax-and-fix/strategies.ts";
import type { TaskContext } from "../../heuristics/src/run/task.ts";
import { Submodels } from "../src/shared/submodels/submodels.ts";

const route = (product: string, unitTime: number, unitCost = 0) => ({ product, unitTime, unitCost });
const plant = compilePlant({
  version: 1,
  periods: 2,
  products: [
    { id: "A", demand: [1, 4] },
    { id: "B", demand: [1, 8] },
    { id: "C", demand: [1, 0] },
  ],
  machines: [
    { id: "fast", capacity: 9, maxLotsPerPeriod: 2, products: [route("A", 1), route("B", 1)] },
    {
      id: "slow",
      capacity: 9,
      maxLotsPerPeriod: 2,
      products: [route("A", 5, 1), route("B", 2, 3), route("C", 2, 2)],
    },
  ],
});
const submodels = new Submodels({ plant, formulations: PAPERS_FORMULATIONS } as TaskContext, "micro-period");
const partitionOf = (strategy: string, parts: number) =>
  partitionBy(submodels, { kind: "ranking", strategy, tieBreak: "S11", parts });

test.each<[string, keyof Tag, number[]]>([
  ["S1", "period", [0, 1]],
  ["S2", "period", [1, 0]],
  ["S3", "product", [1, 0, 2]],
  ["S4", "product", [2, 0, 1]],
  ["S5", "product", [2, 0, 1]],
  ["S6", "product", [2, 0, 1]],
  ["S7", "machine", [0, 1]],
  ["S8", "machine", [1, 0]],
  ["S9", "machine", [1, 0]],
  ["S11", "product", [1, 2, 0]],
])("%s takes each %s in the order %j", (strategy, field, order) => {
  const key = (index: number) =>
    STRATEGIES[strategy](plant)({ kind: "setup", machine: 1, [field]: index }, 0)[0];
  expect(range(order.length).sort((a, b) => Math.sign(key(a) - key(b)))).toEqual(order);
});

test("the first parts take the odd columns, and the first subproblem gets twice the time of the last", () => {
  const { weights, partAt } = partitionOf("S1", 3);
  let open = submodels.decisions;
  const sizes = range(3).map((step) => {
    const { whole } = partAt(step, open, undefined);
    open = open.filter((column) => !whole.includes(column));
    return whole.length;
  });
  expect([sizes, open, weights]).toEqual([[7, 7, 6], [], [2, 1.5, 1]]);
});

test("S10 takes the columns that are most fractional in the latest solution", () => {
  const { decisions } = submodels;
  const values = new Float64Array(submodels.encoding.model.columns.cost.length);
  [values[decisions[3]], values[decisions[9]], values[decisions[15]]] = [0.9, 0.3, 0.55];
  expect(partitionOf("S10", 10).partAt(0, decisions, values).whole).toEqual([decisions[15], decisions[9]]);
});

test("a moving window fixes the setups that it leaves behind, and never their batches", () => {
  const products = plant.problem.products.map((product) => ({ ...product, batchSize: 1 }));
  const context = { plant: compilePlant({ ...plant.problem, products }), formulations: PAPERS_FORMULATIONS };
  const batched = new Submodels(context as TaskContext, "micro-period");
  const named = (columns: number[]) =>
    new Set(columns.map((column) => `${batched.kindOf(column)} ${batched.tags.period[column]}`));
  const { partAt } = partitionBy(batched, { kind: "window", size: 1, step: 1 });
  const first = partAt(0, batched.decisions, undefined);
  const open = batched.decisions.filter((column) => !first.settled.includes(column));
  expect(named(first.whole)).toEqual(new Set(["setup 0", "batches 0"]));
  expect(named(first.settled)).toEqual(new Set(["setup 0"]));
  expect(named(partAt(1, open, undefined).whole)).toEqual(new Set(["batches 0", "setup 1", "batches 1"]));
});

test("a damped choice never repeats itself, and keeps frequencies close", () => {
  const choice = new DampedChoice<number>(new Random(1));
  const draws = range(400).map(() => choice.draw(range(4)));
  expect(draws.some((draw, k) => draw === draws[k - 1])).toBe(false);
  for (const option of range(4))
    expect(Math.abs(draws.filter((draw) => draw === option).length - 100)).toBeLessThan(5);
});
