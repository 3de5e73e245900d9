import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError, messageOf } from "@lotsmith/core";
import { byteLimitOf, overByteLimit } from "./input-limits.ts";

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of this path is not a folder",
  EEXIST: "a file is in the way of this folder",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "is in use; close it in the program that has it open",
};

/** What the file system threw, as a message for the user. */
export function fileError(error: unknown, path: string): InputError {
  if (error instanceof InputError) return error;
  return new InputError(FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error), path);
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

export async function readBytes(path: string): Promise<Buffer> {
  const fileBytes = byteLimitOf(path);
  const refuseOver = (size: number): void => {
    if (size > fileBytes) throw new InputError(`the file is ${overByteLimit(fileBytes)}`, path);
  };
  try {
    refuseOver((await stat(path)).size);
    // A pipe has no size to ask for, so the reading is bounded too.
    const bytes = Buffer.concat(
      await createReadStream(path, { end: fileBytes, highWaterMark: 2 ** 20 }).toArray(),
    );
    refuseOver(bytes.length);
    return bytes;
  } catch (error) {
    throw fileError(error, path);
  }
}
