import type { Highs, InitOptions } from "highs";

let runtime: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  // The package describes its ES module with CommonJS types, which puts the default export one level too deep.
  const loadHighs = (await import("highs")).default as unknown as (options: InitOptions) => Promise<Highs>;
  // Standard output is for results, so a log that the user turns on goes to standard error.
  return loadHighs({ print: (line) => console.error(line) });
}

/** The WebAssembly module, compiled once for each thread, on first use. */
export function loadRuntime(): Promise<Highs> {
  return (runtime ??= load());
}
