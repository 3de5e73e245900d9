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
  /** Used for each unit made, in the period of its lot. */
  components?: { product: string; quantity: number }[];
  /** Whole periods before what is made is in stock. */
  leadTime?: number;
  /** Bought, or made before the horizon. */
  receipts?: PerPeriod;
  /** The most net stock at the end of each period. Absent: no limit. */
  maxStock?: PerPeriod;
  /** For each unit of demand given up. Absent: none may be. Not with `backlogCost`. */
  lostSaleCost?: number;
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
  /** The most that one listed lot may be. */
  maxLot?: number;
  /** The first and last period in which it may have lots. */
  from?: string;
  to?: string;
  /** True: it has no lots in any period, though the machine may still be set up for it. */
  retired?: boolean;
}

export interface Changeover {
  /** Null is the idle state of `idle: reset`. In continuous time, from null is a start-up from clean. */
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
  /** Absent: clean, so the first lot needs no changeover but a start-up. */
  initialProduct?: string;
  /** True: runs and changeovers may cross a period's end. Needs `carryover`. */
  spanPeriods?: boolean;
  /** With `spanPeriods`: how much the run of `initialProduct` has made so far. Absent: its minimum or more. */
  initialRun?: number;
  /** With `spanPeriods`: a changeover under way, and the time spent on it so far. The first lot is of that product. */
  initialChangeover?: { to: string; done: number };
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

/** Something that machines share, such as a crew. */
export interface Resource {
  id: string;
  /** In time. */
  capacity: PerPeriod;
  /** How many of it a machine takes during changeovers and setups, and during production. */
  uses: { machine: string; changeover?: number; production?: number }[];
}

export interface Lot {
  machine: string;
  period: string;
  product: string;
  quantity: number;
  /** With `spanPeriods`, for a period's first lot: by earlier period, the time of its changeover spent there. */
  changeoverIn?: Record<string, number>;
}

export interface LostSale {
  product: string;
  period: string;
  quantity: number;
}

/** A changeover that has begun in settled periods, for a lot that comes after them. */
export interface ChangeoverUnderWay {
  machine: string;
  to: string;
  changeoverIn: Record<string, number>;
}

/** All that happens in a problem's first periods. */
export interface Opening {
  lots: Lot[];
  deliveries?: Delivery[];
  lostSales?: LostSale[];
  changeovers?: ChangeoverUnderWay[];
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
  resources?: Resource[];
  /** Each fixes exactly how much of a product a machine makes in a period. */
  pinnedLots?: Lot[];
  /** The periods up to `through` hold exactly this, with the lots in this order. */
  frozen?: { through: string } & Opening;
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
