import { onceFor } from "../problem/once-for.ts";
import type { Changeover, Machine, Problem } from "../problem/problem.ts";

export interface ChangeoverTerms {
  time: number;
  cost: number;
}

/** Undefined where the changeover is forbidden. Null is the idle state, or a clean machine. */
export type ChangeoverLookup = (from: string | null, to: string | null) => ChangeoverTerms | undefined;

function changeoverLookup(machine: Machine, isDiscrete: boolean): ChangeoverLookup {
  const listed = new Map<string | null, Map<string | null, Changeover>>();
  for (const rule of machine.changeovers ?? []) {
    listed.set(rule.from, (listed.get(rule.from) ?? new Map<string | null, Changeover>()).set(rule.to, rule));
  }
  return (from, to) => {
    const isStartUp = from === null && !isDiscrete;
    const rule = listed.get(from)?.get(to) ?? (isStartUp ? undefined : machine.defaultChangeover) ?? {};
    if (rule === "forbidden" || ("forbidden" in rule && rule.forbidden)) return undefined;
    return { time: rule.time ?? 0, cost: rule.cost ?? 0 };
  };
}

/** Each machine's lookup. A wide plant lists far more changeovers than a plan has lots, so they are indexed once. */
export const changeoverLookups = onceFor(
  ({ machines, timeModel }: Problem) =>
    new Map(machines.map((machine) => [machine, changeoverLookup(machine, timeModel === "discrete")])),
);
