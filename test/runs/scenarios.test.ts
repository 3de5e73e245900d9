import { existsSync, readFileSync } from "node:fs";
import type { Problem, Scenario } from "@lotsmith/core";
import { parse } from "csv-parse/sync";
import readExcelFile from "read-excel-file/node";
import { expect, test } from "vitest";
import { lotsmith, scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually, startCommand, validPlanIn } from "./live-command.ts";
import { library, startWorker } from "./machines.ts";

const { check, solveScenarios } = library;
const AWKWARD = "=1+1 <b>/ .. & more";
const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

/** For the small plant, with the optimum of each worked out by hand. */
const WHAT_IF: [Scenario, number][] = [
  // The changeover and B fit into W2 beside A, so nothing is stored.
  [{ name: AWKWARD, changes: [{ change: "capacity", set: 16, period: "W2" }] }, 10],
  // All 11 hours of W1 go into the 10 of A, of which 5 are stored, so the 8 of B are late at 50.
  [{ name: "Breakdown", changes: [{ change: "close", machine: "L1", period: "W2" }] }, 405],
  [{ name: "Dear lateness", changes: [{ change: "backlogCost", scale: 2 }] }, SMALL_OPTIMUM],
];
const SCENARIOS = WHAT_IF.map(([scenario]) => scenario);

test("the command compares the scenarios, and saves every plan with its problem", async () => {
  const { folder, path, write } = scratchFolder();
  const args = [
    "scenarios",
    write("plant.json", SMALL_PLANT),
    write("what-if.json", SCENARIOS),
    "--threads",
    "2",
  ];
  const { code, stdout, stderr } = await lotsmith(args, { cwd: folder });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("[4/4]");
  expect(stdout).toMatch(/& more +10 +-5 +-33.3% +better by at least 5\n/);
  expect(stdout).toMatch(/Dear lateness +15 +0 +the same/);

  const inResults = (name: string) => path(`what-if-results/comparison.${name}`);
  const rows = readJson(inResults("json"));
  expect(rows.map(({ objective }: never) => objective)).toEqual([
    SMALL_OPTIMUM,
    ...WHAT_IF.map(([, best]) => expect.closeTo(best)),
  ]);
  for (const { files, objective } of rows)
    expect(validPlanIn(path(files.plan), readJson(path(files.problem))).objective).toBe(objective);
  expect(rows[0].figures).toMatchObject({
    lateProducts: 0,
    changeovers: 1,
    load: 21 / 22,
    costs: { holding: 5, changeover: 10 },
  });
  expect(rows[2].figures).toMatchObject({ lateUnitPeriods: 8, changeovers: 0 });

  const table: Record<string, string>[] = parse(readFileSync(inResults("csv")), { columns: true, bom: true });
  expect(table[1]).toMatchObject({ Scenario: `'${AWKWARD}`, Difference: "-5", "Holding difference": "-5" });
  const sheets = await readExcelFile(inResults("xlsx"));
  expect(sheets[0].data[3].slice(0, 3)).toEqual([AWKWARD, 10, -5]);
  const page = readFileSync(inResults("html"), "utf8");
  expect(page).toContain("=1+1 &lt;b&gt;/ .. &amp; more");
  expect(page).not.toContain(AWKWARD);
});

test("a change that matches nothing stops the command before it writes or searches", async () => {
  const { path, write } = scratchFolder();
  const scenarios = write("what-if.csv", "Scenario,Change,Scale,Product\nMore,demand,2,C\n");
  const { code, stderr } = await lotsmith([
    "scenarios",
    write("plant.json", SMALL_PLANT),
    scenarios,
    "--out",
    path("out"),
  ]);
  expect([code, stderr]).toEqual([
    2,
    expect.stringContaining('row 2, column D (Product): unknown product "C"'),
  ]);
  expect(existsSync(path("out"))).toBe(false);
});

test("however short the searches, more capacity never comes out dearer", async () => {
  const problem = hardPlant(2);
  const scales = [1.001, 0.9, 1.002, 0.999, 1.05];
  const scenarios = scales.map((scale): Scenario => ({
    name: `× ${scale}`,
    changes: [{ change: "capacity", scale }],
  }));
  const results = await solveScenarios(problem, scenarios, { workLimit: 0.1, threads: 2 });
  for (const { problem: own, plan } of results) {
    expect(check(own, plan)).toMatchObject({ valid: true, objective: plan.objective });
    const rivals = results.map((other) => check(own, { lots: other.plan.lots })).filter(({ valid }) => valid);
    expect(plan.objective).toBeCloseTo(Math.min(...rivals.map(({ objective }) => objective)));
  }
  const byScale = results
    .map(({ plan }, k) => [[1, ...scales][k], plan.objective!])
    .sort(([a], [b]) => a - b);
  expect(byScale.map(([, cost]) => cost)).toEqual(byScale.map(([, cost]) => cost).sort((a, b) => b - a));
});

