import { range, type Schedule } from "@lotsmith/core";
import { REHEATS } from "../../tuning/continuous.ts";
import { continuesFreely } from "./cell-tally.ts";
import { listingOf } from "./listing.ts";
import type { Region } from "./region.ts";
import { DECLINED, type WorkingPlan } from "./working-plan.ts";

/** Cells in which two plans differ, and the products that they gain or lose. */
export interface Patch {
  cells: number[];
  products: Set<number>;
}

/** Another plan of the same plant, ready to give parts of itself. The caller settles each gift. */
export class Donor {
  readonly #plan: WorkingPlan;
  readonly #routesByCell: number[][];
  readonly #stops: Uint8Array;
  readonly #deliveries: number[];

  constructor(plan: WorkingPlan, schedule: Schedule) {
    const { orders } = plan.plant;
    this.#plan = plan;
    ({ routes: this.#routesByCell, stops: this.#stops } = listingOf(plan.plant, schedule));
    this.#deliveries = orders.map(() => DECLINED);
    for (const { order, period } of schedule.deliveries) this.#deliveries[order] = period;
  }

  /** Edits the plan to be as the donor is in a region. */
  give({ machines, first, last, orders }: Region): void {
    const { plant } = this.#plan;
    for (const machine of machines) {
      for (let cell = machine * plant.periods + first; cell <= machine * plant.periods + last; cell++) {
        this.#giveCell(cell);
      }
    }
    this.#giveOrders(orders, first, last);
  }

  givePatch({ cells, products }: Patch): void {
    const { timetable, plant } = this.#plan;
    for (const cell of cells) this.#giveCell(cell);
    const periods = cells.map((cell) => timetable.periodOf(cell));
    const orders = range(plant.orders.length).filter((order) =>
      plant.orders[order].lines.some(({ product }) => products.has(product)),
    );
    this.#giveOrders(orders, Math.min(...periods), Math.max(...periods) + REHEATS.patchReach);
  }

  /**
   * The differences from the plan, in groups that have little to do with each other. Where both descend from one plan,
   * these are the changes that each has made, so gains found side by side can all be kept.
   */
  patches(): Patch[] {
    const { timetable } = this.#plan;
    const left = new Map(
      this.#routesByCell.flatMap((_, cell) =>
        this.#differsAt(cell) ? [[cell, this.#changedProducts(cell)]] : [],
      ),
    );
    const patches: Patch[] = [];
    for (const [first, products] of left) {
      const members = new Map([[first, products]]);
      left.delete(first);
      // A map's iterator reaches what is added on the way.
      for (const [cell, own] of members) {
        for (const [other, others] of left) {
          const apart = Math.abs(timetable.periodOf(other) - timetable.periodOf(cell));
          const isNext = apart === 1 && Math.abs(other - cell) === 1;
          if (!isNext && (apart > REHEATS.patchReach || !own.some((product) => others.includes(product))))
            continue;
          members.set(other, others);
          left.delete(other);
        }
      }
      patches.push({ cells: [...members.keys()], products: new Set([...members.values()].flat()) });
    }
    return patches;
  }

  #giveCell(cell: number): void {
    this.#plan.timetable.fill(cell, this.#routesByCell[cell]);
    this.#plan.timetable.setStops(cell, this.#stops[cell] === 1);
  }

  #ownRoutes(cell: number): number[] {
    const { timetable } = this.#plan;
    return range(timetable.count(cell)).map((k) => timetable.route(timetable.start(cell) + k));
  }

  /** As a timetable would list them, which leaves out a lot that carries on for free. */
  #givenRoutes(cell: number): number[] {
    const { timetable } = this.#plan;
    const routes = this.#routesByCell[cell];
    const carriesOn =
      routes[0] === timetable.openingSetup(cell) &&
      continuesFreely(timetable.machineAt(cell).routes[routes[0]], timetable.periodOf(cell));
    return carriesOn ? routes.slice(1) : routes;
  }

  #differsAt(cell: number): boolean {
    return this.#ownRoutes(cell).join() !== this.#givenRoutes(cell).join();
  }

  #changedProducts(cell: number): number[] {
    const [own, given] = [this.#ownRoutes(cell), this.#givenRoutes(cell)];
    const changed = [
      ...own.filter((route) => !given.includes(route)),
      ...given.filter((route) => !own.includes(route)),
    ];
    return changed.map((route) => this.#plan.timetable.machineAt(cell).routes[route].product);
  }

  #giveOrders(orders: number[], first: number, last: number): void {
    const isInside = (period: number): boolean => period >= first && period <= last;
    for (const order of orders) {
      const [own, given] = [this.#plan.deliveryOf(order), this.#deliveries[order]];
      if (own !== given && (isInside(own) || isInside(given))) this.#plan.deliver(order, given);
    }
  }
}
