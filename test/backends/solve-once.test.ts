import type { Backend, Problem } from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { expect, test } from "vitest";
import { runMethod } from "../support/run-method.ts";

/** The least that a backend can be: it solves a model once, and hears of nothing but the limit and the gap. */
const solveOnce: Backend = {
  name: "solve-once",
  async open(model) {
    const solver = await wasm.open(model, {});
    return {
      async solve({ timeLimit, gap }) {
        const { reason, values } = await solver.solve({ timeLimit, gap });
        solver.dispose!();
        return { reason, values };
      },
    };
  },
};

const ids = ["A", "B", "C"];
const defaultChangeover = { time: 0, cost: 7 };

/** Each product is made once, in the period that it is due, with two changeovers. */
const continuous: Problem = {
  version: 1,
  periods: 3,
  products: ids.map((id, due) => ({
    id,
    demand: ids.map((_, t) => (t === due ? 6 : 0)),
    holdingCost: 1,
    backlogCost: 50,
  })),
  machines: [
    {
      id: "L1",
      capacity: 10,
      products: ids.map((product) => ({ product, unitTime: 1, minLot: 1 })),
      defaultChangeover,
    },
  ],
};
const discrete: Problem = {
  ...continuous,
  timeModel: "discrete",
  products: continuous.products.map((product) => ({ ...product, backlogCost: undefined })),
  machines: [{ id: "L1", products: ids.map((product) => ({ product, perPeriod: 6 })), defaultChangeover }],
};

test.each([
  ["auto", continuous],
  ["auto", discrete],
  ["mip", continuous],
  ["relax-and-fix", continuous],
  ["fix-and-optimize", continuous],
  ["neighborhood-search", continuous],
  ["three-phase", continuous],
  ["subtour-elimination", continuous],
  ["subtour-patching", continuous],
  ["lot-then-sequence", continuous],
  ["cutting-planes", discrete],
])("%$: %s finds the best plan on a solve-once backend", async (method, problem) => {
  const { plan, warnings } = await runMethod(method, problem, { backend: solveOnce, timeLimit: 20 });
  expect(warnings).toEqual([]);
  expect(plan.objective).toBeCloseTo(14);
});
