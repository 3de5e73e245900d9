import { getHeapStatistics } from "node:v8";
import { formatNumber, InputError, type Machine, periodIds, type Problem, sum } from "@lotsmith/core";

export { announcesFullHeap, heapFlags, isRefusedAllocation, OutOfMemory } from "@lotsmith/heuristics";

/** Building the flow model takes more than this for each changeover that it allows in each period. */
const LEAST_BYTES_A_CHANGEOVER = 400;
/** Generous, since a wrong guess this way only costs starting a process. */
const MOST_BYTES = { entry: 2000, pair: 400, pairInModel: 2000, pairInSlot: 200 };

const pairsOf = ({ products }: Machine): number => products.length ** 2;

function heapLimit(): number {
  return getHeapStatistics().heap_size_limit;
}

function bytesOfPlant(problem: Problem): number {
  const { machines, products, orders = [] } = problem;
  const lines = sum(orders.map((order) => order.lines.length));
  const routes = sum(machines.map((machine) => machine.products.length));
  const entries = periodIds(problem).length * (products.length + machines.length + routes + lines);
  return entries * MOST_BYTES.entry + sum(machines.map(pairsOf)) * MOST_BYTES.pair;
}

/** How many searches of this size one thread can coordinate at once. */
export function runsThatFit(problem: Problem): number {
  return Math.max(1, Math.floor(heapLimit() / bytesOfPlant(problem)));
}

/**
 * Whether a thread might fill its heap with this problem. Node.js can end such a thread gently only if its last
 * allocation was small; otherwise it aborts the process.
 */
export function mayFillHeap(problem: Problem, buildsWholeModel: boolean): boolean {
  const periods = periodIds(problem).length;
  // Some of the papers' models repeat every changeover in each of a period's slots.
  const inModel = (machine: Machine): number => {
    const slots = machine.maxLotsPerPeriod ?? machine.products.length;
    return periods * pairsOf(machine) * (MOST_BYTES.pairInModel + slots * MOST_BYTES.pairInSlot);
  };
  return bytesOfPlant(problem) + (buildsWholeModel ? sum(problem.machines.map(inModel)) : 0) > heapLimit();
}

function allowedChangeovers({ products, changeovers = [], defaultChangeover }: Machine): number {
  const forbidden = changeovers.filter((rule) => rule.forbidden).length;
  if (defaultChangeover === "forbidden") return changeovers.length - forbidden;
  return products.length * (products.length - 1) - forbidden;
}

/** Throws an `InputError` if the flow model is asked for and cannot fit, rather than fill the heap to find out. */
export function refuseOversizeModel(problem: Problem, formulation = "flow"): void {
  if (formulation !== "flow" || problem.timeModel === "discrete" || problem.frozen) return;
  const changeovers = periodIds(problem).length * sum(problem.machines.map(allowedChangeovers));
  const [needed, limit] = [changeovers * LEAST_BYTES_A_CHANGEOVER, heapLimit()];
  if (needed <= limit) return;
  const megabytes = (bytes: number): string => `${formatNumber(Math.round(bytes / 2 ** 20))} MB`;
  throw new InputError(
    `too large for one model: its ${formatNumber(changeovers)} changeovers need over ${megabytes(needed)} of memory, ` +
      `and the heap has ${megabytes(limit)}. The default search needs no such model`,
  );
}
