export const BUILT_IN_BACKENDS: readonly string[] = ["native", "wasm"];

export function isThirdParty(backend: string): boolean {
  return backend !== "auto" && !BUILT_IN_BACKENDS.includes(backend);
}

/** Each is a bundle beside this code. */
export function builtInUrl(name: string): string {
  return new URL(`./${name}.js`, import.meta.url).href;
}
