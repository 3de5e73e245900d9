import { CLEAN, type Plant, range, type Schedule, type ScheduledLot } from "@lotsmith/core";

/** The lots of one machine and period, with the route it starts set up for, or `CLEAN`. */
export interface PeriodRun {
  machine: number;
  period: number;
  setup: number;
  lots: ScheduledLot[];
}

/** Takes each machine through its periods. `visit` returns the setup that a period leaves, or undefined to give up. */
export function followPeriods(
  plant: Plant,
  schedule: Schedule,
  visit: (run: PeriodRun) => number | undefined,
): boolean {
  return plant.machines.every(({ initialRoute, carryover }, machine) => {
    const own = schedule.lots.filter((lot) => lot.machine === machine);
    let setup = initialRoute;
    return range(plant.periods).every((period) => {
      const left = visit({ machine, period, setup, lots: own.filter((lot) => lot.period === period) });
      setup = carryover && left !== undefined ? left : CLEAN;
      return left !== undefined;
    });
  });
}
