import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { type Problem, range } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { lotsmith, scratchFolder } from "../support/command.ts";
import { MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { ENDLESS, STACK_TRACE, startCommand } from "./live-command.ts";

function oneWideMachine(products: number, periods: number): Problem {
  const ids = range(products).map((p) => `P${p}`);
  const routes = ids.map((product) => ({ product, unitTime: 1 }));
  // Equal changeovers would share their columns, and the model would fit.
  const changeovers = ids
    .slice(0, 90)
    .flatMap((from, i, some) =>
      some.flatMap((to, j) => (i === j ? [] : { from, to, time: 1, cost: 5 + ((i * j + 7 * i + j) % 89) })),
    );
  return {
    version: 1,
    periods,
    products: ids.map((id) => ({ id, demand: 1, holdingCost: 1, backlogCost: 5 })),
    machines: [
      {
        id: "M",
        capacity: 2 * products,
        products: routes,
        changeovers,
        defaultChangeover: { time: 1, cost: 5 },
      },
    ],
  };
}

describe("in a small heap", () => {
  function run(command: string, problem: Problem, flags: string[]) {
    const { folder, write } = scratchFolder();
    write("start.json", MAKE_NOTHING);
    const env = { NODE_OPTIONS: "--max-old-space-size=32" };
    return lotsmith([command, write("plant.json", problem), ...flags], { cwd: folder, env });
  }

  test.each([
    ["solve", ["--method", "mip"], 1000, "too large for one model"],
    ["export", ["plant.mps"], 1000, "too large for one model"],
    ["solve", ["--method", "mip", ...ENDLESS], 90, "out of memory"],
    ["export", ["plant.mps"], 90, "out of memory"],
  ])("%s %j of %i products says: %s", async (command, flags, products, message) => {
    const { code, stdout, stderr } = await run(command, oneWideMachine(products, 20), flags);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(`error: ${message}`);
    expect(stderr).not.toMatch(/FATAL|GCs/);
  });

  test("a worker that runs out of memory costs no plan", async () => {
    const flags = ["--method", "mip", ...ENDLESS, "--start", "start.json", "--json"];
    const { code, stdout, stderr } = await run("solve", oneWideMachine(90, 20), flags);
    expect([code, JSON.parse(stdout).status]).toEqual([0, "feasible"]);
    expect(stderr).toContain("out of memory");
  });

  test("why there is no plan is told without pricing every period", async () => {
    const problem = {
      ...oneWideMachine(1, 1000),
      products: range(200).map((p) => ({ id: `P${p}`, demand: 1 })),
    };
    const { code, stdout } = await run("solve", problem, ["--threads", "1", "--out", "plan.json"]);
    expect([code, stdout]).toEqual([1, expect.stringContaining("No machine makes P1,")]);
  });
});

describe("while a large file is read", () => {
  const padded = (text: string) => text + " ".repeat(2_000_000);

  test("the time limit holds, and the JSON outputs say that there is no plan", async () => {
    const { write, path } = scratchFolder();
    const slowToParse = `periods:\n${"  - W\n".repeat(1_000_000)}`;
    const earlier = write("earlier.json", MAKE_NOTHING);
    const flags = [
      "--time-limit",
      "0.01",
      "--threads",
      "1",
      "--json",
      "--out",
      path("plan.json"),
      "--out",
      earlier,
    ];
    const { code, stdout } = await lotsmith(["solve", write("plant.yaml", slowToParse), ...flags]);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "unknown",
      notes: [expect.stringContaining("too short to read")],
    });
    expect(readFileSync(path("plan.json"), "utf8")).toBe(stdout);
    expect(JSON.parse(readFileSync(earlier, "utf8"))).toEqual(MAKE_NOTHING);
  });

  test.skipIf(process.platform === "win32")(
    "a signal ends the run, even if the file never does",
    async () => {
      const pipe = scratchFolder().path("plant.json");
      execFileSync("mkfifo", [pipe]);
      const run = startCommand(["solve", pipe, ...ENDLESS]);
      const writer = await open(pipe, "w");
      run.child.kill("SIGTERM");
      const { stdout } = await run.ended.finally(() => writer.close());
      expect(stdout).toContain("No plan: the run was stopped while reading");
    },
  );

  test("its problem and its faults come through as a small one's do", async () => {
    const { write } = scratchFolder();
    const solve = (text: string) =>
      lotsmith(["solve", write("plant.json", padded(text)), ...ENDLESS, "--json"]);
    expect(JSON.parse((await solve(JSON.stringify(SMALL_PLANT))).stdout).objective).toBeCloseTo(
      SMALL_OPTIMUM,
    );
    expect(await solve('{\n"version": 1,\n"version": 1}')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^error: .*plant.json: line 3.*given twice/),
    });
  });
});

test.runIf(existsSync("/dev/full")).each([
  ["convert", "plant.json", "full.yaml"],
  ["export", "plant.json", "full.mps"],
  ["generate", "clark", "--out", "full.json"],
  ["init", "full.xlsx", "--force"],
  ["report", "plant.json", "plan.json", "--out", "full.html"],
  ["bench", "plant.json", "--out", "full.csv"],
])("on a full disk, %s names the file and the cause", async (...args) => {
  const { folder, write, path } = scratchFolder();
  write("plant.json", SMALL_PLANT);
  write("plan.json", MAKE_NOTHING);
  const out = args.find((word) => word.startsWith("full."))!;
  symlinkSync("/dev/full", path(out));
  const { code, stderr } = await lotsmith(args, { cwd: folder });
  expect([code, stderr]).toEqual([2, expect.stringContaining(`${out}: cannot be written: the disk is full`)]);
  expect(stderr).not.toMatch(STACK_TRACE);
});
