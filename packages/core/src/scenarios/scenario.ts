import type { Weekday } from "../calendar/calendar.ts";
import type { Order, PerPeriod } from "../problem/problem.ts";

/** What the comparison calls the problem as it is. */
export const BASE = "Base";

/** The numbers of a problem that a scenario can scale, set or add to. */
export const QUANTITIES = [
  "demand",
  "receipts",
  "safetyStock",
  "maxStock",
  "initialStock",
  "leadTime",
  "holdingCost",
  "backlogCost",
  "lostSaleCost",
  "shortfallCost",
  "capacity",
  "overtime",
  "overtimeCost",
  "rate",
  "unitTime",
  "unitCost",
  "setupTime",
  "setupCost",
  "minLot",
  "maxLot",
  "changeoverTime",
  "changeoverCost",
  "warehouseCapacity",
  "revenue",
  "orderQuantity",
] as const;
export type Quantity = (typeof QUANTITIES)[number];

export const ACTIONS = ["close", "addShift", "addOrder", "dropOrder", "unfreeze"] as const;
export type Action = (typeof ACTIONS)[number];

type Names = string | string[];

/** One change to a problem. It applies to whatever its names choose, and to all of a kind that it does not name. */
export interface Change {
  change: Quantity | Action;
  /** A quantity takes one of these three. `set` may give a number for each chosen period. */
  scale?: number;
  set?: PerPeriod;
  add?: number;
  product?: Names;
  family?: Names;
  machine?: Names;
  resource?: Names;
  order?: Names;
  period?: Names;
  /** The first and last period. For `close` with a calendar, the first and last day, or times. */
  from?: string;
  to?: string;
  /** `addShift`: the days on which it starts, and local times such as "06:00". */
  days?: Weekday[];
  starts?: string;
  ends?: string;
  /** `addOrder`: its `lines`, or a `product` and a `quantity`. */
  lines?: Order["lines"];
  quantity?: number;
  revenue?: PerPeriod;
  required?: boolean;
}

/** A what-if question. */
export interface Scenario {
  name: string;
  changes: Change[];
}

/** Such as "holding cost" for `holdingCost`. */
export function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
