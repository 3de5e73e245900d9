import { type Backend, type Problem, range } from "@lotsmith/core";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const STRATEGIES = [...range(11).map((k) => `S${k + 1}`), "periods", "setups-first"];
const plant = (seed: number) =>
  tinyProblem(seed, {
    only: ["backlog", "minLot", "batches", "nonTriangular"],
    backlog: true,
    maxLots: true,
  });
const withOrders = (seed: number, periods = 4) => {
  const problem = tinyProblem(seed, {
    only: ["minLot", "nonTriangular"],
    products: 3,
    machines: 1,
    periods,
    orders: true,
  });
  return { ...problem, products: problem.products.map((product) => ({ ...product, backlogCost: 9 })) };
};
const stagesOf = ({ events }: Awaited<ReturnType<typeof runMethod>>) =>
  events.flatMap((event) => (event.type === "stage" ? [event.stage] : []));

/** Solves linear programs, and runs out of time on anything with an integer column. */
const linearOnly: Backend = {
  name: "linear-only",
  open: (model, options) =>
    model.columns.integer.includes(1) ? { solve: () => ({ reason: "limit" }) } : wasm.open(model, options),
};

/** Seen with period 2 relaxed, period 1 is best spent on A alone; but then period 2 has no time to change to B. */
const TRAP: Problem = {
  version: 1,
  periods: 2,
  products: [
    { id: "A", demand: [2, 0] },
    { id: "B", demand: [0, 2], holdingCost: 1 },
  ],
  machines: [
    {
      id: "M",
      capacity: [10, 3],
      initialProduct: "A",
      maxLotsPerPeriod: 2,
      products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
      defaultChangeover: { time: 4, cost: 10 },
    },
  ],
};

describe("relax-and-fix", () => {
  test.each(STRATEGIES)("%s gives a valid plan and claims no bound", async (strategy) => {
    const { plan, warnings } = await runMethod("relax-and-fix", plant(3), { strategy: [strategy] });
    expect(warnings).toEqual([]);
    expect(plan).toMatchObject({ status: "feasible", bound: null });
  });

  test.each(range(5))("in one part it finds the optimum (seed %i)", async (seed) => {
    const { plan } = await runMethod("relax-and-fix", plant(seed), { parts: 1 });
    expect(plan.objective ?? undefined).toBeCloseTo((await bruteForce(plant(seed)))!.objective, 2);
    expect(plan.notes).toContainEqual(expect.stringContaining("optimal for this model"));
  });

  test.each(["flow", "clsd", "micro-period"])("serves the %s formulation", async (formulation) => {
    const { plan, warnings } = await runMethod("relax-and-fix", withOrders(2), {
      formulation,
      parts: 3,
      tieBreak: "S10",
    });
    expect([plan.status, warnings]).toEqual(["feasible", []]);
  });

  test.each([
    [1, 0, 5],
    [2, 1, 4],
    [2, 0.5, 4],
    [2, 0, 3],
    [3, 1, 2],
    [9, 0, 1],
  ])("a window of %d with overlap %d crosses five periods in %d steps", async (window, overlap, steps) => {
    const run = await runMethod("relax-and-fix", withOrders(1, 5), { window, overlap });
    expect([run.plan.status, stagesOf(run).length]).toEqual(["feasible", steps]);
  });

  test("frees the part before when the fixings prove infeasible, and says so", async () => {
    const { plan } = await runMethod("relax-and-fix", TRAP, { strategy: ["periods"] });
    expect(plan.objective).toBeCloseTo(10);
    expect(plan.notes).toContainEqual(expect.stringContaining("subproblem 2: the fixings were infeasible"));
  });

  test("ends with a plan when the solver solves no subproblem, and says so", async () => {
    const { plan } = await runMethod("relax-and-fix", generateProblem("araujo", "A"), {
      backend: linearOnly,
      parts: 2,
    });
    expect(plan.status).toBe("feasible");
    expect(plan.notes!.filter((note) => note.includes("greedy completion"))).toHaveLength(2);
  });

  test("proves an overloaded plant infeasible on an exact model, and not on a narrower one", async () => {
    // The lots fit and the changeover does not, so counting alone proves nothing.
    const overloaded = { ...TRAP, machines: [{ ...TRAP.machines[0], capacity: 3 }] };
    expect((await runMethod("relax-and-fix", overloaded)).plan.status).toBe("infeasible");
    const { plan } = await runMethod("relax-and-fix", overloaded, { formulation: "clsd" });
    expect(plan.notes).toContainEqual(expect.stringContaining("narrower than the rules"));
  });

  test("a portfolio runs every strategy and keeps the best", async () => {
    const strategy = ["S1", "S4", "S9"];
    const { plan } = await runMethod("relax-and-fix", plant(4), { strategy, parts: 3, threads: 2 });
    const objectives = strategy.map((name) =>
      Number(plan.notes!.join("\n").match(`${name}: objective (.+)`)![1]),
    );
    expect(plan.objective).toBeCloseTo(Math.min(...objectives), 2);
  });

  test.each([
    [{ strategy: ["S12"] }, /unknown strategy "S12"/],
    [{ tieBreak: "S1" }, /unknown tie-break "S1"/],
    [{ window: 2, overlap: 2 }, /--overlap must be/],
    [{ strategy: ["S1"], window: 2 }, /apply only to --strategy periods/],
    [{ strategy: ["periods"], parts: 2 }, /apply only to the strategies S1 to S11/],
  ])("refuses %j", async (options, message) => {
    await expect(runMethod("relax-and-fix", TRAP, options)).rejects.toThrow(message);
  });

  test("names the feature that a chosen formulation cannot model, and by default takes one that can", async () => {
    const problem = tinyProblem(1, { only: [], setups: true });
    await expect(runMethod("relax-and-fix", problem, { formulation: "micro-period" })).rejects.toThrow(
      /setup times or costs/,
    );
    expect((await runMethod("relax-and-fix", problem)).plan.status).toBe("feasible");
  });
});

