import { type AssessedLot, counted, formatNumber, type PlanFile, type Problem, sum } from "@lotsmith/core";
import { activitiesOf } from "../review/activities.ts";
import { describeHorizon, localText } from "../review/dates.ts";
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
import { lostSection, materialSection, resourceSection } from "./whole-plant-summary.ts";

/** Up to this many machine-periods, each has a line of its own. */
const MOST_CELLS_LISTED = 48;
const MOST_MACHINES = 30;
const MOST_LATE = 10;
const MOST_FAULTS = 100;

const MOST_NOTES_SHOWN = 30;

function headline(review: Review): string[] {
  const [label, amount] = resultOf(review);
  const proof = boundOf(review);
  const result = `${label} ${formatNumber(amount)}`;
  const bound =
    proof && review.plan.status !== "optimal" ? `; no plan ${proof.limit} (gap ${proof.gap})` : "";
  const horizon = describeHorizon(review);
  const run = describeRun(review.plan);
  return [
    ...(review.problem.name ? [review.problem.name] : []),
    review.hasPlan ? `${verdictOf(review)}. ${result}${bound}.` : verdictOf(review),
    ...(horizon ? [`Dates: ${horizon}`] : []),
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
  const { timeline } = review;
  const timeOf = (lot: AssessedLot, end: 0 | 1): string => {
    const stretches = timeline!.stretches(m, periods.indexOf(lot.period), lot.start, lot.end);
    return localText(timeline!, stretches.at(-end)![end]);
  };
  if (discrete || grid.length * periods.length > MOST_CELLS_LISTED) {
    const mostLines = Math.ceil(20 / grid.length);
    const dates = timeline ? [`    ${timeOf(lots[0], 0)} to ${timeOf(lots.at(-1)!, 1)}`] : [];
    return [title, ...dates, ...fill("    ", runsOf(lots).map(describeLot), " → ", width, mostLines)];
  }
  const leads = columns(
    periods.map((period, t) => [period, formatLoad([load[m][t]]).padStart(4)]),
    "    ",
  );
  const sequences = grid[m].map((cell) => {
    if (!timeline || cell.length === 0) return cell.map(describeLot);
    return [...cell.map((lot) => `${timeOf(lot, 0)} ${describeLot(lot)}`), `ends ${timeOf(cell.at(-1)!, 1)}`];
  });
  for (const { kind, period, product, start, end } of activitiesOf(review, m)) {
    const isAhead = kind === "Changeover" && end > (grid[m][period].at(-1)?.end ?? 0);
    if (isAhead) sequences[period].push(`changing over to ${product} for ${formatNumber(end - start)}`);
  }
  return [
    title,
    ...leads.flatMap((lead, t) =>
      fill(`${lead}  `, sequences[t].length > 0 ? sequences[t] : ["idle"], " → ", width, 4),
    ),
  ];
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
    ...resourceSection(review),
    ...(review.late.length > 0
      ? section("Late demand", firstOf(lateLines(review), MOST_LATE))
      : ["", "Nothing is late."]),
    ...lostSection(review),
    ...materialSection(review),
    ...orderSection(review, width),
  ];
}

/** The result for a person at a terminal. */
export function summarizePlan(problem: Problem, plan: PlanFile, options: { width?: number } = {}): string {
  const width = Math.max(60, options.width || 100);
  const review = reviewPlan(problem, plan);
  const mayBeLate = problem.products.every(
    ({ backlogCost, lostSaleCost }) => (backlogCost ?? lostSaleCost) !== undefined,
  );
  const isUnexplained = !review.hasPlan && plan.status === "unknown" && !review.plan.notes?.length;
  return terminalText([
    ...headline(review),
    ...(review.hasPlan ? planSections(review, width) : []),
    ...section(
      review.hasPlan || review.lostClaims ? "Notes" : "Why",
      firstOf(
        (review.plan.notes ?? []).map((note) => `  ${note}`),
        MOST_NOTES_SHOWN,
      ),
    ),
    ...(isUnexplained
      ? [
          "",
          `A plan may still exist: allow more time${mayBeLate ? "" : ", or give products a backlog cost"}.`,
        ]
      : []),
  ]);
}
