import { type Backend, type BackendOptions, messageOf, ModelBuilder, openSession } from "@lotsmith/core";
import type { BackendChoice } from "@lotsmith/heuristics";
import { BUILT_IN_BACKENDS } from "./built-in.ts";
import { importBackend } from "./describe-backend.ts";
import { findBackend } from "./find-backend.ts";
import { locateBackend } from "./locate-backend.ts";

export interface ChosenBackend extends BackendChoice {
  /** Why `auto` did not get the native backend. */
  fallbackReason?: string;
  optionsThatVoidProofs?: string[];
}

/** HiGHS reads its options only when it solves, and a misspelt one should not wait until deep in a search. */
async function tryOptions(backend: Backend, options: BackendOptions): Promise<void> {
  const builder = new ModelBuilder();
  builder.continuous({ kind: "trial" });
  const session = openSession(backend, builder.build(), options);
  await session.solve().finally(() => session.dispose());
}

async function chooseNamed(wanted: string, options: BackendOptions): Promise<ChosenBackend> {
  const hasOptions = Object.keys(options).length > 0;
  // It is always there, and only the workers need to spend time compiling it.
  if (wanted === "wasm" && !hasOptions) return { name: wanted, url: await locateBackend(wanted), options };
  const { name, url, optionsThatVoidProofs } = await findBackend(wanted, options);
  if (hasOptions && BUILT_IN_BACKENDS.includes(wanted)) await tryOptions(await importBackend(url), options);
  return { name, url, options, optionsThatVoidProofs };
}

/** Finds the backend for `auto`, `native`, `wasm` or a module. Throws a `BackendError` if it cannot be used. */
export async function chooseBackend(wanted: string, options: BackendOptions): Promise<ChosenBackend> {
  if (wanted !== "auto") return chooseNamed(wanted, options);
  try {
    await findBackend("native");
  } catch (error) {
    return { ...(await chooseNamed("wasm", options)), fallbackReason: messageOf((error as Error).cause) };
  }
  return chooseNamed("native", options);
}
