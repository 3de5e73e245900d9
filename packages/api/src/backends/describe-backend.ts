import { type Backend, type BackendOptions, type Capabilities, unknownName } from "@lotsmith/core";

const CAPABILITIES: readonly (keyof Capabilities)[] = [
  "changeBounds",
  "addRows",
  "start",
  "duals",
  "progress",
  "interrupt",
];

export interface BackendDescription {
  name: string;
  version: string | undefined;
  capabilities: string[];
  /** Those of the options asked about under which it proves nothing. */
  optionsThatVoidProofs?: string[];
}

/** Imports a backend module and checks the shape of its export. */
export async function importBackend(url: string): Promise<Backend> {
  const backend = ((await import(url)) as { default?: Partial<Backend> }).default;
  if (typeof backend?.name !== "string" || typeof backend.open !== "function")
    throw new Error(
      "its default export should be an object with a name and an open(model, options) function",
    );
  for (const capability of Object.keys(backend.capabilities ?? {}))
    if (!CAPABILITIES.includes(capability as keyof Capabilities))
      throw new Error(unknownName("capability", capability, CAPABILITIES));
  return backend as Backend;
}

/** Asking for the version shows that the solver itself is there. */
export async function describeBackend(
  backend: Backend,
  options: BackendOptions = {},
): Promise<BackendDescription> {
  const capabilities = CAPABILITIES.filter((capability) => backend.capabilities?.[capability]);
  return {
    name: backend.name,
    version: await backend.version?.(),
    capabilities,
    optionsThatVoidProofs: backend.optionsThatVoidProofs?.(options),
  };
}
