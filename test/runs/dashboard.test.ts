import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import xterm from "@xterm/headless";
import { describe, expect, onTestFinished, test } from "vitest";
import { bundleUrl, hasNative } from "../support/backends.ts";
import { COMMAND, scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING } from "../support/plants.ts";
import { ENDLESS, eventually, validPlanIn } from "./live-command.ts";

const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");
const problem = hardPlant(20);
const quote = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Solves in a real pseudo-terminal of 80 × 24, made by `script` and read by a terminal emulator. */
function solveInTerminal(how: { env?: NodeJS.ProcessEnv; before?: string; after?: string } = {}) {
  const { folder, path, write } = scratchFolder();
  const files = [write("plant.json", problem), "--start", write("start.json", MAKE_NOTHING)];
  const words = [
    process.execPath,
    COMMAND,
    "solve",
    ...files,
    ...ENDLESS,
    "--out",
    "plan.json",
    "--out",
    "plan.html",
  ];
  const solve = `${how.before ?? ""} ${words.map(quote).join(" ")} ${how.after ?? ""}`;
  const shell = `stty cols 80 rows 24; tty > tty; echo earlier work; ${solve}; echo exit $?; stty -a`;
  const env = { ...process.env, SHELL: "/bin/sh", TERM: "xterm-256color", NO_COLOR: "", ...how.env };
  const script = spawn("script", ["-qfc", shell, "/dev/null"], { cwd: folder, env });
  onTestFinished(() => void script.kill("SIGKILL"));
  const terminal = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  let bytes = "";
  script.stdout.on("data", (data) => {
    bytes += data;
    terminal.write(data);
  });
  const text = () => {
    const { active } = terminal.buffer;
    // The emulator keeps what lay beyond the edge of a window that has shrunk, though nobody can see it.
    const visible = (y: number) => active.getLine(y)!.translateToString(true, 0, terminal.cols);
    return Array.from({ length: active.length }, (_, y) => visible(y)).join("\n");
  };
  return {
    path,
    terminal,
    text,
    bytes: () => bytes,
    shows: (wanted: string | RegExp) => eventually(() => expect(text()).toMatch(wanted)),
    press: (keys: string) => script.stdin.write(keys),
    hangUp: () => script.kill("SIGKILL"),
    resize(columns: number, rows: number) {
      terminal.resize(columns, rows);
      const device = readFileSync(path("tty"), "utf8").trim();
      execFileSync("stty", ["-F", device, "cols", `${columns}`, "rows", `${rows}`]);
    },
  };
}

async function expectRestored(run: ReturnType<typeof solveInTerminal>) {
  await run.shows(/exit 0[^]* icanon/);
  expect(run.terminal.buffer.active.type).toBe("normal");
  expect(run.terminal.modes.wraparoundMode).toBe(true);
  expect(run.bytes().lastIndexOf("\x1b[?25h")).toBeGreaterThan(run.bytes().lastIndexOf("\x1b[?25l"));
  expect(run.text()).toMatch(/^earlier work/);
  validPlanIn(run.path("plan.json"), problem);
}

describe.runIf(hasScript)("in a pseudo-terminal", () => {
  test("the keys scroll, add time, switch view and stop, through resizes", async () => {
    const run = solveInTerminal({ env: { CI: "true" } });
    await run.shows(/machines 1–\d+ of 20/);
    run.press("\x1b[B");
    await run.shows(/machines 2–\d+ of 20/);
    await run.shows(/1[56]:\d\d left/);
    run.press("++++++++");
    await run.shows(/(19|20):\d\d left/);
    run.press("\t");
    await run.shows("[2 plan]");
    run.resize(160, 50);
    await run.shows(/Line 1 [^]*Line 20[^]*4 details/);
    run.resize(60, 15);
    // Not the heading's remark, whose length, and so whether it fits, depends on the plan of the moment.
    await run.shows(/^Lotsmith.*thread\n(.*\n){4}Line 1 (.*\n){7}Line 8 .*\n.*\nq stop.*\[2 plan\]$/);
    run.resize(80, 24);
    run.press("q");
    await expectRestored(run);
    expect(run.text()).toContain("Valid plan");
    expect(run.bytes()).not.toMatch(/\[[23]J/);
  });

  test("Ctrl-C keeps the plan, NO_COLOR is honoured, and redirected results stay clean", async () => {
    const run = solveInTerminal({ env: { NO_COLOR: "1" }, after: "--json > result.json" });
    await run.shows("stop and keep plan");
    run.press("\x03");
    await expectRestored(run);
    expect(run.bytes()).not.toMatch(/\[[\d;]*m/);
    validPlanIn(run.path("result.json"), problem);
  });

  test.runIf(hasNative)("a program that exits during a native solve leaves the terminal as it was", () => {
    const program = scratchFolder().write(
      "exit.mjs",
      `import { ModelBuilder, native } from "${bundleUrl("model")}";
      process.stdin.setRawMode(true);
      globalThis.solver = native.open(new ModelBuilder().build(), {});
      process.exit(0);`,
    );
    const shell = `${quote(process.execPath)} ${quote(program)}; echo exit $?; stty -a`;
    const { stdout } = spawnSync("script", ["-qc", shell, "/dev/null"], { encoding: "utf8" });
    expect(stdout).toMatch(/exit 0[^]* icanon/);
  });

  test("closing the terminal still writes every output", async () => {
    const run = solveInTerminal({ before: "exec" });
    await run.shows("stop and keep plan");
    run.hangUp();
    await eventually(() => expect(existsSync(run.path("plan.html"))).toBe(true));
    validPlanIn(run.path("plan.json"), problem);
  });
});
