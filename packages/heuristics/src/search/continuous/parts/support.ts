import type { Support } from "@lotsmith/core";

/** What a cutout and the plan that cutouts share can carry. Any other plant is searched whole, however large. */
export const PARTS: Support = {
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
  components: "refused",
  "lead times": "modelled",
  receipts: "modelled",
  "a largest stock": "modelled",
  "lost sales": "modelled",
  "a largest lot": "modelled",
  "routes for some periods only": "modelled",
  "start-ups from clean": "modelled",
  "runs across periods": "modelled",
  "shared resources": "modelled",
};

/** What a draft in windows of time can carry. An order's periods and a lot's arrival would cross a window's ends. */
export const TIME_WINDOWS: Support = { ...PARTS, orders: "refused", "lead times": "refused" };
