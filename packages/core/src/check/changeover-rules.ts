import type { Changeover, Machine } from "../problem/problem.ts";

export interface ChangeoverTerms {
  time: number;
  cost: number;
}

/** Undefined where the changeover is forbidden. Null is the idle state. */
export type ChangeoverLookup = (from: string | null, to: string | null) => ChangeoverTerms | undefined;

export function changeoverLookup(machine: Machine): ChangeoverLookup {
  const listed = new Map<string | null, Map<string | null, Changeover>>();
  for (const rule of machine.changeovers ?? []) {
    listed.set(rule.from, (listed.get(rule.from) ?? new Map<string | null, Changeover>()).set(rule.to, rule));
  }
  return (from, to) => {
    const rule = listed.get(from)?.get(to) ?? machine.defaultChangeover ?? {};
    if (rule === "forbidden" || ("forbidden" in rule && rule.forbidden)) return undefined;
    return { time: rule.time ?? 0, cost: rule.cost ?? 0 };
  };
}
