// Starts the command, which is one script so that V8 can take it ready compiled from a cache. Compiling it would
// take longer than all else before the first plan, and Node.js 20 has no such cache for modules.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const source = new URL("./command.cjs", import.meta.url);
const cache = new URL("./command.cache", import.meta.url);

function compiledEarlier(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

// V8 passes over a cache from another version of itself.
const script = new Script(readFileSync(source).toString(), {
  filename: fileURLToPath(source),
  cachedData: compiledEarlier(),
});
// The build sets this for one run, after which the cache holds the functions that a run calls.
if (process.env.LOTSMITH_WRITE_CODE_CACHE)
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()({
  require: createRequire(source),
  importModule: (specifier: string) => import(specifier),
  ownUrl: source.href,
  ownFolder: fileURLToPath(new URL(".", source)),
});
