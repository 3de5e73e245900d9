// The tables and their columns, for reading and writing alike. A column's key is the field that it holds.
import type { Calendar, Closure, Machine, Shift, Product, Route } from "@lotsmith/core";
import type { Column } from "../tables/columns.ts";
import {
  amount,
  blankIsSpecial,
  type ColumnsOf,
  flag,
  MACHINE_NAME,
  type More,
  name,
  ORDER_NAME,
  PERIOD_NAME,
  PRODUCT_NAME,
  QUANTITY,
  required,
} from "./shared-columns.ts";
import { SYNONYMS } from "./synonyms.ts";
import {
  BASE_QUANTITY,
  BILL,
  FROZEN_CHANGEOVER,
  INITIAL_CHANGEOVER,
  LOST_SALE,
  MATERIAL,
  RESOURCE,
  ROUTE_LIMITS,
  SPANNING,
  USE,
} from "./whole-plant-layout.ts";

export { MACHINE_NAME, ORDER_NAME, PERIOD_NAME, PRODUCT_NAME };

export const PRODUCT = {
  id: PRODUCT_NAME,
  holdingCost: amount("Holding cost", "money", { synonyms: SYNONYMS.holdingCost }),
  backlogCost: amount("Backlog cost", "money", {
    ...blankIsSpecial,
    aliases: ["Backorder cost"],
    synonyms: SYNONYMS.backlogCost,
  }),
  initialStock: amount("Initial stock", "quantity", {
    aliases: ["Opening stock", "Initial inventory"],
    synonyms: SYNONYMS.initialStock,
    whenNegative: "what is owed at the start goes in the column Initial backlog",
  }),
  initialBacklog: amount("Initial backlog", "quantity"),
  batchSize: amount("Batch size", "quantity", { ...blankIsSpecial, synonyms: SYNONYMS.batchSize }),
  family: name("Family", { aliases: ["Product family"] }),
  demand: amount("Demand per period", "quantity"),
  safetyStock: amount("Safety stock", "quantity"),
  shortfallCost: amount("Shortfall cost", "money"),
  ...MATERIAL,
} satisfies ColumnsOf<Product, "components">;

export const OVERTIME = {
  limit: amount("Overtime limit", "capacity"),
  cost: amount("Overtime cost", "moneyPerTime"),
};

export const MACHINE = {
  id: MACHINE_NAME,
  capacity: amount("Capacity", "capacity", { ...blankIsSpecial, synonyms: SYNONYMS.capacity }),
  initialProduct: name("Initial product"),
  carryover: flag("Carryover"),
  mustStart: flag("Must start"),
  maxLotsPerPeriod: amount("Max lots per period", undefined, { ...blankIsSpecial, aliases: ["Max lots"] }),
  idle: name("Idle rule"),
  idleBefore: amount("Idle before"),
  ...SPANNING,
} satisfies ColumnsOf<
  Machine,
  "overtime" | "products" | "changeovers" | "defaultChangeover" | "shifts" | "closed" | "initialChangeover"
>;

export const ROUTE = {
  product: PRODUCT_NAME,
  unitTime: amount("Unit time", "unitTime", {
    ...blankIsSpecial,
    aliases: ["Time per unit"],
    synonyms: SYNONYMS.unitTime,
  }),
  unitCost: amount("Unit cost", "money", { aliases: ["Cost per unit"] }),
  minLot: amount("Min lot", "quantity", {
    aliases: ["Minimum lot", "Min lot size", "Minimum lot size"],
    synonyms: SYNONYMS.minLot,
  }),
  setupTime: amount("Setup time", "time"),
  setupCost: amount("Setup cost", "money"),
  perPeriod: amount("Output per period", "quantity"),
  ...ROUTE_LIMITS,
} satisfies ColumnsOf<Route>;
export const RATE = amount("Rate", "rate", {
  ...blankIsSpecial,
  aliases: ["Production rate"],
  synonyms: SYNONYMS.rate,
});

/** A blank means all machines. */
const ANY_MACHINE: Column = { ...MACHINE_NAME, required: false };