test("a scenario that takes over another's plan says whose it is, and prices it by its own costs", async () => {
  const stopping = new AbortController();
  const onEvent = ({ type }: { type: string }) => void (type === "scenario" && stopping.abort());
  const dearStock: Scenario = { name: "Dear stock", changes: [{ change: "holdingCost", set: 3 }] };
  const [, dear] = await solveScenarios(SMALL_PLANT, [dearStock], {
    threads: 1,
    signal: stopping.signal,
    onEvent,
  });
  expect(dear).toMatchObject({ foundFor: "Base", plan: { status: "feasible", objective: 25, bound: null } });
  expect(dear.difference).toMatchObject({ amount: 10, proved: null });
});

test("a scenario can rescue a base that has no plan, or have none itself", async () => {
  const strict: Problem = { ...SMALL_PLANT, products: [{ id: "A", demand: 12 }, { id: "B" }] };
  const scenarios = [12, 5].map((set): Scenario => ({
    name: `${set}`,
    changes: [{ change: "capacity", set }],
  }));
  const results = await solveScenarios(strict, scenarios, { threads: 1 });
  expect(results.map(({ plan, difference }) => [plan.status, difference?.proved])).toEqual([
    ["infeasible", undefined],
    ["optimal", "better"],
    ["infeasible", "infeasible"],
  ]);
});

test("in discrete time, a closed period moves the lot to an earlier one", async () => {
  const problem: Problem = {
    version: 1,
    timeModel: "discrete",
    periods: 3,
    products: [{ id: "A", demand: [0, 0, 2], holdingCost: 1 }],
    machines: [{ id: "M", products: [{ product: "A", perPeriod: 2 }] }],
  };
  const [, closed] = await solveScenarios(
    problem,
    [{ name: "Stop", changes: [{ change: "close", from: "2" }] }],
    { threads: 1 },
  );
  expect(closed.difference).toMatchObject({ amount: 4, proved: "worse" });
});

test("an interrupted sweep resumes, and only a scenario that has changed is searched anew", async () => {
  const { folder } = scratchFolder();
  const sweep = async (scenarios: Scenario[], options: { again?: boolean; stopAfter?: string } = {}) => {
    const [searched, stopping] = [[] as string[], new AbortController()];
    const results = await solveScenarios(SMALL_PLANT, scenarios, {
      folder,
      threads: 1,
      again: options.again,
      signal: stopping.signal,
      onEvent({ type, scenario }) {
        if (type === "started") searched.push(scenario!);
        if (type === "scenario" && scenario === options.stopAfter) stopping.abort();
      },
    });
    return { searched, results, finished: results.map(({ isFinished }) => isFinished) };
  };
  expect(await sweep(SCENARIOS, { stopAfter: AWKWARD })).toMatchObject({
    finished: [true, true, false, false],
  });
  const resumed = await sweep(SCENARIOS);
  expect(resumed.searched).toEqual(["Breakdown", "Dear lateness"]);
  expect(resumed.results[1]).toMatchObject({ plan: { status: "optimal" }, difference: { proved: "better" } });
  const edited = SCENARIOS.with(0, { name: AWKWARD, changes: [{ change: "capacity", set: 12 }] });
  expect((await sweep(edited)).searched).toEqual([AWKWARD]);
  expect((await sweep(edited, { again: true })).searched).toHaveLength(4);
});

test("a sweep that is killed leaves its plan, and one that is stopped leaves its comparison too", async () => {
  const { path, write } = scratchFolder();
  const files = [write("plant.json", hardPlant()), write("what-if.json", [SCENARIOS[2]])];
  const args = ["scenarios", ...files, "--out", path("out"), "--time-limit", "5000", "--threads", "1"];
  const killed = startCommand([...args, "--start", write("idle.json", MAKE_NOTHING)]);
  await eventually(() => validPlanIn(path("out/base.plan.json"), hardPlant()));
  killed.child.kill("SIGKILL");
  await killed.ended;
  const { objective } = validPlanIn(path("out/base.plan.json"), hardPlant());
  const stopped = startCommand(args);
  await stopped.says("Base: searching");
  stopped.child.kill("SIGINT");
  expect(await stopped.ended).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("run the same command to resume"),
  });
  expect(readJson(path("out/comparison.json"))[0].objective).toBeLessThanOrEqual(objective!);
});

test.skipIf(!hasRedis)("a sweep runs on other machines' workers alone", async () => {
  const { url } = await startRedis();
  await Promise.all([startWorker(url, "a"), startWorker(url, "b")]);
  const hosts = new Set();
  const results = await solveScenarios(SMALL_PLANT, SCENARIOS, {
    redis: url,
    threads: 0,
    onEvent: (event) => void (event.type === "task" && event.task && hosts.add(event.host)),
  });
  expect(results.slice(1).map(({ plan }) => plan.objective)).toEqual(
    WHAT_IF.map(([, best]) => expect.closeTo(best)),
  );
  expect(hosts).toEqual(new Set(["a", "b"]));
});
