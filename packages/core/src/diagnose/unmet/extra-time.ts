import { type AssessedLot, exceeds, type Load } from "../../check/assessment.ts";
import { assessMachine } from "../../check/check-plan.ts";
import { sum } from "../../numbers.ts";
import { valueAt } from "../../problem/problem.ts";
import type { PlanFacts, Use } from "./plan-facts.ts";
import { type Limit, timeLimit, timeUsed } from "./slots.ts";
import type { Trial } from "./trial.ts";

export interface ExtraTime extends Limit {
  period: number;
  time: number;
}

function fitsInStores({ problem, assessment, periods }: PlanFacts, { change }: Trial): boolean {
  return periods.every((_, t) => {
    let stored = assessment.stored[t];
    for (const [p, changes] of change) {
      const net = assessment.netStock[p][t];
      if (changes[t] > 0 && exceeds(net + changes[t], valueAt(problem.products[p].maxStock, t, Infinity)))
        return false;
      stored += Math.max(0, net + changes[t]) - Math.max(0, net);
    }
    return !exceeds(stored, valueAt(problem.warehouseCapacity, t, Infinity));
  });
}

function taken({ changeover, production }: Use, load: Load, lots: AssessedLot[]): number {
  return (
    changeover * (load.setup + sum(lots.map((lot) => lot.changeover?.time ?? 0))) +
    production * load.production
  );
}

/**
 * The time that machines and resources lack for a trial, by the checker's own rules. With that and its supplies it
 * is a valid plan. Undefined if it breaks some other rule.
 */
export function extraTimeFor(facts: PlanFacts, trial: Trial): ExtraTime[] | undefined {
  const { problem, periods, periodOf, assessment } = facts;
  if (!fitsInStores(facts, trial)) return undefined;
  const extras: ExtraTime[] = [];
  const note = (limit: Limit, period: number, used: number, most: number): void =>
    void (exceeds(used, most) && extras.push({ ...limit, period, time: used - most }));
  const resourceLoad = new Map<number, number[]>();
  for (const [m, cells] of trial.lots) {
    const machine = problem.machines[m];
    const unspread = cells.map((cell) => cell.map((lot) => ({ ...lot, changeoverIn: undefined })));
    const { faults, lots, load } = assessMachine(problem, machine, unspread);
    if (faults.some(({ rule }) => rule !== "capacity")) return undefined;
    const timed = periods.map((): AssessedLot[] => []);
    for (const lot of lots) timed[periodOf.get(lot.period)!].push(lot);
    load[0].forEach((spent, t) =>
      note({ kind: "machine", index: m }, t, timeUsed(spent), timeLimit(machine, t)),
    );
    for (const use of facts.uses[m]) {
      const before = resourceLoad.get(use.resource) ?? assessment.resourceLoad[use.resource];
      const after = before.map(
        (time, t) =>
          time + taken(use, load[0][t], timed[t]) - taken(use, assessment.load[m][t], facts.lots[m][t]),
      );
      resourceLoad.set(use.resource, after);
    }
  }
  for (const [index, times] of resourceLoad)
    times.forEach((time, t) =>
      note({ kind: "resource", index }, t, time, valueAt(problem.resources![index].capacity, t)),
    );
  return extras;
}
