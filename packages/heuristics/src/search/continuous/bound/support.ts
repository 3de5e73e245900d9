import { type Support, WHOLE_PLANT_REFUSED } from "@lotsmith/core";

/** Each relaxed rule only removes plans or adds a cost. */
export const LOT_PRICES: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "modelled",
  "an initial product": "relaxed",
  "machines without carry-over": "relaxed",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "modelled",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** A rule that is priced counts as relaxed, and so does one that rounding to the grid loosens. */
export const WALK_PRICES: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "modelled",
  overtime: "modelled",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "modelled",
  "minimum lots": "relaxed",
  "setup times or costs": "modelled",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** They rest on the stock balance, and on nothing being made without a setup. */
export const DEMAND_CUTS: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "relaxed",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** They rest on stock leaving only for demand, so a product that orders take gets none. */
export const MINIMUM_LOT_CUTS: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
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
  "minimum lots": "modelled",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** They rest on a delivery leaving no backlog. */
export const ORDER_CUTS: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "relaxed",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "relaxed",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};

/** They rest on a period being one walk from the setup that it starts with. */
export const LOOP_CUTS: Support<"modelled" | "relaxed"> = {
  "continuous time": "modelled",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "relaxed",
  "a warehouse limit": "relaxed",
  "whole batches": "relaxed",
  "safety stock": "relaxed",
  overtime: "relaxed",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "relaxed",
  "a limit on lots per period": "relaxed",
  "forbidden changeovers": "modelled",
  "minimum lots": "relaxed",
  "setup times or costs": "relaxed",
  "pinned lots": "relaxed",
  ...WHOLE_PLANT_REFUSED,
};
