import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plan, Problem } from "@lotsmith/core";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "packages/cli/bin/lotsmith.js");
export const EXAMPLE = join(ROOT, "examples/tissue-plant.yaml");

/** A command that outlived its failed test would slow all the others. */
const LONGEST_RUN_MS = 120_000;

/** Runs the built command. */
export function lotsmith(args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
    const settings = {
      cwd: options.cwd,
      env: { ...process.env, ...options.env },
      maxBuffer: 2 ** 28,
      timeout: LONGEST_RUN_MS,
    };
    const child = execFile(process.execPath, [COMMAND, ...args], settings, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
  });
}

/** A folder that is removed when the current test ends. `write` takes text, bytes, or a value to save as JSON. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "lotsmith-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: unknown) => {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(path(name), isRaw ? content : JSON.stringify(content));
    return path(name);
  };
  return { folder, path, write };
}

/** The built default search under a work limit, which is several times faster than that from source. */
export async function solveBuilt(problem: Problem, work: number): Promise<{ plan: Plan; warnings: string }> {
  const file = scratchFolder().write("problem.json", problem);
  const options = ["--work-limit", `${work}`, "--threads", "2", "--json", "--quiet"];
  const { stdout, stderr } = await lotsmith(["solve", file, ...options]);
  return { plan: JSON.parse(stdout), warnings: stderr };
}
