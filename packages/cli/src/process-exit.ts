import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { inspect } from "node:util";
import { BackendError, InputError, messageOf, printable } from "@lotsmith/core";
import { CommanderError } from "commander";
import { withoutPasswords } from "./redis-option.ts";

const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
let outputFailure: Error | undefined;

/** A reader that has gone, such as `head` or a closed terminal, is no reason to stop or to fail. */
export function surviveClosedOutput(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (!["EPIPE", "EIO", "ECONNRESET", "ERR_STREAM_DESTROYED"].includes(error.code ?? ""))
      outputFailure ??= error;
  });
}

function isUsersToMend(error: unknown): boolean {
  return error instanceof InputError || error instanceof BackendError;
}

/** Tells the user of an error, without a stack trace, and returns the exit code for it. */
export function reportError(error: unknown): number {
  // Commander has already printed its own.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isExpected = isUsersToMend(error) || (error instanceof Error && "syscall" in error);
  process.stderr.write(
    printable(`${isExpected ? "error" : "internal error"}: ${withoutPasswords(messageOf(error))}\n`),
  );
  if (process.env.LOTSMITH_DEBUG) console.error(withoutPasswords(inspect(error)));
  return isExpected ? 2 : 1;
}

export function exitNow(code: number): never {
  // Node.js aborts if it cannot restore a terminal's settings as it exits, and a terminal that hung up has none.
  for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  process.exit(code);
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write("", () => setImmediate(resolve)));
}

async function unwritable(failure: Error): Promise<InputError> {
  const { causeOfWriteError } = await import("@lotsmith/formats");
  return new InputError(`cannot be written: ${causeOfWriteError(failure)}`, "standard output");
}

/** Exits once all output has left, whatever timers or workers remain. */
export async function exitWhenFlushed(code: number): Promise<never> {
  await flushed(process.stdout);
  if (outputFailure) code = reportError(await unwritable(outputFailure));
  await flushed(process.stderr);
  exitNow(code);
}
