// Builds the addon into ../build, or leaves the reason there for `lotsmith backends` to show.
// With --optional a failure still exits 0, because Lotsmith also runs on WebAssembly.
import { createHash } from "node:crypto";
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { cached, cachePath } from "./cache.mjs";
import { compiledHighs, HIGHS_VERSION, prebuiltHighs } from "./fetch-highs.mjs";
import { run } from "./run.mjs";

const ADDON = "lotsmith_highs.node";
const sources = fileURLToPath(new URL("../addon", import.meta.url));
const output = fileURLToPath(new URL("../build", import.meta.url));
const require = createRequire(import.meta.url);
const highsRoot = process.env.HIGHS_ROOT && resolve(process.env.HIGHS_ROOT);

/** Where to look for HiGHS, in order. Each gives its folder, or none to let CMake search the system. */
const ORIGINS = [
  ...(highsRoot ? [["HIGHS_ROOT", () => highsRoot]] : []),
  ["system", () => undefined],
  ["highsbox wheel", prebuiltHighs],
  ["highspy source", compiledHighs],
];

function sharedLibraries(prefix) {
  return ["lib", "lib64", "bin"]
    .map((folder) => join(prefix, folder))
    .flatMap((folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []))
    .filter((file) => /[\\/](lib)?highs\.([\d.]*dylib|dll|so[\d.]*)$/.test(file));
}

/** Changes with whatever goes into the addon. */
function cacheName() {
  const hash = createHash("sha256").update(HIGHS_VERSION);
  for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
  if (highsRoot) for (const library of sharedLibraries(highsRoot)) hash.update(readFileSync(library));
  return `addon-${hash
    .update(highsRoot ?? "")
    .digest("hex")
    .slice(0, 16)}`;
}

function checkLoads(folder) {
  const loadEverySymbol =
    "process.dlopen({ exports: {} }, process.argv[1], os.constants.dlopen.RTLD_NOW ?? 1)";
  run(process.execPath, ["-e", loadEverySymbol, join(folder, ADDON)]);
}

function compile(prefix, folder, scratch) {
  const work = join(scratch, "cmake");
  for (const stale of [work, folder]) rmSync(stale, { recursive: true, force: true });
  const headers = dirname(require.resolve("node-addon-api"));
  const defines = [`--CDNODE_ADDON_API=${headers}`, ...(prefix ? [`--CDHIGHS_PREFIX=${prefix}`] : [])];
  const cmakeJs = require.resolve("cmake-js/bin/cmake-js");
  run(process.execPath, [
    cmakeJs,
    "build",
    "--directory",
    sources,
    "--out",
    work,
    "--parallel",
    "3",
    ...defines,
  ]);
  cpSync(join(work, "Release", ADDON), join(folder, ADDON));
  // With HiGHS beside it, the addon outlives the cache.
  for (const library of prefix ? sharedLibraries(prefix) : [])
    copyFileSync(library, join(folder, basename(library)));
  checkLoads(folder);
}

function compileAgainstAnyHighs(folder, scratch) {
  run("cmake", ["--version"]);
  console.error("Building the native HiGHS addon");
  const failures = [];
  for (const [origin, locate] of ORIGINS) {
    try {
      return compile(locate(), folder, scratch);
    } catch (error) {
      if (
        /CMAKE_CXX_COMPILER not set|No CMAKE_CXX_COMPILER|not able to compile|Compiler toolset/i.test(
          error.output,
        )
      )
        throw new Error("no working C++ compiler was found", { cause: error });
      // Whoever names a HiGHS does not want another one in its place.
      if (origin === "HIGHS_ROOT") throw new Error(`HIGHS_ROOT: ${error.message}`, { cause: error });
      failures.push(`${origin}: ${error.message}`);
    }
  }
  throw new Error(failures.join("; "));
}

function build() {
  const name = cacheName();
  try {
    checkLoads(cachePath(name));
  } catch {
    // Absent, or linked to a system library that has since gone.
    rmSync(cachePath(name), { recursive: true, force: true });
  }
  const folder = cached(name, compileAgainstAnyHighs);
  // Removing first leaves a running process its old files; writing over them would crash it.
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output);
  for (const file of readdirSync(folder)) copyFileSync(join(folder, file), join(output, file));
}

try {
  build();
} catch (error) {
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, "failure.txt"), error.message);
  console.error(`The native backend could not be built: ${error.message}`);
  if (!existsSync(join(output, ADDON))) console.error("Lotsmith will use its WebAssembly backend instead.");
  if (!process.argv.includes("--optional")) {
    console.error(error.cause?.output ?? "");
    process.exitCode = 1;
  }
}
