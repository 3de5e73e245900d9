import { readFileSync } from "node:fs";
import { check, writePlan } from "@lotsmith/api";
import { type PlanFile, type Problem, problemFingerprint, range } from "@lotsmith/core";
import { readPlan, readProblem, summarizePlan, writeProblem } from "@lotsmith/formats";
import { expect, test } from "vitest";
import { scratchFolder } from "./support/command.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { BAKERY, BAKERY_PLAN } from "./support/sample-plan.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const PROVED: PlanFile = {
  ...BAKERY_PLAN,
  status: "optimal",
  objective: -409,
  bound: -409,
  fingerprint: problemFingerprint(BAKERY),
};
const CHEAPER: Problem = {
  ...BAKERY,
  machines: [{ ...BAKERY.machines[0], defaultChangeover: { time: 2, cost: 5 } }],
};

test.each(["json", "xlsx", "csv"])("a .%s plan keeps its proof for its own problem only", async (ending) => {
  const path = scratchFolder().path(`plan.${ending}`);
  await writePlan(path, BAKERY, PROVED);
  const saved = await readPlan(path);
  expect(summarizePlan(BAKERY, saved)).toContain("Valid plan, proved optimal. Profit 409.");
  expect(summarizePlan(CHEAPER, saved)).toContain("Valid plan. Profit 449.");
  const edited = { ...saved, status: undefined, objective: undefined, deliveries: [] };
  expect(summarizePlan(BAKERY, edited)).toContain("Valid plan. Profit -93; no plan earns over 409");
});

test("a plan without a stamp opens without its claims, and no format repeats them", async () => {
  const unstamped = { ...PROVED, fingerprint: undefined, objective: undefined };
  expect(check(CHEAPER, unstamped).valid).toBe(true);
  const { path } = scratchFolder();
  for (const name of ["a.json", "a.html"]) await writePlan(path(name), BAKERY, unstamped);
  expect(await readPlan(path("a.json"))).toMatchObject({ status: "feasible", bound: null });
  expect(readFileSync(path("a.html"), "utf8")).toContain("No bound is proved");
  expect(summarizePlan(BAKERY, { status: "infeasible", lots: [] })).not.toContain("infeasible");
});

test("the library sees a caller's later edits to its problem", async () => {
  const problem = structuredClone(BAKERY);
  const path = scratchFolder().path("plan.json");
  await writePlan(path, problem, PROVED);
  expect(check(problem, PROVED).objective).toBe(-409);
  problem.machines[0].changeovers = [{ from: "Rye", to: "Bun", time: 2, cost: 5 }];
  expect(check(problem, PROVED)).toMatchObject({ valid: true, objective: -429 });
  await writePlan(path, problem, PROVED);
  expect(await readPlan(path)).toMatchObject({ status: "feasible", objective: -429, bound: null });
});

test.each(["p.yaml", "p.xlsx", "tables"])("the fingerprint survives conversion to %s", async (name) => {
  for (const seed of range(16)) {
    const problem = seed % 2 ? randomDiscreteProblem(seed) : tinyProblem(seed);
    const path = scratchFolder().path(name);
    await writeProblem(path, problem);
    expect(problemFingerprint(await readProblem(path)), `seed ${seed}`).toBe(problemFingerprint(problem));
  }
});

test("the fingerprint changes with every number of a problem", () => {
  const text = JSON.stringify(BAKERY);
  const edits = [...text.matchAll(/[\d.]+/g)].map(
    ({ 0: number, index }) => text.slice(0, index) + (Number(number) + 1) + text.slice(index + number.length),
  );
  const fingerprints = [text, ...edits].map((edit) => problemFingerprint(JSON.parse(edit)));
  expect(new Set(fingerprints).size).toBe(fingerprints.length);
  expect(edits.length).toBeGreaterThan(15);
});
