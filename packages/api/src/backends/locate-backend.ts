import { execFile } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { BackendError, unknownName } from "@lotsmith/core";
import { BUILT_IN_BACKENDS, builtInUrl } from "./built-in.ts";

function asRequired(specifier: string, from: string): string | undefined {
  try {
    const file = createRequire(from).resolve(specifier);
    return isAbsolute(file) ? pathToFileURL(file).href : undefined;
  } catch {
    return undefined;
  }
}

/** Node.js resolves an import only from the importing file, or from the folder that a new process starts in. */
async function asImported(specifier: string): Promise<string | undefined> {
  const script = "console.log(import.meta.resolve(process.argv[1]))";
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [
      "--input-type=module",
      "-e",
      script,
      "--",
      specifier,
    ]);
    return stdout.startsWith("file:") && existsSync(new URL(stdout.trim())) ? stdout.trim() : undefined;
  } catch {
    return undefined;
  }
}

/** The URL of a built-in backend, of a file or folder, or of a package in the user's project or beside Lotsmith. */
export async function locateBackend(wanted: string): Promise<string> {
  if (BUILT_IN_BACKENDS.includes(wanted)) return builtInUrl(wanted);
  const here = join(process.cwd(), "index.js");
  const path = wanted.startsWith("file:") ? fileURLToPath(wanted) : resolve(wanted);
  const isPath =
    /^(\.|file:)/.test(wanted) || isAbsolute(wanted) || statSync(path, { throwIfNoEntry: false })?.isFile();
  const url = isPath
    ? asRequired(path, here)
    : ((await asImported(wanted)) ??
      asRequired(wanted, here) ??
      asRequired(path, here) ??
      asRequired(wanted, import.meta.url));
  if (url) return url;
  if (isPath) throw new BackendError(`backend "${wanted}" was not found: there is no module at ${path}`);
  const unknown = unknownName("backend", wanted, ["auto", ...BUILT_IN_BACKENDS]);
  throw new BackendError(
    `${unknown} (give auto, native, wasm, a file, or a package installed in ${process.cwd()})`,
  );
}
