import { linkSync, mkdirSync, readFileSync } from "node:fs";
import type { Problem } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { HIGHS_BACKENDS } from "../support/backends.ts";
import { lotsmith, ROOT, scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { STACK_TRACE, validPlanIn } from "./live-command.ts";

const IMPOSSIBLE: Problem = { ...SMALL_PLANT, products: [{ id: "A", demand: [50, 0] }, { id: "B" }] };

function setUp(problem = SMALL_PLANT) {
  const scratch = scratchFolder();
  const file = scratch.write("plant.json", problem);
  const solve = (...flags: string[]) =>
    lotsmith(["solve", file, "--threads", "1", ...flags], { cwd: scratch.folder });
  return { ...scratch, file, solve };
}

describe("the command", () => {
  test("shows help with examples when given nothing, and the package's version when asked", async () => {
    expect(await lotsmith([])).toMatchObject({ code: 0, stdout: expect.stringContaining("Examples:") });
    const { version } = JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8"));
    expect((await lotsmith(["--version"])).stdout).toBe(`${version}\n`);
  });

  test("suggests the command that was meant, and prints no control character of the user's", async () => {
    expect(await lotsmith(["slove"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("mean solve?"),
    });
    expect((await lotsmith(["\x1b[2J"])).stderr).not.toContain("\x1b");
  });
});

test.each([
  [["--time-limit", "soon"], "a number above 0"],
  [["--gap", "5"], "a percentage, such as 1%"],
  [["--method", "mipp"], 'did you mean "mip"?'],
  [["--parts", "3"], "--parts does not apply to the method auto"],
  [["--freeze", "1"], "--freeze needs --start"],
  [["--backend", "./absent.js"], "was not found"],
  [["--out", "plan.pdf"], "must end in one of"],
  [["--out", "absent/plan.json"], "its folder does not exist"],
  [["--out", "folder.json"], "it is a folder"],
  [["--out", "./plant.json"], "would overwrite the problem"],
  [["--out", "link.json"], "would overwrite the problem"],
])("%j is refused before solving", async (flags, cause) => {
  const { solve, file, path } = setUp();
  mkdirSync(path("folder.json"));
  linkSync(file, path("link.json"));
  const { code, stdout, stderr } = await solve(...flags);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain("Solving");
  expect(stderr).not.toMatch(STACK_TRACE);
});

test("a CSV plan may not be put among a problem's tables", async () => {
  const { folder, path } = scratchFolder();
  const { code, stderr } = await lotsmith(["solve", folder, "--out", path("Demand.csv")]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("the problem's tables")]);
});

test("--quiet prints only the result", async () => {
  const { solve, path } = setUp();
  const { code, stdout, stderr } = await solve("--quiet", "--json", "--out", "plan.json");
  expect([code, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toEqual(validPlanIn(path("plan.json"), SMALL_PLANT));
  expect(JSON.parse(stdout).objective).toBeCloseTo(SMALL_OPTIMUM);
});

test.each(HIGHS_BACKENDS.filter(({ isMissing }) => !isMissing))(
  "the log of $name stays out of --json",
  async ({ name }) => {
    const flags = ["--method", "mip", "--json", "--backend", name, "--backend-option", "output_flag=true"];
    const { stdout, stderr } = await setUp().solve(...flags);
    expect(JSON.parse(stdout).status).toBe("optimal");
    expect(stderr).toContain("Model status");
  },
);

test("--progress json gives one event a line, with a plan's figures and not its lots", async () => {
  const { stderr } = await setUp().solve("--progress", "json", "--method", "mip");
  const events = stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events[0]).toMatchObject({ type: "started", method: "mip", timeLimit: 60 });
  expect(events.at(-1)).toMatchObject({ type: "finished", status: "optimal", objective: SMALL_OPTIMUM });
  expect(stderr).not.toContain('"lots"');
});

test("--freeze keeps the first periods of the start, however poor", async () => {
  const { solve, write } = setUp();
  const lot = { machine: "L1", period: "W1", product: "A", quantity: 6 };
  const { stdout } = await solve("--start", write("start.json", { lots: [lot] }), "--freeze", "1", "--json");
  const { lots } = JSON.parse(stdout);
  expect(lots.filter(({ period }) => period === "W1")).toMatchObject([lot]);
  expect(lots.length).toBeGreaterThan(1);
});

test("a start that breaks a rule is reported, and the run still finds a valid plan", async () => {
  const { solve, write, path } = setUp();
  const start = write("start.json", { lots: [{ machine: "L1", period: "W1", product: "A", quantity: 99 }] });
  const { code, stderr } = await solve("--start", start, "--out", start);
  expect([code, stderr]).toEqual([0, expect.stringContaining("the start no longer fits")]);
  validPlanIn(path("start.json"), SMALL_PLANT);
});

test("what a start holds for another plant is left out, with a warning", async () => {
  const { solve, write } = setUp();
  const start = write("start.json", { lots: [{ machine: "L9", period: "W1", product: "A", quantity: 1 }] });
  const { code, stderr } = await solve("--start", start, "--method", "mip");
  expect([code, stderr]).toEqual([0, expect.stringMatching(/left out .* unknown machine "L9"/)]);
});

test("an infeasible problem exits 1, says why, and overwrites no plan", async () => {
  const { solve, write, path } = setUp(IMPOSSIBLE);
  const earlier = write("earlier.json", MAKE_NOTHING);
  const { code, stdout, stderr } = await solve("--out", "new.json", "--out", earlier);
  expect([code, stdout]).toEqual([1, expect.stringContaining("infeasible")]);
  const written = JSON.parse(readFileSync(path("new.json"), "utf8"));
  expect(written).toMatchObject({ status: "infeasible", objective: null });
  expect(written.notes.join(" ")).toMatch(/\bA\b/);
  expect(JSON.parse(readFileSync(earlier, "utf8"))).toEqual(MAKE_NOTHING);
  expect(stderr).toContain("earlier.json was left as it was");
});

test("a work limit lifts the default time limit, and warns when an explicit one cuts it short", async () => {
  expect((await setUp().solve("--work-limit", "1")).stderr).toContain("no time limit");
  const { stderr } = await setUp(hardPlant()).solve("--work-limit", "1e9", "--time-limit", "0.5");
  expect(stderr).toContain("the time limit came before the work limit");
});
