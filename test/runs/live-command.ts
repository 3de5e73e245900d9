import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { checkPlan, type Plan, type Problem } from "@lotsmith/core";
import { expect, onTestFinished, vi } from "vitest";
import { COMMAND } from "../support/command.ts";

export const FAULTY_BACKEND = fileURLToPath(new URL("faulty-backend.js", import.meta.url));
/** Longer than a test may take, so a run that ends did not end by its limit. */
export const ENDLESS = ["--time-limit", "1000", "--threads", "1"];
export const STACK_TRACE = /\n\s+at /;

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 25 });

/** Starts the built command, for a test that acts while it runs. */
export function startCommand(args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [COMMAND, ...args], { env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (data) => (output.stdout += data));
  child.stderr.on("data", (data) => (output.stderr += data));
  return {
    child,
    says: (text: string | RegExp) => eventually(() => expect(output.stderr).toMatch(text)),
    ended: new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
      child.on("close", (code) => resolve({ code, ...output })),
    ),
  };
}

export function validPlanIn(path: string, problem: Problem): Plan {
  const plan = JSON.parse(readFileSync(path, "utf8")) as Plan;
  expect(plan.objective).toBeTypeOf("number");
  expect(checkPlan(problem, plan).faults).toEqual([]);
  return plan;
}
