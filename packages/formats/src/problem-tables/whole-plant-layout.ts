// The columns of stages, materials, long runs and crews.
import type { LostSale, Machine, Resource } from "@lotsmith/core";
import {
  amount,
  blankIsSpecial,
  type ColumnsOf,
  flag,
  MACHINE_NAME,
  mayBeOwn,
  name,
  PERIOD_NAME,
  PRODUCT_NAME,
  QUANTITY,
  required,
} from "./shared-columns.ts";
import { SYNONYMS } from "./synonyms.ts";

/** In Products. */
export const MATERIAL = {
  leadTime: amount("Lead time", undefined, {
    ...mayBeOwn,
    writtenUnit: "periods",
    synonyms: SYNONYMS.leadTime,
  }),
  maxStock: amount("Max stock", "quantity", {
    ...mayBeOwn,
    aliases: ["Maximum stock"],
    synonyms: SYNONYMS.maxStock,
  }),
  lostSaleCost: amount("Lost sale cost", "money", {
    ...mayBeOwn,
    aliases: ["Lost sales cost"],
    synonyms: SYNONYMS.lostSaleCost,
  }),
  receipts: amount("Receipts per period", "quantity", mayBeOwn),
};

/** In Routes. */
export const ROUTE_LIMITS = {
  maxLot: amount("Max lot", "quantity", {
    ...mayBeOwn,
    aliases: ["Maximum lot", "Max lot size", "Maximum lot size"],
    synonyms: SYNONYMS.maxLot,
  }),
  from: name("From", { ...mayBeOwn, aliases: ["Valid from"], synonyms: SYNONYMS.validFrom }),
  to: name("To", { ...mayBeOwn, aliases: ["Valid to"], synonyms: SYNONYMS.validTo }),
  retired: { ...flag("Retired"), ...mayBeOwn },
};

/** In Machines. */
export const SPANNING = {
  spanPeriods: {
    ...flag("Span periods"),
    ...mayBeOwn,
    aliases: ["Spans periods", "Runs span periods", "Cross periods"],
  },
  initialRun: amount("Initial run", "quantity", mayBeOwn),
};
export const INITIAL_CHANGEOVER = {
  to: name("Changing over to", mayBeOwn),
  done: amount("Changeover done", "time", mayBeOwn),
} satisfies ColumnsOf<NonNullable<Machine["initialChangeover"]>>;

/** Its quantity has no measure, as a component may be counted in another unit than its product. */
export const BILL = {
  parent: name("Product", { ...required, aliases: ["Parent"], synonyms: SYNONYMS.parent, isKey: true }),
  product: name("Component", { ...required, synonyms: SYNONYMS.component, isKey: true }),
  quantity: amount("Quantity", undefined, { ...required, aliases: ["Qty"], synonyms: SYNONYMS.usage }),
};
/** Read only: how many units of the product the quantity is for. */
export const BASE_QUANTITY = amount("Base quantity", undefined, {
  ...blankIsSpecial,
  aliases: ["Base qty"],
  synonyms: SYNONYMS.baseQuantity,
});

export const RESOURCE = {
  id: name("Resource", {
    ...required,
    aliases: ["Resource id", "Crew"],
    synonyms: SYNONYMS.resource,
    isKey: true,
  }),
  capacity: amount("Capacity", "capacity", { ...blankIsSpecial, synonyms: SYNONYMS.resourceCapacity }),
} satisfies ColumnsOf<Resource, "uses">;
/** A blank machine means all. */
export const USE = {
  machine: { ...MACHINE_NAME, required: false, aliases: ["Machine id", "Line"] },
  changeover: amount("Changeover", undefined, {
    aliases: ["During changeover"],
    synonyms: SYNONYMS.changeoverUse,
  }),
  production: amount("Production", undefined, {
    aliases: ["During production"],
    synonyms: SYNONYMS.productionUse,
  }),
} satisfies ColumnsOf<Resource["uses"][number]>;

export const LOST_SALE = {
  product: PRODUCT_NAME,
  period: PERIOD_NAME,
  quantity: QUANTITY,
} satisfies ColumnsOf<LostSale>;

/** A row for each period in which a changeover spends time ahead of its lot. */
export const FROZEN_CHANGEOVER = {
  machine: MACHINE_NAME,
  to: name("To", { ...required, aliases: ["Product"] }),
  period: name("Period"),
  time: amount("Time", "time"),
  /** Blank: its lot comes after the frozen periods. */
  lotPeriod: name("Lot period"),
};
