import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** A cache that cannot be written, as in many containers, should cost only the caching. What it holds still serves. */
function standIn(unwritable) {
  const folder = mkdtempSync(join(tmpdir(), "lotsmith-cache-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  try {
    for (const name of readdirSync(unwritable))
      symlinkSync(join(unwritable, name), join(folder, name), "junction");
  } catch {
    // It is missing, or cannot be read either.
  }
  return folder;
}

function cacheFolder() {
  const { LOTSMITH_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const base =
    LOTSMITH_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "lotsmith");
  const folder = resolve(base, `${process.platform}-${process.arch}`);
  try {
    mkdirSync(folder, { recursive: true });
    // It may exist and yet be another user's.
    rmSync(mkdtempSync(join(folder, "trial-")), { recursive: true });
    return folder;
  } catch {
    return standIn(folder);
  }
}

const cache = cacheFolder();

export function cachePath(name) {
  return join(cache, name);
}

/**
 * The cached folder of this name. When it is missing, `fill(folder, scratch)` makes it. It appears whole or not
 * at all, so that installs may run side by side or be cut short.
 */
export function cached(name, fill) {
  const target = cachePath(name);
  if (existsSync(target)) return target;
  const scratch = mkdtempSync(`${target}.part-`);
  try {
    const folder = join(scratch, "result");
    mkdirSync(folder);
    fill(folder, scratch);
    renameSync(folder, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return target;
}
