// Runs the built command for the tables in the docs.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const COMMAND = fileURLToPath(new URL("../packages/cli/bin/lotsmith.js", import.meta.url));
const SIDE_BY_SIDE = 2;

/** Reads `DATA [SECONDS]`. `file` finds a problem in that folder or in its json/. */
export function readArguments(defaultSeconds) {
  const [folder, limit = defaultSeconds] = process.argv.slice(2);
  if (!folder || !(Number(limit) > 0)) quit(`usage: node ${process.argv[1]} DATA [SECONDS]`);
  const file = (name) =>
    [join(folder, "json", `${name}.json`), join(folder, `${name}.json`)].find(existsSync) ??
    quit(`${folder} has no ${name}.json`);
  return { file, seconds: Number(limit) };
}

function quit(message) {
  console.error(message);
  process.exit(2);
}

/** A folder that is removed when the script ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "lotsmith-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const lotsmith = (args) => promisify(execFile)(process.execPath, [COMMAND, ...args]);

/** A run that ends without a plan, or fails, must not cost the others their table. */
function planOfFailed({ stdout, stderr, message }) {
  if (stdout) return JSON.parse(stdout);
  console.error(stderr || message);
  return { failed: true };
}

/** The plan of each `{ file, method }`, on one thread each. A method comes with its options. */
export async function solveAll(runs, seconds) {
  const plans = [];
  const queue = runs.entries();
  const takeRuns = async () => {
    for (const [index, { file, method }] of queue) {
      const options = `--method ${method} --time-limit ${seconds} --threads 1 --json`.split(" ");
      plans[index] = await lotsmith(["solve", file, ...options]).then(
        ({ stdout }) => JSON.parse(stdout),
        planOfFailed,
      );
    }
  };
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, takeRuns));
  return plans;
}

export const figure = (value) => value?.toLocaleString("en", { maximumFractionDigits: 2 }) ?? "no plan";

export const costOf = (plan) => (plan.failed ? "failed" : figure(plan.objective));

export function markdownTable(header, rows) {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
}

export function printTable(header, rows, plans, seconds) {
  const { run } = plans.find(({ failed }) => !failed) ?? quit("every run failed");
  markdownTable(header, rows);
  const setting = `${seconds} s and one thread each, ${SIDE_BY_SIDE} at a time`;
  console.log(
    `\nSingle runs with seed ${run.seed}, ${setting}; ${run.backend} HiGHS; ${cpus()[0].model.trim()}.`,
  );
}
