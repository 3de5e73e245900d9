import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { type Columns, type HighsInstance, type HighsOutcome, messageOf } from "@lotsmith/core";

/** A HiGHS object on a thread of its own (addon/binding.cpp). Only `wait` waits for it, or reports its errors. */
export interface HighsThread extends Omit<HighsInstance, "run"> {
  setColumns(columns: Columns, maximize: boolean, offset: number): void;
  start(cold: boolean, start: Float64Array | undefined): void;
  /** The news since the last call. It has a `status` once the run has ended. */
  wait(milliseconds: number): Partial<HighsOutcome>;
  stop(): void;
}

interface Addon {
  version: string;
  HighsThread: new () => HighsThread;
}

/** A file of this package, whether this code runs from its source or from the bundle in dist/. */
export function packageFile(path: string): string {
  const isSource = existsSync(new URL("../addon/CMakeLists.txt", import.meta.url));
  return fileURLToPath(new URL(`${isSource ? ".." : "../packages/solver-native"}/${path}`, import.meta.url));
}

function load(): Addon {
  const file = packageFile("build/lotsmith_highs.node");
  const failure = packageFile("build/failure.txt");
  const remedy = "To build it, run: lotsmith backends --build-native";
  if (!existsSync(file)) {
    const why = existsSync(failure)
      ? `failed to build (${readFileSync(failure, "utf8")})`
      : "has not been built";
    throw new Error(`the addon ${why}. ${remedy}`);
  }
  try {
    return createRequire(import.meta.url)(file) as Addon;
  } catch (cause) {
    throw new Error(`the addon does not load (${messageOf(cause)}). ${remedy}`, { cause });
  }
}

let addon: Addon | undefined;

/** Throws, saying why and what to do, when the addon is missing or broken. */
export function loadAddon(): Addon {
  return (addon ??= load());
}
