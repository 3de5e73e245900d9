import type { Machine, Problem } from "./problem.ts";

function freeMachine(machine: Machine): Machine {
  const { overtime, products, changeovers, defaultChangeover: fallback } = machine;
  return {
    ...machine,
    overtime: overtime && { limit: overtime.limit },
    products: products.map((route) => ({ ...route, unitCost: 0, setupCost: 0 })),
    changeovers: changeovers?.map((rule) => ({ ...rule, cost: 0 })),
    defaultChangeover: typeof fallback === "object" ? { time: fallback.time } : fallback,
  };
}

/** The same rules with nothing to pay, for asking whether a plan exists, or how far the rules must bend. */
export function withoutCosts(problem: Problem): Problem {
  return {
    ...problem,
    products: problem.products.map((product) => ({
      ...product,
      holdingCost: 0,
      backlogCost: product.backlogCost === undefined ? undefined : 0,
      lostSaleCost: product.lostSaleCost === undefined ? undefined : 0,
      safetyStock: undefined,
    })),
    machines: problem.machines.map(freeMachine),
    orders: problem.orders?.map((order) => ({ ...order, revenue: 0 })),
  };
}
