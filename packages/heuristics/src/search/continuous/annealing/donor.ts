import type { Schedule } from "@lotsmith/core";
import type { Region } from "./region.ts";
import { DECLINED, type WorkingPlan } from "./working-plan.ts";

/** Another plan of the same plant, ready to give parts of itself. */
export class Donor {
  readonly #plan: WorkingPlan;
  readonly #routesByCell: number[][];
  readonly #deliveries: number[];

  constructor(plan: WorkingPlan, { lots, deliveries }: Schedule) {
    const { machines, periods, orders } = plan.plant;
    this.#plan = plan;
    this.#routesByCell = Array.from({ length: machines.length * periods }, () => []);
    for (const { machine, period, product } of lots) {
      this.#routesByCell[machine * periods + period].push(machines[machine].routeOf[product]);
    }
    this.#deliveries = orders.map(() => DECLINED);
    for (const { order, period } of deliveries) this.#deliveries[order] = period;
  }

  /** Edits the plan to be as the donor is in a region. The caller settles it. */
  give({ machines, first, last, orders }: Region): void {
    const { timetable, plant } = this.#plan;
    for (const machine of machines) {
      for (let cell = machine * plant.periods + first; cell <= machine * plant.periods + last; cell++) {
        timetable.fill(cell, this.#routesByCell[cell]);
      }
    }
    const isInside = (period: number): boolean => period >= first && period <= last;
    for (const order of orders) {
      const [own, given] = [this.#plan.deliveryOf(order), this.#deliveries[order]];
      if (own !== given && (isInside(own) || isInside(given))) this.#plan.deliver(order, given);
    }
  }
}
