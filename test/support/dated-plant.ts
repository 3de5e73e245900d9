import type { Decisions, Problem } from "@lotsmith/core";
import { BAKERY } from "./sample-plan.ts";

/** The bakery's oven on day shifts, for two weeks with a change of clocks between them. */
export const DATED_PLANT: Problem = {
  version: 1,
  periods: 2,
  calendar: {
    start: "2026-03-23",
    period: "week",
    timeZone: "Europe/Berlin",
    closed: [{ from: "2026-04-03", reason: "Good Friday" }],
  },
  products: BAKERY.products,
  machines: [
    {
      ...BAKERY.machines[0],
      capacity: undefined,
      shifts: [{ days: ["Mon", "Tue", "Wed", "Thu", "Fri"], from: "06:00", to: "22:00" }],
    },
  ],
};

/** Valid. The rye pauses for Monday night. */
export const DATED_PLAN: Decisions = {
  lots: [
    { machine: "Oven", period: "2026-03-23", product: "Rye", quantity: 20 },
    { machine: "Oven", period: "2026-03-25", product: "Bun", quantity: 8 },
    { machine: "Oven", period: "2026-03-30", product: "Bun", quantity: 4 },
  ],
};
