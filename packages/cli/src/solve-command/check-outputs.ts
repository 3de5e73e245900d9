import { constants, type Stats } from "node:fs";
import { access, mkdtemp, realpath, rmdir, stat } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { InputError } from "@lotsmith/core";
import { causeOfWriteError, PLAN_ENDINGS, planFilesFor } from "@lotsmith/formats";

export function endingOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Compares files and not names, which links and case-blind disks can disguise. */
async function isSameFile(path: string, other: Stats | undefined): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  return file !== undefined && file.ino === other?.ino && file.dev === other.dev;
}

/** Only a trial shows that a folder takes new files: permissions say nothing of quotas or network mounts. */
async function tryWriting(file: string): Promise<void> {
  const existing = await stat(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (existing?.isDirectory()) throw new Error("it is a folder");
  if (existing) await access(file, constants.W_OK);
  if (existing && !existing.isFile()) return;
  await rmdir(await mkdtemp(join(dirname(existing ? await realpath(file) : file), ".lotsmith-")));
}

/** Throws an `InputError` for an `--out` that could not be written, or that would damage the problem. */
export async function checkOutputs(outs: readonly string[], problemPath: string): Promise<void> {
  const problem = await stat(problemPath).catch(() => undefined);
  for (const out of outs) {
    if (!PLAN_ENDINGS.includes(endingOf(out)))
      throw new InputError(`--out must end in one of ${PLAN_ENDINGS.join(", ")}`, out);
    for (const file of planFilesFor(out)) {
      if (await isSameFile(file, problem)) throw new InputError("--out would overwrite the problem", file);
      const target = await realpath(file).catch(() => file);
      if (endingOf(target) === ".csv" && (await isSameFile(dirname(target), problem)))
        throw new InputError(
          "--out would overwrite or add to the problem's tables; choose another folder",
          file,
        );
      await tryWriting(file).catch((error: unknown) => {
        throw new InputError(`--out cannot be written: ${causeOfWriteError(error)}`, file);
      });
    }
  }
}
