import { randomBytes } from "node:crypto";
import { chmod, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

/** Replaces a file in one step, so that a reader or a crash finds the old content or the new, never a part. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  // Renaming over a device or a pipe would replace it with a plain file.
  if (existing && !existing.isFile()) return writeFile(target, content);
  const draft = join(
    dirname(target),
    `.${basename(target).slice(0, 100)}.${randomBytes(4).toString("hex")}.tmp`,
  );
  const handle = await open(draft, "wx");
  try {
    await handle
      .writeFile(content)
      .then(() => handle.sync())
      .finally(() => handle.close());
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
