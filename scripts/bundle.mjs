// Bundles the workspace packages into dist/, which is all that an installed copy runs.
// Start-up counts against the time limit, and Node.js takes far longer over many small files than over one.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** These find files of their own, or are large and seldom loaded. */
const LEFT_OUT = [
  "highs",
  "ink",
  "react",
  "iconv-lite",
  "write-excel-file",
  "@napi-rs/nice",
  "bullmq",
  "ioredis",
  "msgpackr",
];

/** Workers serve only coordinators of their own build. Line ends are left out, since Git changes them on Windows. */
function buildName() {
  const digest = createHash("sha256");
  for (const name of ["core", "heuristics", "papers", "cluster"]) {
    const folder = `packages/${name}/src`;
    const files = readdirSync(folder, { recursive: true }).map((file) => file.replaceAll("\\", "/"));
    for (const file of files.filter((path) => path.endsWith(".ts")).sort())
      digest.update(readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r", ""));
  }
  return `${JSON.parse(readFileSync("package.json", "utf8")).version}+${digest.digest("hex").slice(0, 8)}`;
}

const COMMON = {
  absWorkingDir: process.cwd(),
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: LEFT_OUT,
  metafile: true,
  logLevel: "warning",
};

// Only Piscina asks for `__dirname`, where it expects its `worker.js`.
const MODULES = {
  format: "esm",
  define: { __dirname: "piscinaFolder" },
  banner: {
    js: `import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url), piscinaFolder = import.meta.dirname + "/piscina";`,
  },
};

const SHARING_CHUNKS = {
  ...MODULES,
  entryPoints: {
    index: "packages/api/src/index.ts",
    model: "packages/api/src/model.ts",
    "reader-thread": "packages/cli/src/solve-command/reader-thread.ts",
    "export-process": "packages/cli/src/backends/export-process.ts",
  },
  splitting: true,
};

/** Shared chunks would make each of these load far more than it uses. */
const SELF_CONTAINED = {
  ...MODULES,
  entryPoints: {
    cli: "packages/cli/src/launch.ts",
    tui: "packages/tui/src/index.ts",
    "host-process": "packages/api/src/host-process.ts",
    "guest-host-process": "packages/api/src/guest-host-process.ts",
    "probe-process": "packages/api/src/backends/probe-process.ts",
    native: "packages/solver-native/src/index.ts",
    wasm: "packages/solver-wasm/src/index.ts",
  },
};

/** A function, which launch.ts calls. Ink can only be imported, so the dashboard stays a module. */
const COMMAND = {
  entryPoints: { command: "packages/cli/src/main.ts" },
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  alias: { "@lotsmith/tui": "./tui.js" },
  external: [...LEFT_OUT, "./tui.js"],
  define: { "import.meta.url": "ownUrl", __dirname: "piscinaFolder" },
  banner: {
    js: `"use strict";
(({ require, importModule, ownUrl, ownFolder }) => {
const piscinaFolder = ownFolder + "piscina";`,
  },
  footer: { js: "})" },
};

// CommonJS, because Piscina tries require() first. On Node.js 20, ending a thread that is in the midst of
// requiring an ES module aborts the process.
const WORKER = {
  entryPoints: { worker: "packages/api/src/worker.ts" },
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "ownUrl" },
  banner: { js: `"use strict";\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;` },
};

const PISCINA_WORKER = {
  entryPoints: {
    "piscina/worker": fileURLToPath(new URL("worker.js", import.meta.resolve("piscina"))),
  },
  format: "cjs",
};

function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `# ${name}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : license}`;
  });
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/piscina", { recursive: true });
writeFileSync("dist/piscina/package.json", '{ "type": "commonjs" }\n');
const LOTSMITH_BUILD = JSON.stringify(buildName());
const results = await Promise.all(
  [SHARING_CHUNKS, SELF_CONTAINED, COMMAND, WORKER, PISCINA_WORKER].map((part) =>
    build({ ...COMMON, ...part, define: { ...part.define, LOTSMITH_BUILD } }),
  ),
);
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync("dist/third-party-licences.txt", licencesOf(inputs).join("\n\n"));

// A script from V8's cache cannot import by itself.
writeFileSync(
  "dist/command.cjs",
  readFileSync("dist/command.cjs", "utf8").replace(/\bimport\(/g, "importModule("),
);
// If this run fails, the command merely starts more slowly.
spawnSync(
  process.execPath,
  ["dist/cli.js", "solve", "examples/tissue-plant.yaml", "--threads", "1", "--gap", "99%"],
  {
    env: { ...process.env, LOTSMITH_WRITE_CODE_CACHE: "1" },
    timeout: 30_000,
  },
);
