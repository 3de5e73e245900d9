import type { AllCosts, PlannedLot } from "../plan/plan.ts";
import type { LostSale } from "../problem/problem.ts";

export type Rule =
  | "unknown-name"
  | "route"
  | "route-dates"
  | "quantity"
  | "batch"
  | "minimum-lot"
  | "largest-lot"
  | "forbidden-changeover"
  | "changeover-time"
  | "lots-per-period"
  | "must-start"
  | "capacity"
  | "late"
  | "lost-sale"
  | "largest-stock"
  | "warehouse"
  | "resource"
  | "order"
  | "pinned"
  | "frozen"
  | "stated-figure";

export interface Fault {
  rule: Rule;
  message: string;
}

export interface AssessedLot extends PlannedLot {
  /** The whole changeover before it, with any part in earlier periods. In discrete time, `time` is in whole periods. */
  changeover?: { from: string | null; time: number; cost: number };
}

/** With `idle: reset`, a changeover to the idle state. */
export interface Stop {
  machine: string;
  from: string;
  /** The index of the period after the last lot; negative if that was before the first period. */
  period: number;
  time: number;
  cost: number;
}

/** How one machine spends one period. In discrete time a period has a capacity of 1. */
export interface Load {
  capacity: number;
  production: number;
  setup: number;
  changeover: number;
  overtime: number;
}

/** What the checker finds. Tables are in the problem's own order. */
export interface Assessment {
  /** Empty for a valid plan. */
  faults: Fault[];
  objective: number;
  costs: AllCosts;
  /** By machine, then in running order. */
  lots: AssessedLot[];
  stops: Stop[];
  /** `[machine][period]`. */
  load: Load[][];
  /** `[product][period]`, at the period's end. Negative is backlog. */
  netStock: number[][];
  /** Units in the warehouse at the end of each period. */
  stored: number[];
  /** As stated, or as worked out. */
  lostSales: LostSale[];
  /** `[resource][period]`: the time taken of it. */
  resourceLoad: number[][];
}

/** Before any rule is applied. */
export function emptyAssessment(): Assessment {
  const costs = {
    holding: 0,
    backlog: 0,
    lostSales: 0,
    production: 0,
    setup: 0,
    changeover: 0,
    overtime: 0,
    shortfall: 0,
    revenue: 0,
  };
  return {
    faults: [],
    objective: 0,
    costs,
    lots: [],
    stops: [],
    load: [],
    netStock: [],
    stored: [],
    lostSales: [],
    resourceLoad: [],
  };
}

export const TOLERANCE = 1e-6;

export function exceeds(value: number, limit: number): boolean {
  return value > limit + TOLERANCE * Math.max(1, Math.abs(limit));
}

export function differs(a: number, b: number): boolean {
  return exceeds(a, b) || exceeds(b, a);
}

/** Enough digits to show a breach of the tolerance. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(8)));
}
