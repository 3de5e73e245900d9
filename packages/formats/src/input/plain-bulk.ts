// The problem's own check is one unbroken stretch, and copies what it checks. Nearly all of a large problem is
// demand and changeovers, so those that are plainly right are passed here, in turns. Any doubt is left to that check.
import { type InputIssue, type Machine, type Problem, PROBLEM_LIMITS, problemIssues } from "@lotsmith/core";
import type { Pace } from "./pace.ts";

/** Shorter lists are not worth passing here. */
const LONG = 12;

const isRecord = (value: unknown): value is object => typeof value === "object" && value !== null;
const isAmount = (value: unknown): boolean =>
  typeof value === "number" && value >= 0 && value <= PROBLEM_LIMITS.magnitude;

function hasPlainTerms(pair: Record<string, unknown>, isDiscrete: boolean): boolean {
  for (const key in pair) {
    const isPlain =
      key === "time" || key === "cost"
        ? isAmount(pair[key])
        : key === "from" || key === "to" || (key === "forbidden" && typeof pair[key] === "boolean");
    if (!isPlain) return false;
  }
  return !isDiscrete || Number.isInteger(pair.time ?? 0);
}

/** Whether they are all between two of the machine's own products, each pair once, and leave none open. */
async function hasPlainChangeovers(problem: Problem, machine: Machine, pace: Pace): Promise<boolean> {
  const { products, changeovers } = machine;
  if (!Array.isArray(changeovers) || changeovers.length < LONG || !Array.isArray(products)) return false;
  const count = products.length;
  if (count ** 2 > PROBLEM_LIMITS.changeoverPairs || (machine.idle ?? problem.idle) === "reset") return false;
  if (machine.defaultChangeover === undefined && changeovers.length < count * (count - 1)) return false;
  const indexOf = new Map<unknown, number>(products.map((route, r) => [route?.product, r]));
  const isListed = new Uint8Array(count ** 2);
  for (const pair of changeovers) {
    if (!isRecord(pair) || !hasPlainTerms(pair as never, problem.timeModel === "discrete")) return false;
    const [from, to] = [indexOf.get(pair.from), indexOf.get(pair.to)];
    if (from === undefined || to === undefined || from === to || isListed[from * count + to]++) return false;
    if (pace.isDue()) await pace.turn();
  }
  return true;
}

/** The same issues as `problemIssues` finds. */
export async function pacedProblemIssues(document: unknown, pace: Pace): Promise<InputIssue[]> {
  const problem = document as Problem;
  if (!isRecord(problem) || !Array.isArray(problem.products) || !Array.isArray(problem.machines))
    return problemIssues(document);
  const count = Array.isArray(problem.periods) ? problem.periods.length : problem.periods;
  const [products, machines] = [[...problem.products], [...problem.machines]];
  await pace.each(products.entries(), ([p, product]) => {
    const demand = product?.demand;
    if (Array.isArray(demand) && demand.length === count && count >= LONG && demand.every(isAmount))
      products[p] = { ...product, demand: 0 };
  });
  for (const [m, machine] of machines.entries())
    if (isRecord(machine) && (await hasPlainChangeovers(problem, machine, pace)))
      machines[m] = { ...machine, changeovers: [] };
  await pace.turn();
  return problemIssues({ ...problem, products, machines });
}