export const CHANGEOVER = {
  machine: ANY_MACHINE,
  from: name("From", { aliases: ["From product"], synonyms: SYNONYMS.from }),
  to: name("To", { aliases: ["To product"], synonyms: SYNONYMS.to }),
  time: amount("Time", "time", {
    ...blankIsSpecial,
    aliases: ["Changeover time", "Setup time", "Duration"],
    synonyms: SYNONYMS.changeoverTime,
  }),
  cost: amount("Cost", "money", {
    aliases: ["Changeover cost", "Setup cost"],
    synonyms: SYNONYMS.changeoverCost,
  }),
  forbidden: flag("Forbidden"),
};
export const FAMILY_ENDS = { from: name("From family"), to: name("To family") };

/** In From and To. The first spelling that no product or family has taken is written. */
export const ANY_PRODUCT = ["(any)", "*", "any", "(all)", "all"];
export const IDLE_STATE = ["(idle)", "idle"];
export const CLEAN_STATE = [
  "(clean)",
  "clean",
  "start-up",
  "startup",
  "start up",
  "(start)",
  "start",
  "(none)",
  "none",
  "(empty)",
  "empty",
];

export const ORDER = {
  id: ORDER_NAME,
  product: PRODUCT_NAME,
  quantity: QUANTITY,
  from: name("From", { aliases: ["From period", "Earliest", "From date", "Earliest date"] }),
  to: name("To", {
    ...required,
    aliases: ["To period", "Latest", "To date", "Latest date"],
    synonyms: SYNONYMS.dueDate,
  }),
  revenue: amount("Revenue", "money"),
  required: flag("Required"),
};

export const LOT = { machine: MACHINE_NAME, period: PERIOD_NAME, product: PRODUCT_NAME, quantity: QUANTITY };
export const DELIVERY = { order: ORDER_NAME, period: PERIOD_NAME };
export const PERIOD = {
  id: PERIOD_NAME,
  warehouseCapacity: amount("Warehouse capacity", "quantity", blankIsSpecial),
};
const from = (...aliases: string[]): Column =>
  name("From", { ...required, aliases: ["Start", "Begin", ...aliases] });
const to = (more: More, ...aliases: string[]): Column =>
  name("To", { ...more, aliases: ["End", "Until", ...aliases] });

export const CALENDAR = {
  start: name("Start", { ...required, aliases: ["Start date", "First day"] }),
  period: name("Period", { ...required, aliases: ["Period length", "Bucket"] }),
  periods: amount("Periods", undefined, { aliases: ["Number of periods", "Horizon"] }),
  timeZone: name("Time zone"),
  timeUnit: name("Time unit"),
} satisfies ColumnsOf<Calendar & { periods: number }, "closed">;
export const SHIFT = {
  machine: ANY_MACHINE,
  days: name("Days", { aliases: ["Weekdays"] }),
  from: from("Start time"),
  to: to(required, "End time"),
} satisfies ColumnsOf<Shift & { machine: string }>;
/** Under Days: the machine works in shifts, and has none. */
export const NO_SHIFTS = "none";
export const CLOSURE = {
  machine: ANY_MACHINE,
  from: from("Date", "Day", "Start date", "From date"),
  to: to({}, "End date", "To date"),
  reason: name("Reason", { aliases: ["Holiday"] }),
} satisfies ColumnsOf<Closure & { machine: string }>;

/** Read only: times of day that stand beside their dates. */
export const CLOSURE_TIMES = {
  from: name("From time", { aliases: ["Start time"] }),
  to: name("To time", { aliases: ["End time"] }),
};

/** The Columns table. */
export const OWN_NAME = {
  table: name("Table", { aliases: ["Sheet", "File"] }),
  heading: name("Heading", { aliases: ["Column", "Header", "Your heading"] }),
  means: name("Means", { ...required, aliases: ["Meaning", "Read as", "Maps to", "Lotsmith"] }),
};

export const SETTING = { name: name("Setting", required), value: name("Value", required) };

export const SETTINGS = {
  name: "Name",
  timeModel: "Time model",
  idle: "Idle rule",
  periods: "Periods",
  wholeUnits: "Whole units",
  warehouseCapacity: "Warehouse capacity",
  through: "Frozen through",
  freeWithinFamily: "Free within family",
  decimalMark: "Decimal mark",
  dateOrder: "Date order",
};

