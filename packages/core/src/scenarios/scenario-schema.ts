import * as z from "zod";
import { WEEKDAYS } from "../calendar/calendar.ts";
import type { InputIssue } from "../errors.ts";
import { PROBLEM_LIMITS } from "../problem/limits.ts";
import { quoted, unknownName } from "../validation/near-name.ts";
import { issueAt, schemaIssues } from "../validation/schema-issues.ts";
import { ACTIONS, BASE, QUANTITIES, type Scenario } from "./scenario.ts";

const MOST_SCENARIOS = 1000;
const KINDS: readonly string[] = [...QUANTITIES, ...ACTIONS];

/** Built when it is needed, which spares every other command's start. */
function scenariosSchema(): z.ZodType {
  const name = z.string().min(1);
  const names = z.union([name, z.array(name).min(1)]).optional();
  const amount = z.number().min(0).max(PROBLEM_LIMITS.magnitude);
  const perPeriod = z.union([amount, z.array(amount).min(1)]).optional();

  const change = z.strictObject({
    change: name,
    scale: amount.optional(),
    set: perPeriod,
    add: z.number().optional(),
    product: names,
    family: names,
    machine: names,
    resource: names,
    order: names,
    period: names,
    from: name.optional(),
    to: name.optional(),
    days: z.array(z.enum(WEEKDAYS)).min(1).optional(),
    starts: name.optional(),
    ends: name.optional(),
    lines: z
      .array(z.strictObject({ product: name, quantity: amount }))
      .min(1)
      .optional(),
    quantity: amount.optional(),
    revenue: perPeriod,
    required: z.boolean().optional(),
  });

  return z.strictObject({
    scenarios: z
      .array(z.strictObject({ name, changes: z.array(change).min(1) }))
      .min(1)
      .max(MOST_SCENARIOS),
  });
}

/** Everything that keeps `document` from being `{ scenarios }`. Whether they fit a problem is for `applyScenarios`. */
export function scenarioIssues(document: unknown): InputIssue[] {
  const issues = schemaIssues(scenariosSchema(), document);
  if (issues.length > 0) return issues;
  const taken = new Set([BASE.toLowerCase()]);
  (document as { scenarios: Scenario[] }).scenarios.forEach((scenario, s) => {
    const key = scenario.name.trim().toLowerCase();
    const owner =
      key === BASE.toLowerCase() ? "the unchanged problem, which is always compared" : "an earlier scenario";
    if (taken.has(key))
      issues.push(
        issueAt(document, ["scenarios", s, "name"], `${quoted(scenario.name)} is the name of ${owner}`),
      );
    taken.add(key);
    scenario.changes.forEach(({ change: kind }, c) => {
      const cause = `${unknownName("change", kind, KINDS)} (choose from ${KINDS.join(", ")})`;
      if (!KINDS.includes(kind))
        issues.push(issueAt(document, ["scenarios", s, "changes", c, "change"], cause));
    });
  });
  return issues;
}
