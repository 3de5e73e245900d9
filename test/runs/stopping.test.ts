import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { checkPlan } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { lotsmith, scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING } from "../support/plants.ts";
import {
  ENDLESS,
  eventually,
  FAULTY_BACKEND,
  STACK_TRACE,
  startCommand,
  validPlanIn,
} from "./live-command.ts";

const problem = hardPlant(2);

function setUp() {
  const scratch = scratchFolder();
  const solve = ["solve", scratch.write("plant.json", problem)];
  const fromNothing = [...solve, ...ENDLESS, "--start", scratch.write("start.json", MAKE_NOTHING)];
  return { ...scratch, solve, fromNothing, out: scratch.path("plan.json") };
}

describe.skipIf(process.platform === "win32")("signals", () => {
  test.each([
    ["SIGINT", "auto"],
    ["SIGTERM", "wasm"],
    ["SIGHUP", "auto"],
  ] as const)("%s inside HiGHS (%s) writes every output and exits 0", async (signal, backend) => {
    const { fromNothing, out, path } = setUp();
    const outs = ["--out", out, "--out", path("plan.html")];
    const run = startCommand([
      ...fromNothing,
      ...outs,
      "--method",
      "mip",
      "--backend",
      backend,
      "--progress",
      "json",
    ]);
    await run.says('"type":"stage"');
    await sleep(200);
    run.child.kill(signal);
    const { code, stdout, stderr } = await run.ended;
    expect(code).toBe(0);
    expect(stderr).toContain('"reason":"stopped"');
    expect(stdout).toContain("Valid plan");
    expect(validPlanIn(out, problem).status).toBe("feasible");
    expect(existsSync(path("plan.html"))).toBe(true);
  });

  async function stuckInNativeCode() {
    const { fromNothing, out, path } = setUp();
    const fault = ["--backend-option", "fault=block", "--backend-option", `once=${path("struck")}`];
    const run = startCommand([
      ...fromNothing,
      "--out",
      out,
      "--method",
      "mip",
      "--backend",
      FAULTY_BACKEND,
      ...fault,
    ]);
    const host = await eventually(() => {
      const pid = Number(readFileSync(path("struck"), "utf8"));
      expect(pid).toBeGreaterThan(0);
      return pid;
    });
    return { run, out, host };
  }

  test("Ctrl-C ends a run whose backend is stuck in native code", async () => {
    const { run, out } = await stuckInNativeCode();
    run.child.kill("SIGINT");
    const { code, stderr } = await run.ended;
    expect(code).toBe(0);
    expect(stderr).toContain("warning: dropped 1 worker");
    validPlanIn(out, problem);
  });

  test("a second Ctrl-C ends the process without waiting, and the checkpoint stays", async () => {
    const { run, out } = await stuckInNativeCode();
    await eventually(() => validPlanIn(out, problem));
    const pressing = setInterval(() => run.child.kill("SIGINT"), 30);
    const { code } = await run.ended.finally(() => clearInterval(pressing));
    expect(code).toBe(130);
    validPlanIn(out, problem);
  });

  test.runIf(process.platform === "linux")("kill -9 leaves no backend running", async () => {
    const { run, host } = await stuckInNativeCode();
    run.child.kill("SIGKILL");
    const state = () => (existsSync(`/proc/${host}`) ? readFileSync(`/proc/${host}/status`, "utf8") : "gone");
    await eventually(() => expect(state()).toMatch(/gone|zombie/));
  });
});

test("after kill -9 the JSON output holds an improved plan, and resuming onto it ends no worse", async () => {
  const { solve, fromNothing, out } = setUp();
  const run = startCommand([...fromNothing, "--out", out, "--method", "neighborhood-search"]);
  const idleCost = checkPlan(problem, MAKE_NOTHING).objective;
  await eventually(() => expect(validPlanIn(out, problem).objective).toBeLessThan(idleCost));
  run.child.kill("SIGKILL");
  await run.ended;
  const saved = validPlanIn(out, problem);

  const resume = ["--start", out, "--out", out, "--method", "mip", "--time-limit", "0.5"];
  expect((await lotsmith([...solve, ...resume])).code).toBe(0);
  expect(validPlanIn(out, problem).objective).toBeLessThanOrEqual(saved.objective! * (1 + 1e-9));
});

test("when the output's folder vanishes, the plan is saved elsewhere and the message says where", async () => {
  const { fromNothing, path, folder } = setUp();
  mkdirSync(path("share"));
  const run = startCommand([...fromNothing, "--out", path("share/plan.xlsx")], { TMPDIR: folder });
  await run.says("by start");
  rmSync(path("share"), { recursive: true });
  run.child.kill("SIGTERM");
  const { code, stderr } = await run.ended;
  expect(code).toBe(2);
  expect(stderr).toMatch(/plan.xlsx could not be written: its folder does not exist/);
  validPlanIn(/the plan is saved in (.*)/.exec(stderr)![1], problem);
});

test("closed pipes do not keep the plan from being written", async () => {
  const { fromNothing, out } = setUp();
  const run = startCommand([...fromNothing, "--out", out, "--time-limit", "1", "--json"]);
  run.child.stdout.destroy();
  run.child.stderr.destroy();
  expect((await run.ended).code).toBe(0);
  validPlanIn(out, problem);
});

test.each([
  ["--stall-limit", "0.2", "reached the stall limit"],
  ["--gap", "99.9%", "the gap is closed"],
])("%s ends a run early", async (flag, value, ending) => {
  const { fromNothing } = setUp();
  const { code, stderr } = await lotsmith([...fromNothing, "--method", "mip", flag, value]);
  expect(code).toBe(0);
  expect(stderr).toContain(ending);
  expect(stderr).not.toMatch(STACK_TRACE);
});
