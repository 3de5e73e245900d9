import {
  COST_KINDS,
  type Costs,
  counted,
  countMovedLots,
  formatNumber,
  type PlanFile,
  type Problem,
} from "@lotsmith/core";
import { costLabel, resultOf, type Review, reviewPlan, verdictOf } from "../review/review.ts";
import { mayLoseSales } from "../review/service.ts";
import { columns, firstOf, section, terminalText } from "./text-layout.ts";

const MOST_CHANGES_SHOWN = 60;

interface Side {
  valid: boolean;
  objective: number;
  costs: Costs;
}

/** How plan B differs from plan A. */
export interface Comparison {
  a: Side;
  b: Side;
  /** How many places, each a machine, a period and a product, gain or lose their lots. */
  moved: number;
  /** Where the amount made differs; null where a plan has no such lot. */
  lots: { machine: string; period: string; product: string; a: number | null; b: number | null }[];
  /** Where the products that both plans make run in another order. */
  sequences: { machine: string; period: string; a: string[]; b: string[] }[];
  /** Where the period of delivery differs; null is declined. */
  orders: { order: string; a: string | null; b: string | null }[];
  /** Where the demand given up differs. Present where sales may be lost. */
  lostSales?: { product: string; period: string; a: number; b: number }[];
}

type Cell = Review["lots"];

function amountOf(cell: Cell, product: string): number | null {
  const lots = cell.filter((lot) => lot.product === product);
  return lots.length > 0 ? lots.reduce((total, lot) => total + lot.quantity, 0) : null;
}

function differ(a: number | null, b: number | null): boolean {
  return a === null || b === null ? a !== b : Math.abs(a - b) > 1e-6 * Math.max(1, Math.abs(a));
}

function compareCell(comparison: Comparison, machine: string, period: string, cells: [Cell, Cell]): void {
  const [first, second] = cells.map((cell) => cell.map((lot) => lot.product));
  for (const product of new Set([...first, ...second])) {
    const [a, b] = cells.map((cell) => amountOf(cell, product));
    if (differ(a, b)) comparison.lots.push({ machine, period, product, a, b });
  }
  const shared = (own: string[], other: string[]): string =>
    JSON.stringify(own.filter((id) => other.includes(id)));
  if (shared(first, second) === shared(second, first)) return;
  comparison.sequences.push({ machine, period, a: first, b: second });
}

function compareLostSales(...sides: [Review, Review]): Comparison["lostSales"] {
  const changes = new Map<string, NonNullable<Comparison["lostSales"]>[number]>();
  sides.forEach(({ lostSales }, side) => {
    for (const { product, period, quantity } of lostSales) {
      const place = JSON.stringify([product, period]);
      changes.set(place, {
        product,
        period,
        a: 0,
        b: 0,
        ...changes.get(place),
        [side ? "b" : "a"]: quantity,
      });
    }
  });
  return [...changes.values()].filter(({ a, b }) => differ(a, b));
}

function compareReviews(a: Review, b: Review): Comparison {
  const side = ({ faults, objective, costs }: Review): Side => ({
    valid: faults.length === 0,
    objective,
    costs,
  });
  const orders = a.orders
    .map(({ order, deliveredIn }, o) => ({
      order: order.id,
      a: deliveredIn ?? null,
      b: b.orders[o].deliveredIn ?? null,
    }))
    .filter((change) => change.a !== change.b);
  const comparison: Comparison = {
    a: side(a),
    b: side(b),
    moved: countMovedLots(a, b),
    lots: [],
    sequences: [],
    orders,
    ...(mayLoseSales(a.problem) && { lostSales: compareLostSales(a, b) }),
  };
  a.problem.machines.forEach(({ id }, m) =>
    a.periods.forEach((period, t) => compareCell(comparison, id, period, [a.grid[m][t], b.grid[m][t]])),
  );
  return comparison;
}

/** Prices two plans under one problem, and finds what changed between them. */
export function comparePlans(problem: Problem, a: PlanFile, b: PlanFile): Comparison {
  return compareReviews(reviewPlan(problem, a), reviewPlan(problem, b));
}

function costLines(a: Review, b: Review): string[] {
  const row = (label: string, before: number, after: number): string[] => {
    const change = formatNumber(after - before);
    return [
      label,
      formatNumber(before),
      formatNumber(after),
      after > before && change !== "0" ? `+${change}` : change,
    ];
  };
  const kinds = [...COST_KINDS, "revenue" as const].filter((kind) => a.costs[kind] || b.costs[kind]);
  return columns([
    ["", "A", "B", "Change"],
    ...kinds.map((kind) => row(costLabel(kind), a.costs[kind], b.costs[kind])),
    row(...resultOf(a), resultOf(b)[1]),
  ]);
}

function changeSections({ moved, lots, sequences, orders, lostSales = [] }: Comparison): string[] {
  if (lots.length + sequences.length + orders.length + lostSales.length === 0)
    return ["", "The plans make the same lots and deliveries."];
  const amount = (units: number | null): string => (units === null ? "none" : formatNumber(units));
  const list = (noun: string, lines: string[]): string[] =>
    section(`${counted(lines.length, noun)} changed`, firstOf(lines, MOST_CHANGES_SHOWN));
  return [
    "",
    `${counted(moved, "lot")} moved, counting each machine, period and product that gains or loses its lots.`,
    ...list(
      "lot",
      lots.map(
        (lot) => `  ${lot.machine}, ${lot.period}, ${lot.product}: ${amount(lot.a)} → ${amount(lot.b)}`,
      ),
    ),
    ...list(
      "running order",
      sequences.map(
        ({ machine, period, a, b }) => `  ${machine}, ${period}: ${a.join(", ")} → ${b.join(", ")}`,
      ),
    ),
    ...list(
      "order",
      orders.map(({ order, a, b }) => `  ${order}: ${a ?? "declined"} → ${b ?? "declined"}`),
    ),
    ...list(
      "lost sale",
      lostSales.map(
        ({ product, period, a, b }) => `  ${product}, ${period}: ${formatNumber(a)} → ${formatNumber(b)}`,
      ),
    ),
  ];
}

/** The comparison for a person at a terminal. */
export function summarizeComparison(problem: Problem, plans: { name: string; plan: PlanFile }[]): string {
  const [a, b] = plans.map(({ plan }) => reviewPlan(problem, plan));
  const title = (letter: string, name: string, review: Review): string[] => [
    `${letter}: ${name}. ${verdictOf(review)}`,
    ...firstOf(
      review.faults.map(({ message }) => `  ${message}`),
      4,
    ),
  ];
  return terminalText([
    ...title("A", plans[0].name, a),
    ...title("B", plans[1].name, b),
    ...section("Costs", costLines(a, b)),
    ...changeSections(compareReviews(a, b)),
  ]);
}
