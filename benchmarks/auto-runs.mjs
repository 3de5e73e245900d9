// Runs of the default search for auto.mjs, and the figures that its tables draw from them.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { generated } from "./generated.mjs";
import { COMMAND, scratchFolder } from "./timed-runs.mjs";

export const SEEDS = [1, 2, 3];
let [data, plans] = [];

function quit(message) {
  console.error(message);
  process.exit(2);
}

/** Reads `[DATA] PART [PLANS]`, and gives the part. */
export function choosePart(parts) {
  const args = process.argv.slice(2);
  if (!Object.hasOwn(parts, args[0])) data = args.shift();
  const [part, folder = scratchFolder()] = args;
  if (!Object.hasOwn(parts, part))
    quit(`usage: node benchmarks/auto.mjs [DATA] ${Object.keys(parts).join("|")} [PLANS]`);
  plans = folder;
  mkdirSync(plans, { recursive: true });
  return parts[part];
}

/** A file or folder of the public data. */
export function inData(name) {
  if (!data) quit(`this part needs the public data, for ${name}: name the folder DATA before the part`);
  return existsSync(join(data, name)) ? join(data, name) : quit(`${data} has no ${name}`);
}

export const inPlans = (name) => join(plans, name);
export const invented = (name) => generated(name, plans);
export const plant = (name) => inData(`glsppl/${name}.txt`);
export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
export const above = ({ objective }, reference) => (100 * (objective - reference)) / Math.abs(reference);
export const signed = (value) => `${value >= 0.005 ? "+" : ""}${(Math.round(100 * value) / 100).toFixed(2)}%`;
export const versus = (plan, reference) =>
  typeof plan.objective === "number" ? signed(above(plan, reference)) : "no plan";
export const gap = ({ objective, bound }) => (100 * (objective - bound)) / Math.abs(objective);
export const firstPlanAt = (plan) => plan.progress.find(({ objective }) => objective !== null).seconds;

export function proof(plan) {
  if (typeof plan.objective !== "number") return "";
  if (plan.status === "optimal") return `optimal in ${plan.run.seconds.toFixed(1)} s`;
  return plan.bound === null ? "none" : `${gap(plan).toFixed(1)}%`;
}

/** The plan, with its file and its peak memory in MB, which GNU time measures. `limit` is seconds, or `{ work }`. */
export async function auto(file, limit, { seed = 1, threads = 2, more = [] } = {}) {
  const [kind, amount] = limit.work ? ["work", limit.work] : ["time", limit];
  const name = [basename(file), kind, amount, "seed", seed, "threads", threads, ...more.slice(-1)].join("-");
  const out = inPlans(`${name}.json`);
  const options = `--${kind}-limit ${amount} --seed ${seed} --threads ${threads} --quiet`.split(" ");
  const command = [process.execPath, COMMAND, "solve", file, ...options, ...more, "--out", out];
  const { stderr } = await promisify(execFile)("time", ["--format", "%M", ...command]);
  const megabytes = Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024);
  return { ...JSON.parse(readFileSync(out, "utf8")), out, megabytes };
}

export async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}
