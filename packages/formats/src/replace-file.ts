import { randomBytes } from "node:crypto";
import { chmod, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "@lotsmith/core";

const CAUSES: Record<string, string | undefined> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder is a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it is larger than a file may be here",
  EIO: "the disk reports a fault",
  EISDIR: "it is a folder",
  EBUSY: "another program has it open",
  ELOOP: "its links lead in a circle",
  ENAMETOOLONG: "its name is too long",
};

/** Why a write failed, in a user's words. */
export function causeOfWriteError(error: unknown): string {
  if (error instanceof InputError)
    return error.cause ? causeOfWriteError(error.cause) : error.issues[0].cause;
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

/**
 * Replaces a file in one step, so that a reader or a crash finds the old content or the new, never a part.
 * Throws an `InputError` that names the file and the cause, and keeps the system's `code`.
 */
export function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  return writeAndRename(path, content).catch((cause: NodeJS.ErrnoException) => {
    const error = new InputError(`cannot be written: ${causeOfWriteError(cause)}`, path);
    throw Object.assign(error, { cause, code: cause.code });
  });
}

async function writeAndRename(path: string, content: string | Uint8Array): Promise<void> {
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
