import {
  CLEAN,
  type Plant,
  type PlantMachine,
  range,
  type Schedule,
  type ScheduledLot,
  sum,
  timeToChange,
  usesFeature,
} from "@lotsmith/core";
import type { ScoredSchedule } from "../../../run/method.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";
import { madeAhead } from "./make-ahead.ts";
import { type TimeUsed, timeUsed } from "./time-used.ts";

interface TimedLot {
  lot: ScheduledLot;
  route: number;
  least: number;
  wanted: number;
}

/** What is left of a period: of the machine's time, and of what its crews allow it for each kind of work. */
type TimeLeft = Record<"all" | keyof TimeUsed, number>;

/** By machine and period. Where a crew is short, each machine that it serves gives up the same share. */
function crewAllowances(
  { machines, resources, periods }: Plant,
  lotsByMachine: ScheduledLot[][],
): TimeUsed[] {
  const unlimited = (): Float64Array => new Float64Array(periods).fill(Infinity);
  const allowed = machines.map(() => ({ changing: unlimited(), making: unlimited() }));
  const used = resources.length > 0 ? machines.map((machine, m) => timeUsed(machine, lotsByMachine[m])) : [];
  for (const { capacity, uses } of resources)
    capacity.forEach((most, period) => {
      const claims = uses
        .flatMap(({ machine, changeover, production }) => [
          { machine, kind: "changing" as const, rate: changeover },
          { machine, kind: "making" as const, rate: production },
        ])
        .filter(({ rate }) => rate > 0);
      const load = sum(claims.map(({ machine, kind, rate }) => rate * used[machine][kind][period]));
      const [share, spare] = load > most ? [most / load, 0] : [1, (most - load) / claims.length];
      for (const { machine, kind, rate } of claims) {
        const time = share * used[machine][kind][period] + spare / rate;
        allowed[machine][kind][period] = Math.min(allowed[machine][kind][period], time);
      }
    });
  return allowed;
}

/** The lots of one period, as far as they fit at their least, which `left` loses. `owed` is by route, and takes what they wanted. */
function lotsThatFit(
  machine: PlantMachine,
  lots: ScheduledLot[],
  setup: number,
  left: TimeLeft,
  owed: Float64Array,
): TimedLot[] {
  const { routes, routeOf } = machine;
  const kept: TimedLot[] = [];
  for (const lot of lots) {
    const [from, route] = [kept.at(-1)?.route ?? setup, routeOf[lot.product]];
    const { minLot, setupTime, unitTime } = routes[route];
    const least = from === route ? 0 : minLot;
    const [changing, making] = [timeToChange(machine, from, route) + setupTime, least * unitTime];
    owed[route] += lot.quantity;
    if (changing + making > left.all || changing > left.changing || making > left.making) continue;
    left.all -= changing + making;
    left.changing -= changing;
    left.making -= making;
    kept.push({ lot, route, least, wanted: Math.max(least, owed[route]) });
    owed[route] = 0;
  }
  return kept;
}

/** Gives `spare` time first to the lots whose lateness costs most for it. `owed` takes what they still lack. */
function filled(
  { products }: Plant,
  { routes }: PlantMachine,
  kept: TimedLot[],
  spare: number,
  owed: Float64Array,
): ScheduledLot[] {
  const patience = ({ lot, route }: TimedLot): number => {
    const { backlogCost, losable, lostSaleCost } = products[lot.product];
    return routes[route].unitTime / (losable[lot.period] > 0 ? lostSaleCost : backlogCost) || 0;
  };
  const lots = kept.map(({ lot }) => ({ ...lot }));
  let left = spare;
  for (const k of range(kept.length).sort((a, b) => patience(kept[a]) - patience(kept[b]) || 0)) {
    const { lot, route, least, wanted } = kept[k];
    const [{ batchSize }, { unitTime }] = [products[lot.product], routes[route]];
    const most = Math.min(wanted - least, unitTime > 0 ? Math.max(0, left) / unitTime : Infinity);
    const more = batchSize > 0 ? batchSize * Math.floor(most / batchSize + 1e-9) : most;
    left -= more * unitTime;
    lots[k].quantity = least + more;
    owed[route] += wanted - least - more;
  }
  return lots;
}

/**
 * Cuts a draft's lots in each period that is too full for its machine or a crew, and adds what was cut to the product's
 * next lot on that machine. It declines every order.
 */
export function fitToTime(plant: Plant, { lots }: Schedule, makesAhead = false): Schedule {
  const { machines, periods } = plant;
  const drafted = machines.map((): ScheduledLot[] => []);
  for (const lot of lots) drafted[lot.machine].push(lot);
  const byMachine = makesAhead
    ? machines.map((machine, m) => madeAhead(plant, machine, drafted[m]))
    : drafted;
  const allowed = crewAllowances(plant, byMachine);
  const fitted = machines.flatMap((machine, m) => {
    const byPeriod = Array.from({ length: periods }, (): ScheduledLot[] => []);
    for (const lot of byMachine[m]) byPeriod[lot.period].push(lot);
    const owed = new Float64Array(machine.routes.length);
    let setup = machine.initialRoute;
    return byPeriod.flatMap((cell, period) => {
      const { changing, making } = allowed[m];
      const left = { all: machine.capacity[period], changing: changing[period], making: making[period] };
      const kept = lotsThatFit(machine, cell, setup, left, owed);
      setup = machine.carryover ? (kept.at(-1)?.route ?? setup) : CLEAN;
      return filled(plant, machine, kept, Math.min(left.all, left.making), owed);
    });
  });
  return { lots: fitted, deliveries: [] };
}

/** A valid plan made of a draft, long before sizing has one, where the rules allow that. */
export function roughPlan(plant: Plant, draft: Schedule): ScoredSchedule | undefined {
  const fitted = (makesAhead: boolean): ScoredSchedule | undefined =>
    scoreSchedule(plant, fitToTime(plant, draft, makesAhead));
  const limitsStock = (["a warehouse limit", "a largest stock"] as const).some((rule) =>
    usesFeature(plant, rule),
  );
  return fitted(true) ?? (limitsStock ? fitted(false) : undefined);
}
