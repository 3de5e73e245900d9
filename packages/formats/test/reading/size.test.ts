import { readFileSync } from "node:fs";
import { compilePlant, type Problem, problemIssues, range } from "@lotsmith/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { readProblem, writeProblem } from "../../src/index.ts";
import { Pace } from "../../src/input/pace.ts";
import { pacedProblemIssues } from "../../src/input/plain-bulk.ts";
import { CLEAN_PROBLEM, folderWith, scratchFolder, workbookWith } from "./support.ts";

function plantOf(count: number): Problem {
  const ids = range(count).map((p) => `P${p}`);
  const changeovers = range(count).flatMap((a) =>
    range(count).flatMap((b) =>
      a === b ? [] : { from: ids[a], to: ids[b], time: a === 7 ? b : (a % 3) + 3 * (b % 3) },
    ),
  );
  return {
    version: 1,
    periods: 12,
    products: ids.map((id, p) => ({ id, family: `F${p % 3}`, demand: range(12).map((t) => t / 4) })),
    machines: [
      { id: "M", capacity: 1, products: ids.map((product) => ({ product, unitTime: 1 })), changeovers },
    ],
  };
}

test("many pairs are written as rules between families, and mean the same", async () => {
  const [problem, { path }] = [plantOf(230), scratchFolder()];
  await writeProblem(path("plant"), problem);
  expect(readFileSync(path("plant/Changeovers.csv"), "utf8").split("\n").length).toBeLessThan(300);
  const times = (read: Problem) => compilePlant(read).machines[0].changeoverTime.join();
  expect(times(await readProblem(path("plant")))).toBe(times(problem));
});

test("passing the bulk of a problem in turns finds the same faults", async () => {
  const value = fc.constantFrom(-1, 1e13, NaN, 0.5, "P1", "P9", null, undefined, true, []);
  const key = fc.constantFrom("from", "to", "time", "cost", "forbidden", "other");
  let faulty = 0;
  const holds = fc.asyncProperty(fc.nat(19), key, value, fc.nat(3), async (k, field, wrong, where) => {
    const problem = plantOf(5);
    const pairs = problem.machines[0].changeovers!;
    if (where === 0) pairs.splice(k, 1);
    else if (where === 1) Reflect.set(problem.products[0].demand as number[], k % 13, wrong);
    else Reflect.set(pairs[k], field, wrong);
    const issues = problemIssues(problem);
    faulty += Number(issues.length > 0);
    expect(await pacedProblemIssues(problem, new Pace("p"))).toEqual(issues);
  });
  await fc.assert(holds, { seed: 4, numRuns: 200 });
  expect(faulty).toBeGreaterThan(100);
});

test("long lists in YAML read as the library reads them", async () => {
  const path = scratchFolder().path("plant.yaml");
  await writeProblem(path, plantOf(3));
  expect(await readProblem(path)).toEqual(parse(readFileSync(path, "utf8")));
  expect(await readProblem(path)).toEqual(plantOf(3));
});

test("a large YAML file with a line for each number reads as it was written", async () => {
  const periods = range(2000).map(String);
  const products = range(25).map((p) => ({
    id: `P${p}`,
    demand: range(2000).map((t) => (t % 500 === p ? 1e-9 : t / 8)),
  }));
  const problem = { version: 1, periods, products, machines: [{ id: "M", capacity: 1, products: [] }] };
  const text = stringify({ ...problem, periods: periods.map(Number) });
  expect(text.length).toBeGreaterThan(500_000);
  expect(await readProblem(scratchFolder().write("plant.yaml", text))).toEqual(problem);
});

test("a signal ends the reading of any form, with its reason", async () => {
  const { write } = scratchFolder();
  for (const path of [folderWith(), write("p.xlsx", workbookWith()), write("p.json", CLEAN_PROBLEM)]) {
    const controller = new AbortController();
    const reading = readProblem(path, { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(reading).rejects.toThrow("enough");
  }
});
