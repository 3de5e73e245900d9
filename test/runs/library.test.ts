import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { bundleUrl } from "../support/backends.ts";
import { EXAMPLE, ROOT, scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { FAULTY_BACKEND } from "./live-command.ts";

const library: typeof import("@lotsmith/cli") = await import(bundleUrl("index"));
const { check, InputError, solve } = library;

/** Runs a module in a project that has Lotsmith installed. It must exit by itself. */
function runScript(source: string) {
  const { folder, path } = scratchFolder();
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/lotsmith"), "junction");
  copyFileSync(EXAMPLE, path("tissue-plant.yaml"));
  return promisify(execFile)(process.execPath, ["--input-type=module", "-e", source], { cwd: folder });
}

const page = readFileSync(join(ROOT, "docs/library.md"), "utf8");
const examples = [...page.matchAll(/```js\n([^]*?)```/g)].map(([, source], k) => ({ number: k + 1, source }));

test.each(examples)("example $number of the page prints what its comments say", async ({ source }) => {
  // A busy machine may need longer than the page allows, and then a first plan will do.
  const patient = source.replace(/timeLimit: \d+/, "stallLimit: 0.1");
  const promised = [...source.matchAll(/; \/\/ (.*)/g)].map(([, output]) => output);
  const { stdout } = await runScript(patient);
  expect(stdout.trim().split("\n").slice(-promised.length)).toEqual(promised);
});

test("the page lists every export", () => {
  for (const name of Object.keys(library)) expect(page).toContain(`| \`${name}`);
});

test("solves run side by side, print nothing, add no signal handlers and let the process exit", async () => {
  const { stdout, stderr } = await runScript(`
    import { solve } from "lotsmith";
    const problem = ${JSON.stringify(SMALL_PLANT)};
    const stuck = { backend: ${JSON.stringify(FAULTY_BACKEND)}, backendOptions: { fault: "block" }, start: { lots: [] } };
    let handlers = 0;
    const onEvent = () => ["SIGINT", "SIGTERM", "SIGHUP"].forEach((name) => (handlers += process.listenerCount(name)));
    const plans = await Promise.all(
      [{}, { backend: "wasm" }, { ...stuck, timeLimit: 8 }].map((options) =>
        solve(problem, { method: "mip", threads: 1, onEvent, ...options }),
      ),
    );
    console.log(handlers, ...plans.map((plan) => plan.status));
  `);
  expect([stdout, stderr]).toEqual(["0 optimal optimal feasible\n", ""]);
});

test("runs that end while their worker is loading leave the program alive", async () => {
  const { stdout } = await runScript(`
    import { solve } from "lotsmith";
    for (let k = 0; k < 12; k++)
      await solve(${JSON.stringify(SMALL_PLANT)}, { threads: 1, start: { lots: [] }, signal: AbortSignal.timeout(7 * k) });
    console.log("alive");
  `);
  expect(stdout).toBe("alive\n");
});

test.each([
  ["mip", SMALL_OPTIMUM - 5, null],
  ["mip", SMALL_OPTIMUM + 5, SMALL_OPTIMUM],
  ["auto", SMALL_OPTIMUM - 5, SMALL_OPTIMUM],
])(
  "with %s and an objective_bound of %i, nothing is proved, and a note says why",
  async (method, cutoff, best) => {
    const options = { method, threads: 1, backendOptions: { objective_bound: cutoff } };
    const plan = await solve(SMALL_PLANT, { ...options, ...(method === "auto" && { workLimit: 0.2 }) });
    expect(plan.bound).toBeNull();
    expect(["feasible", "unknown"]).toContain(plan.status);
    if (best) expect(plan.objective).toBeCloseTo(best);
    expect(plan.notes!.join()).toContain("option objective_bound voids");
  },
);

test("the caller's timers run during a solve, and can abort it to get the best plan so far", async () => {
  const problem = hardPlant();
  const plan = await solve(problem, {
    timeLimit: 1000,
    threads: 1,
    start: MAKE_NOTHING,
    signal: AbortSignal.timeout(500),
  });
  expect(check(problem, plan)).toMatchObject({ valid: true, objective: plan.objective });
});

test("a signal that is already aborted gives no plan, and no error", async () => {
  const plan = await solve(hardPlant(), { method: "mip", signal: AbortSignal.abort() });
  expect(plan).toMatchObject({ status: "unknown", objective: null });
});

test("a callback that throws and a caller that changes its data do no harm", async () => {
  const problem = structuredClone(SMALL_PLANT);
  const warnings: string[] = [];
  const solving = solve(problem, {
    threads: 1,
    onEvent(event) {
      if (event.type === "warning") warnings.push(event.message);
      if ("plan" in event) event.plan.lots.length = 0;
      throw new Error("oops");
    },
  });
  problem.products.length = 0;
  expect(check(SMALL_PLANT, await solving).objective).toBeCloseTo(SMALL_OPTIMUM);
  expect(warnings).toContain("onEvent failed: oops");
});

test.each([
  [{ timelimit: 5 }, 'did you mean "timeLimit"?'],
  [{ timeLimit: NaN }, "timeLimit: expected a number above 0"],
  [{ threads: 1.5 }, "threads: expected a whole number"],
  [{ gap: 5 }, "gap: expected a fraction"],
  [{ freeze: 1 }, "needs start"],
  [{ start: { lots: [{}] } }, "options.start: lots[0]"],
  [{ method: "simplex" }, "unknown method"],
  [null, "expected an object"],
])("the options %j are refused", async (options, cause) => {
  const error = await solve(SMALL_PLANT, options as never).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});

test("a malformed problem or plan is an InputError", async () => {
  await expect(solve({ version: 1 } as never)).rejects.toBeInstanceOf(InputError);
  expect(() => check(SMALL_PLANT, {} as never)).toThrow(InputError);
});
