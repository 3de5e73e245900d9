import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";

function cacheFolder() {
  const { LOTSMITH_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const base =
    LOTSMITH_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "lotsmith");
  const folder = join(base, `${process.platform}-${process.arch}`);
  try {
    mkdirSync(folder, { recursive: true });
    return folder;
  } catch {
    // A read-only home, as in many containers, should cost only the caching.
    return mkdtempSync(join(tmpdir(), "lotsmith-cache-"));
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
