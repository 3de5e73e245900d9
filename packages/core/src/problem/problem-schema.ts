import * as z from "zod";
import { WEEKDAYS } from "../calendar/calendar.ts";
import { PROBLEM_LIMITS } from "./limits.ts";
import type { Problem } from "./problem.ts";

// Lets the check of a very large document stop at its first fault.
const fatal = { abort: true };

const id = z.string().min(1, fatal);
const amount = z.number().min(0, fatal).max(PROBLEM_LIMITS.magnitude, fatal);
const positive = z.number().positive().max(PROBLEM_LIMITS.magnitude);
const perPeriod = z.union([amount, z.array(amount)]);
const idle = z.enum(["keep", "reset"]);

const product = z.strictObject({
  id,
  family: id.optional().describe("A label that groups products in tables and reports"),
  demand: perPeriod.optional().describe("Due at the end of each period"),
  holdingCost: amount.optional().describe("Per unit and period in stock"),
  backlogCost: amount.optional().describe("Per unit and period late; absent: must never be late"),
  initialStock: amount.optional(),
  initialBacklog: amount.optional(),
  batchSize: positive.optional().describe("Every lot is a whole number of batches"),
  safetyStock: perPeriod.optional().describe("Stock wanted at the end of each period"),
  shortfallCost: amount.optional().describe("Per unit and period under the safety stock"),
  components: z
    .array(z.strictObject({ product: id, quantity: amount }))
    .optional()
    .describe("Used for each unit made"),
  leadTime: z
    .int()
    .min(0)
    .max(PROBLEM_LIMITS.periods)
    .optional()
    .describe("Whole periods before what is made is in stock"),
  receipts: perPeriod.optional().describe("Bought, or made before the horizon"),
  maxStock: perPeriod.optional().describe("The most stock at the end of each period"),
  lostSaleCost: amount.optional().describe("For each unit of demand given up; not with backlogCost"),
});

const route = z.strictObject({
  product: id,
  unitTime: amount.optional().describe("Continuous time: the time for one unit"),
  perPeriod: perPeriod.optional().describe("Discrete time: the size of a period's lot"),
  unitCost: amount.optional(),
  minLot: amount.optional().describe("The least that a lot may be when it changes the setup"),
  setupTime: amount.optional().describe("Paid by every lot, a continued one too"),
  setupCost: amount.optional().describe("Paid by every lot, a continued one too"),
  maxLot: positive.optional().describe("The most that one lot may be"),
  from: id.optional().describe("The first period in which it may have lots"),
  to: id.optional().describe("The last period in which it may have lots"),
  retired: z.boolean().optional().describe("True: no lots in any period"),
});

const changeoverTerms = { time: amount.optional(), cost: amount.optional() };

const shift = z.strictObject({
  days: z
    .array(z.enum(WEEKDAYS))
    .min(1)
    .optional()
    .describe("The days on which it starts; absent: every day"),
  from: id.describe("A local time, such as 06:00"),
  to: id.describe("A local time; on the next day unless it is later than from"),
});

const closed = z.array(
  z.strictObject({
    from: id.describe("The first day, or a time such as 2026-04-03T14:00"),
    to: id.optional().describe("The last day, or a time; absent: the end of the first day"),
    reason: z.string().optional(),
  }),
);

const calendar = z.strictObject({
  start: id.describe("The first day, such as 2026-03-02"),
  period: z.enum(["day", "week", "month"]),
  timeZone: id.optional().describe("Such as Europe/Berlin; absent: UTC"),
  timeUnit: z.enum(["hour", "minute", "second"]).optional().describe("The unit of all times; absent: hour"),
  closed: closed.optional().describe("When every machine is closed"),
});

