import { compilePlant } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { boundTask } from "../packages/heuristics/src/search/continuous/bound/index.ts";
import { ROOT } from "../packages/heuristics/src/search/continuous/bound/tree/index.ts";
import { OpenTree } from "../packages/heuristics/src/search/continuous/jobs/bound-open-tree.ts";
import { familyProblem, inAnyOrder, seeds } from "./support/bound-problems.ts";
import { expectProofOf, growTree } from "./support/bound-proofs.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

describe("the bound", () => {
  test.each(seeds(16))("rises to the brute-force optimum, and no further: seed %i", async (seed) => {
    const problem = tinyProblem(300 + seed);
    await expectProofOf(
      compilePlant(problem),
      (await bruteForce(problem, native))?.objective,
      seed % 2 ? native : wasm,
    );
  });

  test.each(seeds(10))("cuts off no optimum of the plain model on longer horizons: seed %i", async (seed) => {
    const problem = tinyProblem(seed, {
      products: 3,
      machines: 1 + (seed % 2),
      periods: 5 - (seed % 2),
      batches: false,
    });
    const { plan } = await runMethod("mip", problem, { backend: native });
    await expectProofOf(compilePlant(problem), plan.objective ?? undefined);
  });

  test.each(seeds(4))("holds where lots may run in any order: seed %i", async (seed) => {
    const shape = { products: 5, machines: 1, periods: 3, batches: false };
    const problem = inAnyOrder(tinyProblem(900 + seed, shape), seed, seed % 2 ? "free" : "by product");
    const { plan } = await runMethod("mip", problem, { backend: native });
    await expectProofOf(compilePlant(problem), plan.objective ?? undefined);
  });

  test("goes on from the cuts of an earlier run, and repeats itself when its work is counted", async () => {
    const plant = compilePlant(tinyProblem(2, { products: 4, machines: 1, periods: 5, only: ["backlog"] }));
    const run = (more: object = {}) =>
      runTask(boundTask, plant, { seed: 1, seconds: 2, counted: true, ...more }, native);
    const first = await run();
    expect(await run()).toEqual(first);
    expect(first.output.cuts.length).toBeGreaterThan(0);
    const resumed = await run({ cuts: first.output.cuts, seconds: 60, counted: false });
    expect(Math.max(...resumed.bounds)).toBeGreaterThanOrEqual(Math.max(...first.bounds) - 1e-4);
  });
});

describe("the tree that is kept between turns", () => {
  test.each(seeds(12))("ends at the brute-force optimum, and never passes it: seed %i", async (seed) => {
    const problem = tinyProblem(500 + seed);
    const optimum = (await bruteForce(problem, native))?.objective ?? Infinity;
    const { bounds, objective } = await growTree(compilePlant(problem));
    for (const value of [objective, bounds.at(-1)!, Math.max(...bounds)])
      expect(value).toBeCloseTo(optimum, 2);
  });

  test("goes on over many turns to the optimum of the plain model", async () => {
    const problem = familyProblem(1, {
      products: 4,
      periods: 3,
      backlog: true,
      orders: true,
      batches: false,
    });
    const { plan } = await runMethod("mip", problem, { backend: native });
    const { bounds } = await growTree(compilePlant(problem));
    expect(bounds.length).toBeGreaterThan(3);
    expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    expect(bounds.at(-1)).toBeCloseTo(plan.objective!, 2);
  });

  test("counts the nodes that a worker still has", () => {
    const tree = new OpenTree(ROOT);
    const nodes = [5, 7, 9].map((bound) => ({ bound, limits: [] }));
    tree.takeBack(tree.lend(2, 9)!, { nodes, closed: Infinity }, 100);
    const [first, second] = [tree.lend(2, 9)!, tree.lend(2, 9)!];
    expect([first, second, tree.lend(2, 9)]).toEqual([[nodes[0], nodes[2]], [nodes[1]], undefined]);
    expect([tree.boundWithout(first), tree.boundWithout(second)]).toEqual([7, 5]);
    tree.takeBack(first, { nodes: [], closed: 100 }, 100);
    expect(tree.bound).toBe(7);
  });
});
