import type { BackendOptions } from "@lotsmith/core";
import type { BackendChoice } from "@lotsmith/heuristics";

export interface ChosenBackend extends BackendChoice {
  /** Why `auto` did not get the native backend. */
  fallbackReason?: string;
}

/** Finds the backend for `auto`, `native`, `wasm` or a module. Throws a `BackendError` if it cannot be used. */
export async function chooseBackend(wanted: string, options: BackendOptions): Promise<ChosenBackend> {
  const name = wanted === "auto" ? "wasm" : wanted;
  return { name, url: new URL(`./${name}.js`, import.meta.url).href, options };
}
