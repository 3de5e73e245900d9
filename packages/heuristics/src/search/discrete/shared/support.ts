import { type Support, WHOLE_PLANT_REFUSED } from "@lotsmith/core";

/** Annealing, beams and windows. Whatever a beam leaves out, the checker catches. */
export const DISCRETE_SEARCH: Support = {
  "continuous time": "refused",
  "discrete time": "modelled",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "modelled",
  "whole batches": "modelled",
  "safety stock": "modelled",
  overtime: "modelled",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "modelled",
  "a limit on lots per period": "modelled",
  "forbidden changeovers": "modelled",
  "minimum lots": "modelled",
  "setup times or costs": "modelled",
  "pinned lots": "modelled",
  ...WHOLE_PLANT_REFUSED,
};

/** The bound that is known before any work. */
export const PLAIN_BOUND: Support<"modelled" | "relaxed"> = {
  "continuous time": "refused",
  "discrete time": "modelled",
  "several machines": "relaxed",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "relaxed",
  "an initial product": "relaxed",
  "machines without carry-over": "relaxed",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** The Lagrangian relaxation, and so the proofs of the beams that it guides. */
export const DISCRETE_PRICES: Support<"modelled" | "relaxed"> = {
  "continuous time": "refused",
  "discrete time": "modelled",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "relaxed",
  "whole batches": "modelled",
  "safety stock": "modelled",
  overtime: "modelled",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "modelled",
  "a limit on lots per period": "modelled",
  "forbidden changeovers": "modelled",
  "minimum lots": "modelled",
  "setup times or costs": "modelled",
  "pinned lots": "modelled",
  ...WHOLE_PLANT_REFUSED,
  // The lots of other machines are receipts to one that is planned alone.
  receipts: "modelled",
};

/** Gicquel's inequalities, and their weaker form for any product. */
export const START_UP_CUTS: Support<"modelled" | "relaxed"> = {
  "continuous time": "refused",
  "discrete time": "modelled",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "relaxed",
  "an initial product": "relaxed",
  "machines without carry-over": "relaxed",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};
