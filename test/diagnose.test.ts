import {
  checkPlan,
  compilePlant,
  countShortages,
  type Machine,
  type Problem,
  range,
  toDecisions,
  workingPlant,
} from "@lotsmith/core";
import { expect, test, vi } from "vitest";
import { explainTask } from "../packages/heuristics/src/explain/index.ts";
import { lotsmith, scratchFolder } from "./support/command.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { explain } from "./support/explain.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

/** A and B are each due in W3, from a line that has 30 of time by then and needs 4 to change over. */
function plant(due: number, line: Partial<Machine> = {}, rest: Partial<Problem> = {}): Problem {
  const products = ["A", "B"].map((product) => ({ product, unitTime: 1 }));
  return {
    version: 1,
    periods: ["W1", "W2", "W3", "W4"],
    products: ["A", "B"].map((id) => ({ id, demand: [0, 0, due, 0], holdingCost: 1 })),
    machines: [{ id: "Line 2", capacity: 10, products, defaultChangeover: { time: 4, cost: 5 }, ...line }],
    ...rest,
  };
}

const SMALLEST = "This is the smallest such change.";

test("a shortage of time counts changeovers, and is dated when the demand is due", async () => {
  const text = await explain(plant(20));
  expect(text).toContain(`machine Line 2 is 14 time units short by period W3. ${SMALLEST}`);
  expect(text).toContain("at least 10 time units short by period W3");
  expect(text).toMatch(/if demand may be late/);
});

test("the time that is asked for is enough, and a little less is not", async () => {
  const statusWith = async (extra: number) =>
    (await runMethod("mip", plant(20, { capacity: [10, 10, 10 + extra, 10] }))).plan.status;
  expect([await statusWith(14), await statusWith(13.9)]).toEqual(["optimal", "infeasible"]);
});

test("a lot that no period can hold is measured in full", async () => {
  const products = [
    { product: "A", unitTime: 1, minLot: 50 },
    { product: "B", unitTime: 0 },
  ];
  const text = await explain(plant(1, { products, defaultChangeover: {} }));
  expect(text).toContain("is 40 time units short");
  expect(text).toContain("without the minimum lot of 50 for A on machine Line 2.");
});

test("without time for a model, counting still explains, and claims nothing to be smallest", async () => {
  expect(await explain(plant(20), 0)).toMatch(
    /^Machine Line 2 is at least 10 time units short[^\n]*available\.$/,
  );
});

test("a shortage found by counting proves that no plan exists, and a tight fit does not", async () => {
  const proveInfeasible = vi.fn();
  await explain(plant(15), 0, proveInfeasible);
  expect(proveInfeasible).not.toHaveBeenCalled();
  await explain(plant(15.1), 0, proveInfeasible);
  expect(proveInfeasible).toHaveBeenCalledOnce();
});

test("a warehouse that is too small for building ahead is sized", async () => {
  const text = await explain(plant(10, { defaultChangeover: {} }, { warehouseCapacity: 7 }));
  expect(text).toContain(`room for 3 more in the warehouse, which is most over in period W2. ${SMALLEST}`);
});

test("the fewest required orders to give up are named", async () => {
  const orders = [3, 9, 3].map((quantity, k) => ({
    id: `o${k}`,
    lines: [{ product: "A", quantity }],
    from: "W1",
    to: "W1",
    required: true,
  }));
  expect(await explain(plant(0, {}, { orders }))).toContain(`without the required order o1. ${SMALLEST}`);
});

test("of several pins, only the one in the way is named", async () => {
  const pinnedLots = [2, 11, 3].map((quantity, t) => ({
    machine: "Line 2",
    period: `W${t + 1}`,
    product: "A",
    quantity,
  }));
  expect(await explain(plant(0, {}, { pinnedLots }))).toContain(
    "A plan exists without the pinned lot of 11 of A on machine Line 2 in period W2.",
  );
});

test("a start that cannot be made and a forbidden changeover are named", async () => {
  expect(await explain(plant(0, { mustStart: true, maxLotsPerPeriod: 0 }))).toContain("Line 2 must start");
  expect(await explain(plant(1, { defaultChangeover: "forbidden" }))).toContain("ban on some changeovers");
});

test("in discrete time the shortage is in periods and in late units", async () => {
  const products = ["A", "B"].map((product) => ({ product, perPeriod: 1 }));
  const text = await explain(plant(2, { products, defaultChangeover: {} }, { timeModel: "discrete" }));
  expect(text).toContain("at least 1 period short by period W3");
  expect(text).toMatch(/product [AB] is 1 short in period W3\. This is the smallest/);
});

test("a problem that has a plan is not blamed, and the plan is offered", async () => {
  const compiled = workingPlant(plant(5));
  const { output, offers } = await runTask(explainTask, compiled, { seconds: 100 });
  expect(output).toEqual([]);
  expect(checkPlan(plant(5), toDecisions(compiled, offers[0])).faults).toEqual([]);
});

test.each([
  ["continuous", (seed: number) => tinyProblem(seed, { backlog: false })],
  ["discrete", (seed: number) => randomDiscreteProblem(seed)],
])("in %s time, counting blames no problem with a plan, and every other gets a remedy", async (_, draw) => {
  let infeasible = 0;
  for (const problem of range(50).map(draw)) {
    if ((await runMethod("mip", problem)).plan.status === "optimal") {
      expect(countShortages(compilePlant(problem))).toEqual([]);
      continue;
    }
    expect(await explain(problem)).toMatch(/A plan exists (with|if|without) \w/);
    infeasible++;
  }
  expect(infeasible).toBeGreaterThan(4);
});

test("solve prints the explanation and exits with 1", async () => {
  const { code, stdout } = await lotsmith([
    "solve",
    scratchFolder().write("p.json", plant(20)),
    "--threads",
    "1",
  ]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/infeasible[^]*Line 2 is at least 10 time units short/);
});
