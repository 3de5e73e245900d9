import { type Backend, BackendError, type Capabilities, messageOf, unknownName } from "@lotsmith/core";
import { locateBackend } from "./locate-backend.ts";

export const CAPABILITIES: readonly (keyof Capabilities)[] = [
  "changeBounds",
  "addRows",
  "start",
  "duals",
  "progress",
  "interrupt",
];

const SECONDS_TO_LOAD = 10;

export interface LoadedBackend {
  backend: Backend;
  url: string;
  version: string | undefined;
}

function checkShape(exported: unknown): Backend {
  const backend = exported as Partial<Backend> | undefined;
  if (typeof backend?.name !== "string" || typeof backend.open !== "function")
    throw new Error(
      "its default export should be an object with a name and an open(model, options) function",
    );
  for (const capability of Object.keys(backend.capabilities ?? {}))
    if (!CAPABILITIES.includes(capability as keyof Capabilities))
      throw new Error(unknownName("capability", capability, CAPABILITIES));
  return backend as Backend;
}

async function importBackend(url: string): Promise<LoadedBackend> {
  const backend = checkShape(((await import(url)) as { default?: unknown }).default);
  return { backend, url, version: await backend.version?.() };
}

/** Imports a backend and asks for its version, which shows that its solver is there. Throws a `BackendError` if not. */
export async function loadBackend(wanted: string): Promise<LoadedBackend> {
  const url = await locateBackend(wanted);
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_, reject) => {
    const giveUp = (): void => reject(new Error(`it had not loaded after ${SECONDS_TO_LOAD} s`));
    timer = setTimeout(giveUp, 1000 * SECONDS_TO_LOAD);
  });
  try {
    return await Promise.race([importBackend(url), overdue]);
  } catch (cause) {
    throw new BackendError(`backend "${wanted}" is not available: ${messageOf(cause)}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
