import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CBC_PLUGIN, hasCbc, hasNative } from "../support/backends.ts";
import { lotsmith, ROOT, scratchFolder } from "../support/command.ts";

const PAGE = readFileSync(join(ROOT, "docs/backends.md"), "utf8");
const blockNamed = (file: string) => new RegExp(`\`\`\`js\\n(// ${file}\\n[^]*?)\`\`\``).exec(PAGE)![1];

/** Its best plan costs 9: one changeover, and two units of A made early. */
const PROBLEM = {
  version: 1,
  periods: 2,
  products: [
    { id: "A", demand: [4, 4], holdingCost: 1 },
    { id: "B", demand: [0, 8], holdingCost: 3 },
  ],
  machines: [
    {
      id: "L1",
      capacity: 10,
      products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
      defaultChangeover: { cost: 7 },
    },
  ],
};

/** A user's project that has Lotsmith installed, and the backend from the manual. */
function project() {
  const scratch = scratchFolder();
  mkdirSync(scratch.path("node_modules"));
  symlinkSync(ROOT, scratch.path("node_modules/lotsmith"));
  symlinkSync(join(ROOT, "node_modules/highs"), scratch.path("node_modules/highs"));
  scratch.write("package.json", { type: "module" });
  scratch.write("problem.json", PROBLEM);
  scratch.write("my-backend.js", blockNamed("my-backend.js"));
  const run = (args: string[], env?: NodeJS.ProcessEnv) => lotsmith(args, { cwd: scratch.folder, env });
  const solve = (backend: string, ...flags: string[]) =>
    run([
      "solve",
      "problem.json",
      "--method",
      "mip",
      "--threads",
      "1",
      "--json",
      "--backend",
      backend,
      ...flags,
    ]);
  return { ...scratch, run, solve };
}

const backendThat = (solve: string) =>
  `export default { name: "faulty", open: (model) => ({ solve() { ${solve} } }) };`;

describe("the manual", () => {
  test("its backend passes the suite and solves a plan", async () => {
    const { run, solve } = project();
    expect(await run(["backends", "--test", "./my-backend.js"])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("0 failed"),
    });
    expect(JSON.parse((await solve("my-backend.js")).stdout)).toMatchObject({
      status: "optimal",
      objective: 9,
      run: { backend: "mine" },
    });
  });

  test("its model prints what its comments say", () => {
    const source = blockNamed("furniture.js");
    const promised = [...source.matchAll(/; \/\/ (\d+)$/gm)].map(([, value]) => `${value}\n`).join("");
    const file = project().write("furniture.js", source);
    expect(execFileSync(process.execPath, [file], { encoding: "utf8", env: { FORCE_COLOR: "0" } })).toBe(
      promised,
    );
  });
});

test("a package that can only be imported is found from the user's folder, and gets its options", async () => {
  const { path, write, solve } = project();
  mkdirSync(path("node_modules/acme-solver"));
  write("node_modules/acme-solver/package.json", { type: "module", exports: { import: "./main.js" } });
  write(
    "node_modules/acme-solver/main.js",
    'export default { name: "acme", open(model, options) { throw new Error(JSON.stringify(options)); } };',
  );
  const { stderr } = await solve(
    "acme-solver",
    "--backend-option",
    "licence=gold",
    "--backend-option",
    "cuts=2",
  );
  expect(stderr).toContain('backend "acme" failed: {"licence":"gold","cuts":2}');
});

test.each([
  ["is missing", undefined, /"\.\/faulty\.js" was not found/],
  ["does not parse", "export default {", /"\.\/faulty\.js" is not available/],
  ["exits as it loads", "process.exit(0)", /is not available: it ended its thread with code 0/],
  ["exports something else", "export const solve = 1;", /default export should be an object/],
  [
    "misspells a capability",
    'export default { name: "x", open() {}, capabilities: { starts: true } };',
    /did you mean "start"/,
  ],
  ["crashes", backendThat('throw new Error("no licence")'), /"faulty" failed: no licence/],
  [
    "makes things up",
    backendThat('return { reason: "optimal", values: model.columns.cost.map(() => 0) }'),
    /"faulty" gave a wrong answer: (row|column) \d+/,
  ],
])("a backend that %s gives a message and no plan", async (_, source, message) => {
  const { write, solve } = project();
  if (source) write("faulty.js", source);
  const { code, stdout, stderr } = await solve("./faulty.js");
  expect(code).toBeGreaterThan(0);
  expect(stdout).not.toContain('"lots"');
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  ['return { reason: "infeasible" }', /FAIL +solves a linear program: the reason is "infeasible"/],
  [
    'process.kill(process.pid, "SIGKILL")',
    /FAIL +solves a linear program: it ended its process with SIGKILL/,
  ],
  ["process.exit(3)", /FAIL +solves a linear program: it ended its thread with code 3/],
])("--test exits 1 for a backend that does: %s", async (body, line) => {
  const { write, run } = project();
  const result = await run(["backends", "--test", write("faulty.js", backendThat(body))]);
  expect(result).toMatchObject({ code: 1, stdout: expect.stringMatching(line) });
});

test("an unknown HiGHS option is refused by name", async () => {
  const result = await project().solve("auto", "--backend-option", "mip_gap=1");
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('HiGHS has no option "mip_gap"') });
});

test("the list gives versions, and why a backend is not available", async () => {
  const { stdout } = await project().run(["backends", CBC_PLUGIN], { CBC: "no-such-cbc" });
  expect(stdout).toMatch(/wasm +available, HiGHS 1\.\d+\.\d+; capabilities: changeBounds/);
  expect(stdout).toMatch(/not available: the program "no-such-cbc" was not found/);
  expect(stdout).toContain(`auto uses ${hasNative ? "native" : "wasm"}`);
});

test("without the addon, auto falls back and says why, while native refuses", () => {
  const { folder, path, write } = scratchFolder();
  for (const part of ["dist", "package.json"]) cpSync(join(ROOT, part), path(part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), path("node_modules"));
  const args = [
    "dist/cli.js",
    "solve",
    write("problem.json", PROBLEM),
    "--method",
    "mip",
    "--threads",
    "1",
    "--json",
  ];
  const solve = (backend: string) =>
    spawnSync(process.execPath, [...args, "--backend", backend], { cwd: folder, encoding: "utf8" });

  const auto = solve("auto");
  expect(JSON.parse(auto.stdout).run.backend).toBe("wasm");
  expect(auto.stderr).toContain("the addon has not been built");
  expect(solve("native")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("--build-native"),
  });
});

describe.skipIf(!hasCbc)("CBC", () => {
  test("proves the same optimum as HiGHS", async () => {
    const { stdout } = await project().solve(CBC_PLUGIN, "--backend-option", "cuts=off");
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", objective: 9, run: { backend: "cbc" } });
  });

  test("says which option it refuses", async () => {
    const { stderr } = await project().solve(CBC_PLUGIN, "--backend-option", "nonsense=1");
    expect(stderr).toMatch(/CBC refuses an option: .*nonsense/);
  });
});
