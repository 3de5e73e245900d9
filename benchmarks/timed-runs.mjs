// Runs the built command for the tables in the docs.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";

export const COMMAND = fileURLToPath(new URL("../packages/cli/bin/lotsmith.js", import.meta.url));
const SIDE_BY_SIDE = 2;

/** A script's words, and the folder after `--plans`. `usage` says what the words are. */
export function readArguments(usage) {
  const refuse = () => quit(`usage: node ${process.argv[1]} ${usage} [--plans FOLDER]`);
  try {
    const options = { plans: { type: "string" } };
    const { positionals, values } = parseArgs({ options, allowPositionals: true });
    return { words: positionals, keptIn: values.plans, refuse };
  } catch {
    return refuse();
  }
}

/** A public problem, in the folder `data` or in the one for its set. */
export const publicFile = (data, set, name) =>
  [join(data, set, name), join(data, name)].find(existsSync) ?? quit(`${data} has no ${name}`);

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

function solveOne({ file, method, backend }, seconds) {
  const options = `--method ${method} --time-limit ${seconds} --threads 1 --json`.split(" ");
  if (backend) options.push("--backend", backend);
  return lotsmith(["solve", file, ...options]).then(({ stdout }) => JSON.parse(stdout), planOfFailed);
}

/** A table takes up to an hour, so one that was cut short goes on from the plans that it had. */
async function solveOrRecall(run, seconds, folder) {
  const name = [basename(run.file), run.method, basename(run.backend ?? ""), seconds]
    .join(" ")
    .replace(/[^a-z\d]+/gi, "-");
  const path = join(folder, `${name}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const plan = await solveOne(run, seconds);
  if (!plan.failed) writeFileSync(path, JSON.stringify(plan));
  return plan;
}

/** The plan of each `{ file, method, backend? }`, on one thread each. A method comes with its options. */
export async function solveAll(runs, seconds, keptIn = scratchFolder()) {
  mkdirSync(keptIn, { recursive: true });
  const plans = [];
  const queue = runs.entries();
  const takeRuns = async () => {
    for (const [index, run] of queue) plans[index] = await solveOrRecall(run, seconds, keptIn);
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
