import { valueAt } from "../problem/problem.ts";
import { exceeds, figure } from "./assessment.ts";
import type { RunContext } from "./run-context.ts";

/** Adds up what the assessed lots take of each resource. A changeover counts whole in its lot's period. */
export function applyResourceRules({ problem, periods, periodOf, assessment }: RunContext): void {
  if (!problem.resources?.length) return;
  const changing = new Map(problem.machines.map(({ id }) => [id, periods.map(() => 0)]));
  const load = new Map(problem.machines.map(({ id }, m) => [id, assessment.load[m]]));
  for (const { machine, period, changeover } of assessment.lots)
    changing.get(machine)![periodOf.get(period)!] += changeover?.time ?? 0;
  assessment.resourceLoad = problem.resources.map(({ id, capacity, uses }) =>
    periods.map((period, t) => {
      let taken = 0;
      for (const { machine, changeover = 0, production = 0 } of uses) {
        const spent = load.get(machine)![t];
        taken += changeover * (changing.get(machine)![t] + spent.setup) + production * spent.production;
      }
      if (exceeds(taken, valueAt(capacity, t))) {
        const message = `Resource ${id}, period ${period}: the plan needs ${figure(taken)} of its time, over its capacity of ${valueAt(capacity, t)}`;
        assessment.faults.push({ rule: "resource", message });
      }
      return taken;
    }),
  );
}