/** The tables with one row for each thing. */
export const LIST_TABLES = {
  Settings: Object.values(SETTING),
  Calendar: Object.values(CALENDAR),
  Shifts: Object.values(SHIFT),
  Periods: Object.values(PERIOD),
  Products: Object.values(PRODUCT),
  Machines: [...Object.values(MACHINE), ...Object.values(OVERTIME), ...Object.values(INITIAL_CHANGEOVER)],
  Routes: [MACHINE_NAME, ...Object.values(ROUTE), RATE],
  Orders: Object.values(ORDER),
  "Pinned lots": Object.values(LOT),
  "Frozen lots": Object.values(LOT),
  "Frozen deliveries": Object.values(DELIVERY),
  "Frozen lost sales": Object.values(LOST_SALE),
  "Frozen changeovers": Object.values(FROZEN_CHANGEOVER),
  "Bill of materials": [...Object.values(BILL), BASE_QUANTITY],
  Resources: [...Object.values(RESOURCE), ...Object.values(USE)],
  "Resource uses": [RESOURCE.id, ...Object.values(USE)],
} satisfies Record<string, Column[]>;

export interface PeriodLayout {
  keys: Column[];
  /** The column of values in the long form. */
  value: Column;
  /** What a blank is, where the owner's own table has no single number either. Absent: an error. */
  blank?: 0;
  /** Several numbers for one owner and period are added up. */
  addsUp?: boolean;
  /** It has no say in the horizon, and may leave periods out. */
  followsHorizon?: boolean;
}

const valuesOf = (column: Column, ...aliases: string[]): Column => ({ ...column, ...required, aliases });

/** The tables of values that change from period to period: wide, with a column for each period, or long. */
export const PERIOD_TABLES = {
  Demand: {
    keys: [PRODUCT_NAME],
    value: { ...valuesOf(QUANTITY, "Qty", "Demand"), synonyms: SYNONYMS.demand },
    blank: 0,
    addsUp: true,
  },
  Capacity: { keys: [MACHINE_NAME], value: valuesOf(MACHINE.capacity, "Time", "Quantity") },
  "Safety stock": { keys: [PRODUCT_NAME], value: valuesOf(PRODUCT.safetyStock, "Quantity"), blank: 0 },
  "Overtime limit": { keys: [MACHINE_NAME], value: valuesOf(OVERTIME.limit, "Limit"), blank: 0 },
  "Overtime cost": { keys: [MACHINE_NAME], value: valuesOf(OVERTIME.cost, "Cost") },
  Output: { keys: [MACHINE_NAME, PRODUCT_NAME], value: valuesOf(ROUTE.perPeriod, "Output", "Quantity") },
  Revenue: { keys: [ORDER_NAME], value: valuesOf(ORDER.revenue) },
  Receipts: {
    keys: [PRODUCT_NAME],
    value: valuesOf(QUANTITY, "Qty", "Receipts"),
    blank: 0,
    addsUp: true,
    followsHorizon: true,
  },
  "Max stock": {
    keys: [PRODUCT_NAME],
    value: valuesOf(PRODUCT.maxStock, "Quantity", "Limit"),
    followsHorizon: true,
  },
  "Resource capacity": {
    keys: [RESOURCE.id],
    value: valuesOf(RESOURCE.capacity, "Time", "Quantity"),
    followsHorizon: true,
  },
} satisfies Record<string, PeriodLayout>;

export type ListName = keyof typeof LIST_TABLES;
export type PeriodTableName = keyof typeof PERIOD_TABLES;
export type TableName = ListName | PeriodTableName | "Changeovers" | "Closed" | "Columns";

export const CHANGEOVER_COLUMNS: Column[] = [...Object.values(CHANGEOVER), ...Object.values(FAMILY_ENDS)];
export const TABLE_NAMES = [
  ...Object.keys(LIST_TABLES),
  ...Object.keys(PERIOD_TABLES),
  "Changeovers",
  "Closed",
  "Columns",
] as TableName[];
export const ALL_COLUMNS: Column[] = [
  ...Object.values(LIST_TABLES).flat(),
  ...Object.values(PERIOD_TABLES).map(({ value }) => value),
  ...CHANGEOVER_COLUMNS,
  ...Object.values(CLOSURE),
];
