// Installs the working tree in every way that a user can, outside the checkout, and tries each result.
// Commands are run by their path, never through npx, which would fetch a missing one from the registry.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "lotsmith-install-"));
const [origin, clone] = [join(scratch, "origin"), join(scratch, "clone")];
const PROBLEM = join(scratch, "problem.json");
const COMMAND = "node_modules/.bin/lotsmith";

// `npm run` hands down its settings and the checkout's own programs, which a user would not have.
const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
);
const userEnv = { ...Object.fromEntries(inherited), PATH: folders.join(delimiter) };

const LIBRARY_USE = `import { readProblem, solve } from "lotsmith";
import { type Backend, ModelBuilder, openSession, wasm } from "lotsmith/model";

const plan = await solve(await readProblem(${JSON.stringify(PROBLEM)}), { method: "mip", threads: 1 });
// @ts-expect-error If this were no error, the types would have decayed to any.
const status: number = plan.status;
const builder = new ModelBuilder();
builder.binary({ kind: "x" }, { cost: -2 });
const backend: Backend = wasm;
console.log(plan.run?.backend, plan.lots.length > 0, (await openSession(backend, builder.build()).solve()).objective);
`;

function run(cwd, program, args, env = {}) {
  const result = spawnSync(program, args, {
    cwd,
    env: { ...userEnv, ...env },
    encoding: "utf8",
    timeout: 400_000,
  });
  const output = `${result.stdout}${result.stderr}`;
  assert.equal(result.status, 0, `${program} ${args.join(" ")} failed\n${result.error ?? output}`);
  return { stdout: result.stdout, output };
}

function backendUsed(project, ...flags) {
  const { stdout } = run(project, COMMAND, ["solve", PROBLEM, "--method", "mip", "--json", ...flags]);
  return JSON.parse(stdout).run.backend;
}

function installInEmptyProject(name, args, env) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...args], env);
  return project;
}

function checkLibrary(project) {
  writeFileSync(join(project, "use.ts"), LIBRARY_USE);
  const flags = ["--strict", "--module", "nodenext", "--target", "es2023"];
  run(project, process.execPath, [join(clone, "node_modules/typescript/bin/tsc"), ...flags, "use.ts"]);
  assert.equal(run(project, process.execPath, ["use.js"]).output, "native true -2\n");
}

const onPath = (program) => folders.map((folder) => join(folder, program)).find(existsSync);
const tarball = () =>
  join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );

before(() => {
  const machines = [{ id: "L1", capacity: 10, products: [{ product: "A", unitTime: 1 }] }];
  writeFileSync(
    PROBLEM,
    JSON.stringify({ version: 1, periods: 2, products: [{ id: "A", demand: 5 }], machines }),
  );
  const generated = ["node_modules", "dist", "build", ".git", ".nx"];
  cpSync(root, origin, { recursive: true, filter: (path) => !generated.includes(basename(path)) });
  run(origin, "git", ["init", "-q"]);
  run(origin, "git", ["add", "-A"]);
  run(origin, "git", [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Snapshot",
  ]);
  run(scratch, "git", ["clone", "-q", origin, clone]);
});
after(() => rmSync(scratch, { recursive: true, force: true }));

test("in a fresh clone without a compiler or pip, npm start solves the example on wasm", () => {
  const bare = join(scratch, "bare-path");
  mkdirSync(bare);
  for (const program of ["node", "npm", "sh", "git"]) symlinkSync(onPath(program), join(bare, program));
  const env = { PATH: bare, LOTSMITH_CACHE: join(scratch, "empty-cache") };
  assert.match(run(clone, "npm", ["start"], env).output, /\bwasm\b/);
  assert.match(
    run(clone, COMMAND, ["backends"], env).stdout,
    /native +not available: .*cmake is not installed/,
  );
});

test("with them, npm start solves it on native", () => {
  assert.doesNotMatch(run(clone, "npm", ["start"]).output, /\bwasm\b/);
  assert.equal(backendUsed(clone), "native");
});

test("the tarball gives the command and the typed library, on native", () => {
  run(clone, "npm", ["pack", "--pack-destination", scratch]);
  const project = installInEmptyProject("from-tarball", [tarball()]);
  assert.equal(backendUsed(project), "native");
  checkLibrary(project);
  // Only once BullMQ has loaded is the address read.
  const worker = spawnSync(COMMAND, ["worker", "--redis", "nonsense"], {
    cwd: project,
    env: userEnv,
    encoding: "utf8",
  });
  assert.match(worker.stderr, /the address of Redis must have the form/);
});

test(
  "a copy of the CBC plug-in works beside it",
  { skip: !onPath("cbc") && process.env.CI !== "true" },
  () => {
    const project = join(scratch, "from-tarball");
    cpSync(join(project, "node_modules/lotsmith/examples/cbc-backend"), join(project, "cbc"), {
      recursive: true,
    });
    run(project, COMMAND, ["backends", "--test", "./cbc"]);
    assert.equal(backendUsed(project, "--backend", "./cbc"), "cbc");
  },
);

test("with --ignore-scripts it works on wasm, and one command builds native", () => {
  const project = installInEmptyProject("without-scripts", [tarball(), "--ignore-scripts"]);
  assert.equal(backendUsed(project), "wasm");
  run(project, COMMAND, ["backends", "--build-native"], { LOTSMITH_CACHE: join(scratch, "empty-cache") });
  assert.equal(backendUsed(project), "native");
});

test("a nested install builds native without a cache, where pip demands a virtual environment", () => {
  // Not even root can make a folder inside a file.
  const env = { LOTSMITH_CACHE: join(PROBLEM, "cache"), PIP_REQUIRE_VIRTUALENV: "true" };
  assert.equal(
    backendUsed(installInEmptyProject("nested", [tarball(), "--install-strategy=nested"], env)),
    "native",
  );
});

test("an install from git gives the command and the typed library, on native", () => {
  const project = installInEmptyProject("from-git", [`git+${pathToFileURL(origin)}`]);
  assert.equal(backendUsed(project), "native");
  checkLibrary(project);
});
