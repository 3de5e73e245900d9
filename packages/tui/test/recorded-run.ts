import { checkPlan, type Decisions, type Plan, type Problem, type SolveEvent } from "@lotsmith/core";

export const BAKERY: Problem = {
  version: 1,
  periods: ["Mon", "Tue"],
  products: [
    { id: "Rye", demand: [4, 0], holdingCost: 1, backlogCost: 100 },
    { id: "Spelt", demand: [4, 6], holdingCost: 1, backlogCost: 100 },
  ],
  machines: [
    {
      id: "Oven",
      capacity: 10,
      products: [
        { product: "Rye", unitTime: 1 },
        { product: "Spelt", unitTime: 1 },
      ],
      defaultChangeover: { time: 2, cost: 30 },
    },
  ],
};

export const bake = (period: string, product: string, quantity: number) => ({
  machine: "Oven",
  period,
  product,
  quantity,
});

export function planEvent(
  problem: Problem,
  decisions: Decisions,
  source: string,
  seconds: number,
): SolveEvent {
  const { objective, costs, lots, faults } = checkPlan(problem, decisions);
  if (faults.length > 0) throw new Error(faults[0].message);
  const run = { method: "auto", backend: "native", threads: 2, seed: 1, seconds };
  const deliveries = decisions.deliveries ?? [];
  const plan: Plan = { version: 1, status: "feasible", objective, bound: null, costs, run, lots, deliveries };
  return { type: "plan", plan, source, seconds };
}

export const STARTED: SolveEvent = {
  type: "started",
  method: "auto",
  backend: "native",
  threads: 2,
  seed: 1,
  timeLimit: 60,
  seconds: 0,
};

/** Ends with a plan that costs 130: one changeover, and one loaf of spelt late on Tuesday. */
export const BAKERY_RUN: SolveEvent[] = [
  STARTED,
  { type: "task", worker: 0, task: "annealing", seconds: 0.1 },
  { type: "task", worker: 1, task: "bound", seconds: 0.1 },
  planEvent(BAKERY, { lots: [] }, "annealing", 0.2),
  planEvent(BAKERY, { lots: [bake("Mon", "Rye", 4)] }, "annealing", 1),
  { type: "stage", stage: "part 2 of 4", seconds: 2 },
  planEvent(
    BAKERY,
    { lots: [bake("Mon", "Rye", 4), bake("Mon", "Spelt", 4), bake("Tue", "Spelt", 5)] },
    "sub-MIP",
    5,
  ),
  { type: "bound", bound: 26, source: "bound", seconds: 6 },
  { type: "task", worker: 1, task: null, seconds: 6 },
];
