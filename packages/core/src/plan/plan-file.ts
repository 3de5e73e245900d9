import * as z from "zod";
import type { InputIssue } from "../errors.ts";
import { schemaIssues } from "../validation/schema-issues.ts";
import type { Decisions, Plan } from "./plan.ts";

/** A plan as read from a file. A planner's own schedule holds only the decisions. */
export type PlanFile = Decisions & Partial<Omit<Plan, keyof Decisions>>;

const figure = z.number().nullable();

// Loose, so that fields added by a later release or by another tool do no harm.
const planSchema = z.looseObject({
  version: z.literal(1).optional(),
  status: z.enum(["optimal", "feasible", "infeasible", "unknown"]).optional(),
  objective: figure.optional(),
  bound: figure.optional(),
  fingerprint: z.string().optional(),
  lots: z.array(
    z.looseObject({
      machine: z.string(),
      period: z.string(),
      product: z.string(),
      quantity: z.number(),
      changeoverIn: z.record(z.string(), z.number()).optional(),
    }),
  ),
  deliveries: z.array(z.looseObject({ order: z.string(), period: z.string() })).optional(),
  lostSales: z
    .array(z.looseObject({ product: z.string(), period: z.string(), quantity: z.number() }))
    .optional(),
  notes: z.array(z.string()).optional(),
  progress: z.array(z.looseObject({ seconds: z.number(), objective: figure, bound: figure })).optional(),
});

/** Everything that keeps `document` from being read as a plan. Whether it keeps the rules is for `checkPlan`. */
export function planIssues(document: unknown): InputIssue[] {
  return schemaIssues(planSchema, document);
}
