import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  checkPlan,
  compilePlant,
  plainProblem,
  type Problem,
  problemJsonSchema,
  range,
} from "@lotsmith/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readPlan, readProblem, writeProblem, writeTemplate } from "../../src/index.ts";
import { amount, each, FORMS, name, names, some } from "./arbitraries.ts";
import { fixture, fixtureJson, readWithWarnings, scratchFolder } from "./support.ts";

const problems = fc
  .tuple(names(4), names(2), names(3), names(2))
  .chain(([products, machines, periods, orders]) => {
    const perPeriod = fc.oneof(
      amount,
      fc.array(amount, { minLength: periods.length, maxLength: periods.length }),
    );
    const pairs = products.flatMap((from) => products.flatMap((to) => (from === to ? [] : [[from, to]])));
    const terms = { time: amount, cost: amount };
    const product = fc.constantFrom(...products);
    const machine = (id: string) =>
      fc.shuffledSubarray(pairs).chain((listed) =>
        some(
          {
            id: fc.constant(id),
            capacity: perPeriod,
            products: each(products, (made) =>
              some({ product: fc.constant(made), unitTime: amount }, { minLot: amount, setupCost: amount }),
            ),
            defaultChangeover: fc.oneof(fc.constant("forbidden"), some({}, terms)),
            ...(listed.length > 0 && {
              changeovers: each(listed, ([from, to]) =>
                some({ from: fc.constant(from), to: fc.constant(to) }, { ...terms, forbidden: fc.boolean() }),
              ),
            }),
          },
          {
            overtime: some({ limit: perPeriod }, { cost: perPeriod }),
            initialProduct: product,
            carryover: fc.boolean(),
          },
        ),
      );
    const order = (id: string) =>
      some(
        {
          id: fc.constant(id),
          lines: fc.array(some({ product, quantity: amount }, {}), { minLength: 1, maxLength: 2 }),
          from: fc.constant(periods[0]),
          to: fc.constant(periods.at(-1)),
        },
        { revenue: perPeriod, required: fc.boolean() },
      );
    return some(
      {
        version: fc.constant(1),
        periods: fc.constant(periods),
        products: each(products, (id) =>
          some(
            { id: fc.constant(id) },
            { family: fc.constantFrom("F", "a", "Total"), demand: perPeriod, backlogCost: amount },
          ),
        ),
        machines: each(machines, machine),
      },
      { name, wholeUnits: fc.boolean(), warehouseCapacity: perPeriod, orders: each(orders, order) },
    ) as fc.Arbitrary<Problem>;
  });

describe.each(FORMS)("%s", (form) => {
  test.each(["problem-v1.json", "discrete-v1.json"])(
    "gives back every field of %s, without a warning",
    async (file) => {
      const path = scratchFolder().path(form);
      await writeProblem(path, fixtureJson(file));
      expect(await readWithWarnings(path)).toEqual({ problem: fixtureJson(file), warnings: "" });
    },
  );

  test("gives back random problems with awkward names and numbers", async () => {
    const path = scratchFolder().path(form);
    const roundTrips = fc.asyncProperty(problems, async (problem) => {
      await writeProblem(path, problem);
      expect(await readProblem(path)).toEqual(problem);
    });
    await fc.assert(roundTrips, { seed: 1, numRuns: 40 });
  });

  test("holds the same template plant as the other forms, and reads without a warning", async () => {
    const { path } = scratchFolder();
    await Promise.all([form, "reference.json"].map((file) => writeTemplate(path(file))));
    const { problem, warnings } = await readWithWarnings(path(form));
    const meaning = (read: Problem) => ({ ...compilePlant(plainProblem(read)), problem: undefined });
    expect(meaning(problem)).toEqual(meaning(await readProblem(path("reference.json"))));
    expect(warnings).toBe("");
  });
});

test("a horizon of many numbered periods comes back as its count", async () => {
  const problem = {
    ...fixtureJson("discrete-v1.json"),
    periods: 60,
    products: [{ id: "1", demand: range(60) }],
    machines: [{ id: "1", products: [] }],
  };
  const path = scratchFolder().path("plant.xlsx");
  await writeProblem(path, problem);
  expect(await readProblem(path)).toEqual(problem);
});

test("a workbook saved again by LibreOffice reads the same", async ({ skip }) => {
  const isInstalled = spawnSync("soffice", ["--version"]).status === 0;
  skip(!isInstalled && process.env.CI !== "true", "LibreOffice (soffice) is not installed");
  const { path } = scratchFolder();
  await writeProblem(path("all.xlsx"), fixtureJson("problem-v1.json"));
  await writeTemplate(path("template.xlsx"));
  const files = ["all.xlsx", "template.xlsx"];
  const profile = `-env:UserInstallation=${pathToFileURL(path("profile"))}`;
  spawnSync("soffice", [
    profile,
    "--headless",
    "--convert-to",
    "xlsx",
    "--outdir",
    path("saved"),
    ...files.map(path),
  ]);
  for (const file of files)
    expect(await readProblem(path(`saved/${file}`))).toEqual(await readProblem(path(file)));
});

test.each(["problem-v1.json", "problem-v1.xlsx"])(
  "%s and its plan, from version 1, open and mean the same",
  async (file) => {
    const { faults, objective } = checkPlan(
      await readProblem(fixture(file)),
      await readPlan(fixture("plan-v1.json")),
    );
    expect({ faults, objective }).toEqual({ faults: [], objective: 72.5 });
  },
);

test("the shipped JSON Schema is current (renew it with `lotsmith init --schema`)", () => {
  const shipped = readFileSync(new URL("../../../../schema/problem.schema.json", import.meta.url), "utf8");
  expect(JSON.parse(shipped)).toEqual(problemJsonSchema());
});
