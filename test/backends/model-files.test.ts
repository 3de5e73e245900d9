import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { type Model, ModelBuilder, openSession } from "@lotsmith/core";
import { writeLp, writeMps } from "@lotsmith/formats/model-files";
import wasm from "@lotsmith/solver-wasm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { denseModel } from "../../packages/core/src/backend/conformance/sample-models.ts";
import { loadRuntime } from "../../packages/solver-wasm/src/runtime.ts";
import { hasCbc } from "../support/backends.ts";
import { lotsmith, scratchFolder } from "../support/command.ts";

type Format = "mps" | "lp";
const WRITERS = { mps: writeMps, lp: writeLp };

async function readByHighs(format: Format, data: string) {
  return (await loadRuntime()).withModel((model) => {
    model.options.set("output_flag", false);
    model.readModel({ format, data });
    model.run();
    return { objective: model.getObjectiveValue(), columns: model.getDimensions().numCols };
  });
}

function readByCbc(format: Format, data: string) {
  const { path, write } = scratchFolder();
  const log = execFileSync("cbc", [write(`model.${format}`, data), "-solve", "-solution", path("solution")], {
    encoding: "utf8",
  });
  expect(log).not.toMatch(/### |[1-9]\d* errors/);
  return Number(/^Optimal - objective value (\S+)/.exec(readFileSync(path("solution"), "utf8"))![1]);
}

async function optimumOf(model: Model) {
  const session = openSession(wasm, model);
  return session.solve().finally(() => session.dispose());
}

const half = (least: number, most: number) =>
  fc.integer({ min: 2 * least, max: 2 * most }).map((value) => value / 2);
const orElse = (infinity: number, finite: fc.Arbitrary<number>) =>
  fc.oneof(fc.constant(infinity), fc.constant(0), finite);
const column = fc
  .record({
    cost: half(-3, 3),
    lower: orElse(-Infinity, fc.integer({ min: -5, max: 2 })),
    upper: orElse(Infinity, fc.integer({ min: -2, max: 5 })),
    integer: fc.boolean(),
  })
  .filter(({ lower, upper }) => lower <= upper);
const row = fc.tuple(
  orElse(-Infinity, half(-9, 0)),
  fc.array(half(-2, 2), { maxLength: 3 }),
  orElse(Infinity, half(0, 9)),
);

/** Seeded models with every kind of bound and row, and their optima. */
async function solvableModels(count: number, senses: Model["sense"][]) {
  const parts = fc.tuple(
    fc.array(column, { minLength: 3, maxLength: 4 }),
    fc.array(row, { minLength: 1, maxLength: 4 }),
    fc.constantFrom(...senses),
    half(-9, 9),
  );
  const solved = [];
  for (const model of fc.sample(parts, { seed: 3, numRuns: count }).map((each) => denseModel(...each))) {
    const { reason, objective } = await optimumOf(model);
    if (reason === "optimal") solved.push({ model, objective });
  }
  expect(solved.length).toBeGreaterThan(count / 4);
  return solved;
}

function awkwardlyNamed() {
  const products = ["Crème brûlée 1:2", "a b", "a-b", "紙", "x".repeat(300), "-1e5"];
  const builder = new ModelBuilder();
  for (const [product] of products.entries())
    for (const kind of ["make", "inflow", "end"]) {
      const made = builder.integer({ kind, product }, { cost: 1 });
      builder.atLeast({ kind: "demand", product }, [[made, 2]], 3);
    }
  return { model: builder.build(), labels: { product: products } };
}

describe.each(["mps", "lp"] as const)("%s", (format) => {
  const write = WRITERS[format];

  test("HiGHS reads back the same optimum", async () => {
    for (const { model, objective } of await solvableModels(150, ["minimize", "maximize"]))
      expect((await readByHighs(format, write(model))).objective, write(model)).toBeCloseTo(objective, 4);
  });

  test.skipIf(!hasCbc)("CBC reads back the same optimum", async () => {
    for (const { model, objective } of await solvableModels(50, ["minimize"]))
      expect(readByCbc(format, write(model)), write(model)).toBeCloseTo(objective, 4);
    const { model, labels } = awkwardlyNamed();
    expect(readByCbc(format, write(model, labels))).toBe(36);
  });

  test("awkward ids give readable names that stay apart", async () => {
    const { model, labels } = awkwardlyNamed();
    const text = write(model, labels);
    for (const name of ["make(Creme_brulee_1_2)", "make(a_b)", "make(a_b)_2", "make(product4)"])
      expect(text).toContain(name);
    expect((await readByHighs(format, text)).objective).toBe(36);
  });

  test("the export command writes a model whose optimum is the best plan's cost", async () => {
    const { path, write: save } = scratchFolder();
    const routes = ["A", "B"].map((product) => ({ product, unitTime: 1 }));
    const problem = save("problem.json", {
      version: 1,
      periods: ["W1", "W2"],
      products: [
        { id: "A", demand: [4, 4], holdingCost: 1 },
        { id: "B", demand: [0, 8], holdingCost: 3 },
      ],
      machines: [{ id: "L1", capacity: 10, products: routes, defaultChangeover: { cost: 7 } }],
    });
    expect((await lotsmith(["export", problem, path(`model.${format}`)])).code).toBe(0);
    const text = readFileSync(path(`model.${format}`), "utf8");
    expect(text).toContain("(L1,A,W2");
    // One changeover, and two units of A made a week early to leave room for B.
    expect((await readByHighs(format, text)).objective).toBeCloseTo(7 + 2);

    const refused = await lotsmith(["export", problem, path("model.txt")]);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("should end in .mps or .lp") });
  });
});
