import type { Calendar, Closure, Shift } from "../calendar/calendar.ts";
import { calendarPeriods } from "../calendar/periods.ts";

/** One number for every period, or one for each. */
export type PerPeriod = number | number[];

/** In discrete time: whether an idle machine keeps its setup, or idle is a state of its own. */
export type IdleRule = "keep" | "reset";

export interface Product {
  id: string;
  /** A label that groups products in tables and reports. */
  family?: string;
  /** Due at the end of each period. Default: none. */
  demand?: PerPeriod;
  /** Per unit and period. Default 0. */
  holdingCost?: number;
  /** Per unit and period late. Absent: must never be late. */
  backlogCost?: number;
  initialStock?: number;
  initialBacklog?: number;
  /** Every lot is a whole number of batches. Absent: any amount. */
  batchSize?: number;
  /** Net stock wanted at the end of each period. Needs `shortfallCost`. */
  safetyStock?: PerPeriod;
  /** Per unit and period that net stock is under a positive `safetyStock`. */
  shortfallCost?: number;
}

/** How one machine makes one product. */
export interface Route {
  product: string;
  /** Continuous time: the time for one unit. */
  unitTime?: number;
  /** Discrete time: the size of the one lot that a period holds. */
  perPeriod?: PerPeriod;
  unitCost?: number;
  /** The least that a lot may be when it changes the setup. */
  minLot?: number;
  /** Paid by every listed lot, a continued one too. */
  setupTime?: number;
  setupCost?: number;
}

export interface Changeover {
  /** Null is the idle state of `idle: reset`. */
  from: string | null;
  to: string | null;
  time?: number;
  cost?: number;
  forbidden?: boolean;
}

export interface Machine {
  id: string;
  /** Continuous time: the time available in each period. */
  capacity?: PerPeriod;
  /** With a calendar, in place of `capacity`. */
  shifts?: Shift[];
  /** With a calendar: when this machine cannot work, not even overtime. */
  closed?: Closure[];
  overtime?: { limit: PerPeriod; cost?: PerPeriod };
  /** Absent: clean, so the first lot needs no changeover. */
  initialProduct?: string;
  /** Discrete time: empty periods since the last lot of `initialProduct`. They count towards a changeover. */
  idleBefore?: number;
  /** Discrete time: overrides the problem's `idle` for this machine. */
  idle?: IdleRule;
  /** False: clean at the start of every later period. Default true. */
  carryover?: boolean;
  /** True: at least one lot in the first period. */
  mustStart?: boolean;
  maxLotsPerPeriod?: number;
  products: Route[];
  changeovers?: Changeover[];
  /** Applies to pairs that `changeovers` leaves out. */
  defaultChangeover?: { time?: number; cost?: number } | "forbidden";
}

export interface Order {
  id: string;
  lines: { product: string; quantity: number }[];
  /** The first and last period in which it may be delivered. */
  from: string;
  to: string;
  /** One number, or one for each period of the window. Default 0. */
  revenue?: PerPeriod;
  required?: boolean;
}

export interface Lot {
  machine: string;
  period: string;
  product: string;
  quantity: number;
}

export interface Delivery {
  order: string;
  period: string;
}

/** A plant and what is asked of it, in the shape of a problem file. */
export interface Problem {
  version: 1;
  name?: string;
  /** Default `continuous`. */
  timeModel?: "continuous" | "discrete";
  /** Default `keep`. */
  idle?: IdleRule;
  /** Names, or a count: 3 means "1", "2", "3". */
  periods: number | string[];
  /** Names the periods by their first days, and lets a date stand for the period that holds it. */
  calendar?: Calendar;
  /** True: every lot is a whole number of units. */
  wholeUnits?: boolean;
  warehouseCapacity?: PerPeriod;
  products: Product[];
  machines: Machine[];
  orders?: Order[];
  /** Each fixes exactly how much of a product a machine makes in a period. */
  pinnedLots?: Lot[];
  /** The periods up to `through` hold exactly these lots, in this order, and these deliveries. */
  frozen?: { through: string; lots: Lot[]; deliveries?: Delivery[] };
}

export function periodIds(problem: Pick<Problem, "periods" | "calendar">): string[] {
  const { periods, calendar } = problem;
  if (typeof periods !== "number") return periods;
  return calendar
    ? calendarPeriods(calendar, periods)
    : Array.from({ length: periods }, (_, t) => String(t + 1));
}

export function valueAt(value: PerPeriod | undefined, period: number, fallback = 0): number {
  return Array.isArray(value) ? value[period] : (value ?? fallback);
}

export function idleRuleOf(problem: Problem, machine: Machine): IdleRule {
  return machine.idle ?? problem.idle ?? "keep";
}
