import {
  counted,
  formatNumber,
  freezePeriods,
  parseProblem,
  periodIds,
  type PlanFile,
  printable,
  type Problem,
  remainderOf,
  rollForward,
  sum,
  valueAt,
} from "@lotsmith/core";
import { writeProblem } from "@lotsmith/formats";
import { openProblem, openSchedule, refuseOverwriting, warn } from "./files.ts";

export interface ReplanPaths {
  problem: string;
  plan: string;
  out: string;
}

async function openInputs({ problem, plan, out }: ReplanPaths): Promise<[Problem, PlanFile]> {
  await refuseOverwriting([problem, plan], [out]);
  const opened = await openProblem(problem);
  return [opened, await openSchedule(plan, opened)];
}

/** An earlier output may hold a planner's edits, so it is kept. */
async function save(path: string, problem: Problem): Promise<void> {
  const replaced = await writeProblem(path, parseProblem(problem, path), { existing: "back-up" });
  for (const file of replaced) console.log(printable(`Kept the earlier ${file} as ${file}.bak`));
}

/** What the periods taken off hand on, besides stock and setups. */
function workUnderWay(earlier: Problem, problem: Problem, count: number): string[] {
  const periods = [...periodIds(earlier).keys()].slice(count);
  const inTransit = problem.products.flatMap(({ receipts }, p) =>
    periods.map((t) => valueAt(receipts, t - count) - valueAt(earlier.products[p].receipts, t)),
  );
  const lines = problem.machines.flatMap(({ id, initialProduct, initialRun, initialChangeover }) => {
    if (initialChangeover)
      return `${id} is ${formatNumber(initialChangeover.done)} into a changeover to ${initialChangeover.to}.`;
    return initialRun === undefined
      ? []
      : `${id} has made ${formatNumber(initialRun)} of a run of ${initialProduct}, and must go on to its minimum.`;
  });
  return sum(inTransit) > 0
    ? [`${formatNumber(sum(inTransit))} in transit are now receipts.`, ...lines]
    : lines;
}

/** Writes the problem that is left after `count` periods of the plan have run. */
export async function roll(paths: ReplanPaths, count: number, keepHorizon = false): Promise<void> {
  const [earlier, plan] = await openInputs(paths);
  const { problem, settledCost, faults } = rollForward(earlier, plan, count, { keepHorizon });
  for (const { message } of faults) warn(`a period taken off broke a rule. ${message}`);
  await save(paths.out, problem);
  const periods = periodIds(problem);
  const total = (field: "initialStock" | "initialBacklog"): string =>
    formatNumber(sum(problem.products.map((product) => product[field] ?? 0)));
  const lines = [
    `Wrote ${paths.out}: periods ${periods[0]} to ${periods.at(-1)}`,
    `It starts with ${total("initialStock")} in stock and a backlog of ${total("initialBacklog")}.`,
    ...workUnderWay(earlier, problem, count),
    `The ${counted(count, "period")} taken off made up ${formatNumber(settledCost)} of the objective.`,
  ];
  if (keepHorizon) {
    const listed = problem.products.filter(({ demand }) => Array.isArray(demand)).length;
    lines.push(
      `Added ${counted(count, "period")} from ${periods.at(-count)}, with the last period's limits.`,
    );
    if (listed > 0)
      lines.push(`Demand there is 0 for ${counted(listed, "product")}: fill it in before you solve.`);
    if (problem.products.some(({ receipts }) => Array.isArray(receipts)))
      lines.push("Lists of receipts gain only what is in transit.");
  }
  console.log(printable(lines.join("\n")));
}

/** Writes the problem with `count` periods frozen. Returns false, and writes nothing, if they break a rule. */
export async function freeze(paths: ReplanPaths, count: number): Promise<boolean> {
  const problem = freezePeriods(...(await openInputs(paths)), count);
  const { faults } = remainderOf(problem);
  if (faults.length > 0) {
    console.error(printable([...faults, "No plan could keep them, so nothing was written."].join("\n")));
    return false;
  }
  await save(paths.out, problem);
  const { through, lots } = problem.frozen!;
  console.log(
    printable(`Wrote ${paths.out}: frozen through period ${through}, with ${counted(lots.length, "lot")}`),
  );
  return true;
}
