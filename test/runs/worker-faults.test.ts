import { expect, test } from "vitest";
import { lotsmith, scratchFolder } from "../support/command.ts";
import { MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { FAULTY_BACKEND, STACK_TRACE } from "./live-command.ts";

function solveWith(fault: string, how: { once?: boolean; start?: boolean }, flags: string[] = []) {
  const { write, path } = scratchFolder();
  const solve = ["solve", write("plant.json", SMALL_PLANT), "--json", "--threads", "1", "--method", "mip"];
  const backend = ["--backend", FAULTY_BACKEND, "--backend-option", `fault=${fault}`];
  const once = how.once ? ["--backend-option", `once=${path("struck")}`] : [];
  const start = how.start ? ["--start", write("start.json", MAKE_NOTHING)] : [];
  return lotsmith([...solve, ...backend, ...once, ...start, ...flags]);
}

test.each([
  ["throw", "licence server unreachable"],
  ["exit", "died (worker exited with code: 7)"],
  ["throwLater", "died (stray callback)"],
  ["crash", "crashed"],
])("a task lost to one %s is tried again, with a warning", async (fault, warning) => {
  const { code, stdout, stderr } = await solveWith(fault, { once: true });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", objective: SMALL_OPTIMUM });
  expect(stderr.split("\n").find((line) => line.startsWith("warning:"))).toContain(warning);
  expect(stderr).not.toMatch(STACK_TRACE);
});

test.each(["throw", "exit"])("a backend that always fails (%s) ends in one error", async (fault) => {
  const { code, stdout, stderr } = await solveWith(fault, {});
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr.match(/^error: .*backend "faulty"/gm)).toHaveLength(1);
  expect(stderr.match(/^warning:/gm)).toHaveLength(1);
  expect(stderr).not.toMatch(STACK_TRACE);
});

test("a method that fails after there is a plan still delivers it", async () => {
  const { code, stdout, stderr } = await solveWith("throw", { start: true });
  expect(code).toBe(0);
  expect(JSON.parse(stdout).status).toBe("feasible");
  expect(stderr).toContain("warning: mip failed, so this is the best plan until then");
});

test.each(["spin", "block"])(
  "a backend that never returns (%s) cannot hold the run past its limit",
  async (fault) => {
    const { code, stdout } = await solveWith(fault, { start: true }, ["--time-limit", "2"]);
    expect(code).toBe(0);
    expect(JSON.parse(stdout).status).toBe("feasible");
  },
);

test("what a backend prints stays out of the results and of the JSON events' way", async () => {
  const { stdout, stderr } = await solveWith("chatter", {}, ["--progress", "json"]);
  expect(JSON.parse(stdout).status).toBe("optimal");
  const events = stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events).toContainEqual(expect.objectContaining({ type: "log", message: "iteration 1" }));
});
