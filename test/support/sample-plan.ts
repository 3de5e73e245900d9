import type { Decisions, Problem } from "@lotsmith/core";

export const BAKERY: Problem = {
  version: 1,
  name: "Bakery",
  periods: ["Mon", "Tue"],
  warehouseCapacity: 5,
  products: [
    { id: "Rye", demand: [3, 2], holdingCost: 1 },
    { id: "Bun", demand: [12, 0], backlogCost: 10 },
  ],
  machines: [
    {
      id: "Oven",
      capacity: 10,
      products: [
        { product: "Rye", unitTime: 1 },
        { product: "Bun", unitTime: 0.5 },
      ],
      defaultChangeover: { time: 2, cost: 25 },
    },
  ],
  orders: [
    { id: "hotel", lines: [{ product: "Rye", quantity: 2 }], from: "Mon", to: "Tue", revenue: 500 },
    { id: "fair", lines: [{ product: "Bun", quantity: 90 }], from: "Tue", to: "Tue", revenue: 80 },
  ],
};

/** Valid. The oven is full on Monday, 4 buns are a day late, and the fair is declined. */
export const BAKERY_PLAN: Required<Omit<Decisions, "lostSales">> = {
  lots: [
    { machine: "Oven", period: "Mon", product: "Rye", quantity: 4 },
    { machine: "Oven", period: "Mon", product: "Bun", quantity: 8 },
    { machine: "Oven", period: "Tue", product: "Bun", quantity: 4 },
    { machine: "Oven", period: "Tue", product: "Rye", quantity: 3 },
  ],
  deliveries: [{ order: "hotel", period: "Tue" }],
};

/** The bakery and its plan, with every name that matches changed. `$&` in the new name is the old one. */
export function renamed(names: string | RegExp, to: string): [Problem, Decisions] {
  return JSON.parse(JSON.stringify([BAKERY, BAKERY_PLAN]), (_, value) =>
    typeof value === "string" ? value.replace(names, to) : value,
  );
}
