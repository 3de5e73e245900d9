import { type AssessedLot, counted, formatNumber, type PlanFile, type Problem, sum } from "@lotsmith/core";
import {
  boundOf,
  costsPaid,
  describeRun,
  formatLoad,
  fullMachines,
  lossNote,
  named,
  periodSpans,
  resultOf,
  type Review,
  reviewPlan,
  verdictOf,
} from "../review/review.ts";
import { columns, fill, firstOf, section, terminalText } from "./text-layout.ts";

/** Up to this many machine-periods, each has a line of its own. */
const MOST_CELLS_LISTED = 48;
const MOST_MACHINES = 30;
const MOST_LATE = 10;
const MOST_FAULTS = 100;

function headline(review: Review): string[] {
  const [label, amount] = resultOf(review);
  const proof = boundOf(review);
  const result = `${label} ${formatNumber(amount)}`;
  const objective = review.orders.length > 0 ? ` (objective ${formatNumber(review.objective)})` : "";
  const bound = proof ? `, bound ${formatNumber(proof.bound)}, gap ${proof.gap}` : "";
  const run = describeRun(review.plan);
  return [
    ...(review.problem.name ? [review.problem.name] : []),
    review.hasPlan ? `${verdictOf(review)}. ${result}${objective}${bound}` : verdictOf(review),
    ...(run ? [`Run: ${run}`] : []),
  ];
}

function costLines(review: Review): string[] {
  const rows = [...costsPaid(review), resultOf(review)];
  const note = lossNote(review);
  return [
    ...columns(rows.map(([label, amount]) => [label, formatNumber(amount)])),
    ...(note ? [`  ${note}`] : []),
  ];
}

const describeLot = ({ product, quantity }: { product: string; quantity: number }): string =>
  `${product} (${formatNumber(quantity >= 100 ? Number(quantity.toFixed(1)) : quantity)})`;

/** Lots of one product that follow each other, as one. */
function runsOf(lots: AssessedLot[]): { product: string; quantity: number }[] {
  const runs: { product: string; quantity: number }[] = [];
  for (const { product, quantity } of lots) {
    if (runs.at(-1)?.product === product) runs.at(-1)!.quantity += quantity;
    else runs.push({ product, quantity });
  }
  return runs;
}

function machineLines(review: Review, m: number, width: number): string[] {
  const { problem, periods, grid, load, discrete } = review;
  const lots = grid[m].flat();
  const overtime = sum(load[m].map((cell) => cell.overtime));
  const facts = [
    `load ${formatLoad(load[m])}`,
    counted(lots.length, "lot"),
    counted(lots.filter((lot) => lot.changeover).length, "changeover"),
    ...(overtime > 0 ? [`overtime ${formatNumber(overtime)}`] : []),
  ];
  const title = `  ${named("Machine", problem.machines[m].id)}: ${facts.join(", ")}`;
  if (lots.length === 0) return [title];
  if (discrete || grid.length * periods.length > MOST_CELLS_LISTED) {
    const mostLines = Math.ceil(20 / grid.length);
    return [title, ...fill("    ", runsOf(lots).map(describeLot), " → ", width, mostLines)];
  }
  const leads = columns(
    periods.map((period, t) => [period, formatLoad([load[m][t]]).padStart(4)]),
    "    ",
  );
  const sequences = grid[m].map((cell) => (cell.length > 0 ? cell.map(describeLot) : ["idle"]));
  return [title, ...leads.flatMap((lead, t) => fill(`${lead}  `, sequences[t], " → ", width, 4))];
}

function lateLines(review: Review): string[] {
  return review.late.map((late) => {
    const when = periodSpans(review.periods, late.periods, 3);
    const unmet = late.unmet > 0 ? `, ${formatNumber(late.unmet)} never made` : "";
    return `  ${named("Product", late.product)}: up to ${formatNumber(late.peak)} late in ${when}${unmet}; ${fullMachines(review, late, 2)}`;
  });
}

function orderSection({ orders }: Review, width: number): string[] {
  if (orders.length === 0) return [];
  const declined = orders.filter(({ deliveredIn }) => deliveredIn === undefined).map(({ order }) => order.id);
  const title = `Orders: ${orders.length - declined.length} of ${orders.length} delivered`;
  return ["", title, ...(declined.length > 0 ? fill("  Declined: ", declined, ", ", width, 3) : [])];
}

function planSections(review: Review, width: number): string[] {
  const machines = review.grid.slice(0, MOST_MACHINES).flatMap((_, m) => machineLines(review, m, width));
  if (review.grid.length > MOST_MACHINES) machines.push(`  … and ${review.grid.length - MOST_MACHINES} more`);
  return [
    ...section(
      "Broken rules",
      firstOf(
        review.faults.map(({ message }) => `  ${message}`),
        MOST_FAULTS,
      ),
    ),
    ...section("Costs", costLines(review)),
    ...section("Machines", machines),
    ...(review.late.length > 0
      ? section("Late demand", firstOf(lateLines(review), MOST_LATE))
      : ["", "Nothing is late."]),
    ...orderSection(review, width),
  ];
}

/** The result for a person at a terminal. */
export function summarizePlan(problem: Problem, plan: PlanFile, options: { width?: number } = {}): string {
  const width = Math.max(60, options.width || 100);
  const review = reviewPlan(problem, plan);
  const isUnexplained = !review.hasPlan && plan.status === "unknown" && !plan.notes?.length;
  return terminalText([
    ...headline(review),
    ...(review.hasPlan ? planSections(review, width) : []),
    ...section(
      review.hasPlan ? "Notes" : "Why",
      (plan.notes ?? []).map((note) => `  ${note}`),
    ),
    ...(isUnexplained
      ? ["", "A plan may still exist: allow more time, or give products a backlog cost."]
      : []),
  ]);
}
