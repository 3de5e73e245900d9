// Runs of the default search for auto.mjs, and the figures that its tables draw from them.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { COMMAND, scratchFolder } from "./timed-runs.mjs";

export const SEEDS = [1, 2, 3];
export const [data, part, plans = scratchFolder()] = process.argv.slice(2);

export const plant = (name) => join(data, "glsppl", `${name}.txt`);
export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
export const above = ({ objective }, reference) => (100 * (objective - reference)) / Math.abs(reference);
export const signed = (value) => `${value >= 0.005 ? "+" : ""}${(Math.round(100 * value) / 100).toFixed(2)}%`;
export const versus = (plan, reference) =>
  typeof plan.objective === "number" ? signed(above(plan, reference)) : "no plan";
export const gap = ({ objective, bound }) => (100 * (objective - bound)) / Math.abs(objective);
export const firstPlanAt = (plan) => plan.progress.find(({ objective }) => objective !== null).seconds;

export function proof(plan) {
  if (plan.status === "optimal") return `optimal in ${plan.run.seconds.toFixed(1)} s`;
  return plan.bound === null ? "none" : `${gap(plan).toFixed(1)}%`;
}

/** The plan, with its file and its peak memory in MB, which GNU time measures. `limit` is seconds, or `{ work }`. */
export async function auto(file, limit, { seed = 1, threads = 2, more = [] } = {}) {
  const [kind, amount] = limit.work ? ["work", limit.work] : ["time", limit];
  const name = [basename(file), kind, amount, "seed", seed, "threads", threads, ...more.slice(-1)].join("-");
  const out = join(plans, `${name}.json`);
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
