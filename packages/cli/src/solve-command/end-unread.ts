import { stat } from "node:fs/promises";
import { type Plan, printable, type RunRecord } from "@lotsmith/core";
import { isJson, mayHoldPlan, writeNoPlan } from "./plan-saver.ts";

async function isPipe(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  return file !== undefined && !file.isFile() && !file.isDirectory();
}

/** Ends a run that was stopped, or ran out of time, before it had its problem. Only JSON can be written without one. */
export async function endUnread(
  inputs: string[],
  wasStopped: boolean,
  run: RunRecord,
  { out = [], json = false }: { out?: string[]; json?: boolean },
): Promise<void> {
  const cause = wasStopped ? "the run was stopped while reading" : "the time limit is too short to read";
  const note = `${cause} ${inputs.join(" and ")}`;
  const nothing = { objective: null, bound: null, costs: null, lots: [], deliveries: [] };
  const plan: Plan = { version: 1, status: "unknown", ...nothing, run, notes: [note] };
  for (const path of out.filter(isJson)) if (!(await mayHoldPlan(path))) await writeNoPlan(path, plan);
  const text = json ? JSON.stringify(plan, null, 2) : printable(`No plan: ${note}.`);
  await new Promise((done) => process.stdout.write(`${text}\n`, done));
  // An ordinary exit would wait for the thread that is blocked on the pipe.
  if ((await Promise.all(inputs.map(isPipe))).includes(true)) process.kill(process.pid, "SIGKILL");
}
