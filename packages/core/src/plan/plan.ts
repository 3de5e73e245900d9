import type { Delivery, LostSale, Lot } from "../problem/problem.ts";

/** All that a plan decides. Everything else about it follows from these and the problem. */
export interface Decisions {
  /** In running order for each machine and period. */
  lots: Lot[];
  deliveries?: Delivery[];
  /** Absent: as little as the lots allow, as late as can be. */
  lostSales?: LostSale[];
}

export const COST_KINDS = [
  "holding",
  "backlog",
  "lostSales",
  "production",
  "setup",
  "changeover",
  "overtime",
  "shortfall",
] as const;
export type CostKind = (typeof COST_KINDS)[number];

/** The objective is the sum of the costs, less `revenue`. */
export type AllCosts = Record<CostKind | "revenue", number>;

/** As a plan states them. One that was saved before sales could be lost has no such cost. */
export type Costs = Omit<AllCosts, "lostSales"> & { lostSales?: number };

export interface PlannedLot extends Lot {
  /** Time from the start of its period, after its changeover. In discrete time a lot runs from 0 to 1. */
  start: number;
  end: number;
  /** With a calendar: ISO 8601 with the offset. Work pauses outside shifts. */
  startsAt?: string;
  endsAt?: string;
}

/** `infeasible` is proved; `unknown` means that no plan was found in time. */
export type PlanStatus = "optimal" | "feasible" | "infeasible" | "unknown";

export interface RunRecord {
  method: string;
  backend: string;
  threads: number;
  seed: number;
  seconds: number;
  /** How many moves the default search judged, in continuous time. */
  moves?: number;
}

/** The best objective and bound at one moment of the search. */
export interface ProgressPoint {
  seconds: number;
  objective: number | null;
  bound: number | null;
}

export interface Plan {
  version: 1;
  status: PlanStatus;
  /** Null when there is no plan. */
  objective: number | null;
  /** A proven lower bound on the objective of every valid plan, or null. */
  bound: number | null;
  /** Names the problem for which `status` and `bound` were proved. */
  fingerprint?: string;
  costs: Costs | null;
  run: RunRecord;
  lots: PlannedLot[];
  deliveries: Delivery[];
  /** Present where the problem lets sales be lost. */
  lostSales?: LostSale[];
  /** What the method has to say, such as "optimal for this model", or why there is no plan. */
  notes?: string[];
  progress?: ProgressPoint[];
}

/** A plan is optimal when its bound meets its objective within this relative gap. */
export const OPTIMALITY_GAP = 1e-4;

export function relativeGap(objective: number, bound: number): number {
  const distance = objective - bound;
  // Rounding noise around an objective of zero is no gap.
  return distance <= 1e-9 ? 0 : distance / Math.max(Math.abs(objective), 1e-9);
}
