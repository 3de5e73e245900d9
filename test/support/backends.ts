import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Backend } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { ROOT } from "./command.ts";

export const CBC_PLUGIN = join(ROOT, "examples/cbc-backend/index.js");

/** The URL of a bundle in dist/, for scripts that a test runs in another process. */
export const bundleUrl = (name: string, ending = "js") =>
  pathToFileURL(join(ROOT, `dist/${name}.${ending}`)).href;

async function isUsable(backend: Backend) {
  try {
    return Boolean(await backend.version!());
  } catch {
    return false;
  }
}

export const cbc: Backend = (await import(CBC_PLUGIN)).default;
export const hasCbc = await isUsable(cbc);
export const hasNative = await isUsable(native);

/** For `describe.each`; skip where `isMissing`. */
export const HIGHS_BACKENDS = [
  { name: "native", backend: native, isMissing: !hasNative },
  { name: "wasm", backend: wasm, isMissing: false },
];
