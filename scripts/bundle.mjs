// Bundles the workspace packages into dist/, which is all that an installed copy runs.
import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies } = JSON.parse(readFileSync(`${root}/package.json`, "utf8"));

rmSync(`${root}/dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: {
    cli: "packages/cli/src/main.ts",
    index: "packages/api/src/index.ts",
    model: "packages/api/src/model.ts",
    "probe-process": "packages/api/src/backends/probe-process.ts",
    worker: "packages/api/src/worker.ts",
    native: "packages/solver-native/src/index.ts",
    wasm: "packages/solver-wasm/src/index.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  logLevel: "warning",
});
