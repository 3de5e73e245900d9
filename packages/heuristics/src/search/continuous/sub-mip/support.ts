import { type Support, WHOLE_PLANT_REFUSED } from "@lotsmith/core";

/** A model of only the free part, with fixed periods around it. For any other plant, see `fixing.ts`. */
export const NARROW_MODELS: Support = {
  "continuous time": "modelled",
  "discrete time": "refused",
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