const machine = z.strictObject({
  id,
  capacity: perPeriod.optional().describe("Continuous time: the time available in each period"),
  shifts: z.array(shift).optional().describe("With a calendar, in place of capacity"),
  closed: closed.optional().describe("With a calendar: holidays and maintenance"),
  overtime: z.strictObject({ limit: perPeriod, cost: perPeriod.optional() }).optional(),
  initialProduct: id.optional().describe("The setup at the start; absent: clean"),
  spanPeriods: z.boolean().optional().describe("True: runs and changeovers may cross a period's end"),
  initialRun: amount.optional().describe("With spanPeriods: what the run of initialProduct has made so far"),
  initialChangeover: z
    .strictObject({ to: id, done: amount })
    .optional()
    .describe("With spanPeriods: a changeover under way, and the time spent on it so far"),
  idleBefore: z.int().min(0).optional().describe("Discrete time: empty periods since the last lot"),
  idle: idle.optional(),
  carryover: z.boolean().optional().describe("False: clean at the start of every later period"),
  mustStart: z.boolean().optional().describe("True: at least one lot in the first period"),
  maxLotsPerPeriod: z.int().min(0).optional(),
  products: z.array(route).describe("What this machine can make"),
  changeovers: z
    .array(
      z.strictObject({
        from: id.nullable().describe("Null: from clean, or in discrete time from idle"),
        to: id.nullable(),
        ...changeoverTerms,
        forbidden: z.boolean().optional(),
      }),
    )
    .optional(),
  defaultChangeover: z
    .union([z.strictObject(changeoverTerms), z.literal("forbidden")])
    .optional()
    .describe("Applies to the pairs that changeovers leaves out"),
});

const order = z.strictObject({
  id,
  lines: z.array(z.strictObject({ product: id, quantity: amount })).min(1),
  from: id.describe("The first period in which it may be delivered"),
  to: id.describe("The last period in which it may be delivered"),
  revenue: perPeriod.optional().describe("One number, or one for each period of the window"),
  required: z.boolean().optional(),
});

const resource = z.strictObject({
  id,
  capacity: perPeriod.describe("The time available in each period"),
  uses: z.array(
    z.strictObject({
      machine: id,
      changeover: amount.optional().describe("How many it takes during changeovers and setups"),
      production: amount.optional().describe("How many it takes during production"),
    }),
  ),
});

const changeoverIn = z.record(id, amount).describe("By earlier period, the changeover time spent there");
const lot = z.strictObject({ machine: id, period: id, product: id, quantity: amount });
const delivery = z.strictObject({ order: id, period: id });

/** The shape of a problem file. What one field says about another is checked in `problem-references.ts`. */
export const problemSchema: z.ZodType<Problem> = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1),
  name: z.string().optional(),
  timeModel: z.enum(["continuous", "discrete"]).optional(),
  idle: idle.optional().describe("Discrete time: whether an idle machine keeps its setup"),
  periods: z
    .union([z.int().min(1).max(PROBLEM_LIMITS.periods), z.array(id).min(1).max(PROBLEM_LIMITS.periods)])
    .describe("The periods' names, or their number"),
  calendar: calendar.optional().describe("Ties the periods to real dates"),
  wholeUnits: z.boolean().optional().describe("True: every lot is a whole number of units"),
  warehouseCapacity: perPeriod.optional().describe("Units of all products in stock; absent: no limit"),
  products: z.array(product).min(1).max(PROBLEM_LIMITS.products),
  machines: z.array(machine).min(1).max(PROBLEM_LIMITS.machines),
  orders: z.array(order).max(PROBLEM_LIMITS.orders).optional(),
  resources: z
    .array(resource)
    .max(PROBLEM_LIMITS.resources)
    .optional()
    .describe("What machines share, such as a crew"),
  pinnedLots: z
    .array(lot.extend({ quantity: positive }))
    .optional()
    .describe("Each fixes how much of a product a machine makes in a period"),
  frozen: z
    .strictObject({
      through: id,
      lots: z.array(lot.extend({ changeoverIn: changeoverIn.optional() })),
      deliveries: z.array(delivery).optional(),
      lostSales: z.array(z.strictObject({ product: id, period: id, quantity: amount })).optional(),
      changeovers: z
        .array(z.strictObject({ machine: id, to: id, changeoverIn }))
        .optional()
        .describe("Changeovers that have begun for lots after these periods"),
    })
    .optional()
    .describe("The first periods, exactly as they will run"),
});

/** The shape of a problem file for editors. It ships as schema/problem.schema.json. */
export function problemJsonSchema(): object {
  return { title: "Lotsmith problem, version 1", ...z.toJSONSchema(problemSchema, { target: "draft-7" }) };
}