describe.each(["fix-and-optimize", "neighborhood-search", "three-phase"])("%s", (method) => {
  const idle = { lots: [], deliveries: [] };

  test("takes an idle start to the model's optimum when one neighbourhood spans the horizon", async () => {
    const problem = {
      ...withOrders(5, 2),
      orders: withOrders(5, 2).orders!.map((order) => ({ ...order, required: false })),
    };
    const { plan } = await runMethod(method, problem, { start: idle });
    const exact = await runMethod("mip", problem, { formulation: "clsd" });
    expect(plan.objective).toBeCloseTo(exact.plan.objective!, 2);
    expect(plan.progress![0].objective).toBeGreaterThan(plan.objective!);
  });

  test.each(["clsd", "flow"])(
    "on %s it is no worse than relax-and-fix, and stops at a local optimum",
    async (formulation) => {
      const built = await runMethod("relax-and-fix", withOrders(7), { formulation });
      const { plan, warnings } = await runMethod(method, withOrders(7), {
        formulation,
        threads: 2,
        timeLimit: 100,
      });
      expect(plan.objective).toBeLessThanOrEqual(built.plan.objective! + 1e-6);
      expect([plan.bound, warnings]).toEqual([null, []]);
      expect(plan.notes!.at(-1)).toMatch(/can improve this plan/);
    },
  );
});

test("fix-and-optimize visits every pair of periods", async () => {
  const { events } = await runMethod("fix-and-optimize", withOrders(1));
  const labels = events.flatMap((event) =>
    event.type === "task" && event.task?.startsWith("periods") ? [event.task] : [],
  );
  expect([...new Set(labels)]).toEqual(
    ["1, 2", "1, 3", "1, 4", "2, 3", "2, 4", "3, 4"].map((pair) => `periods ${pair}`),
  );
});
