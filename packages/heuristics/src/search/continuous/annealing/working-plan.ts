import type { Plant } from "@lotsmith/core";
import { tieWeights } from "../../shared/ties.ts";
import { Journal, type Tracked } from "../sizing/journal.ts";
import type { Penalties } from "../sizing/layout.ts";
import { CellLinks } from "./cell-links.ts";
import { CellTally } from "./cell-tally.ts";
import { LotSizer } from "./lot-sizer.ts";
import { OpenRoutes } from "./open-routes.ts";
import { Timetable } from "./timetable.ts";
import { PORTFOLIO } from "../../tuning/continuous.ts";

export const DECLINED = -1;

const FAULT_TOLERANCE = 1e-7;

const FIXED_COST = 0;
const FAULTS = 1;
const TIE_WEIGHT = 2;

/**
 * A plan under search: a timetable, deliveries, and the best quantities for them. Edit it, then call `settle`,
 * which keeps the edits or takes them back. Only the edited cells are priced again.
 */
export class WorkingPlan {
  readonly plant: Plant;
  readonly journal = new Journal();
  readonly timetable: Timetable;
  readonly sizer: LotSizer;
  /** Absent where no cell has any. */
  readonly links: CellLinks | undefined;
  /** Added for each place where quantities break a rule, as a penalty by the unit forgives a tiny breach. */
  breachCharge = 0;
  readonly #deliveries: Tracked;
  readonly #totals: Tracked;
  readonly #cellCost: Tracked;
  /** How badly each cell breaks the rules that no quantities can mend. */
  readonly #cellFaults: Tracked;
  readonly #cellTieWeight: Tracked;
  readonly #weightOfLot: number;
  readonly #tally: CellTally;
  readonly #openRoutes: OpenRoutes;
  #steps = 0;

  constructor(plant: Plant, penalties: Penalties) {
    const cells = plant.machines.length * plant.periods;
    this.plant = plant;
    this.timetable = new Timetable(plant, this.journal);
    this.sizer = new LotSizer(plant, penalties, this.journal);
    this.links = this.sizer.model.links.cells.some(Boolean)
      ? new CellLinks(plant, this.sizer, this.journal)
      : undefined;
    this.#deliveries = this.journal.track(plant.orders.map(() => DECLINED));
    this.#totals = this.journal.track([plant.costOfLosingAll ?? 0, 0, 0]);
    this.#cellCost = this.journal.track(cells);
    this.#cellFaults = this.journal.track(cells);
    this.#cellTieWeight = this.journal.track(cells);
    this.#weightOfLot = tieWeights(plant).perLot;
    this.#tally = new CellTally(plant);
    this.#openRoutes = new OpenRoutes(plant, this.journal);
    this.#steps = PORTFOLIO.stepsToSetUpAnArc * this.sizer.model.network.arcs;
    for (let cell = 0; cell < cells; cell++) this.timetable.edited.list(cell);
  }

  /** The objective, plus penalties while the plan is not valid. */
  get cost(): number {
    return this.#totals.values[FIXED_COST] + this.sizer.cost + this.breachCharge * this.sizer.breaches;
  }

  get faults(): number {
    const faults = this.#totals.values[FAULTS];
    return faults > FAULT_TOLERANCE ? faults : 0;
  }

  hasFaultIn(cell: number): boolean {
    return this.#cellFaults.values[cell] > FAULT_TOLERANCE;
  }

  /** Changeover time, and a little for each lot: what tells plans of equal cost apart. */
  get tieWeight(): number {
    return this.#totals.values[TIE_WEIGHT];
  }

  get isValid(): boolean {
    return this.faults === 0 && this.sizer.breaches === 0;
  }

  /** Counts work without the clock. A step takes roughly the same time on any plant. */
  get steps(): number {
    return this.#steps + this.sizer.simplex.visits;
  }

  addSteps(steps: number): void {
    this.#steps += steps;
  }

  /** A period, or `DECLINED`. */
  deliveryOf(order: number): number {
    return this.#deliveries.values[order] | 0;
  }

  deliver(order: number, period: number): void {
    this.#ship(order, this.deliveryOf(order), -1);
    this.#deliveries.set(order, period);
    this.#ship(order, period, 1);
  }

  /** Keeps the edits if they leave fewer faults, or as many at a cost of at most `cutoff`. */
  settle(cutoff: number, known?: Float64Array): boolean {
    const faults = this.faults;
    if (this.timetable.overflowed) return this.discard();
    this.#priceEditedCells();
    if (this.faults > faults + FAULT_TOLERANCE) return this.discard();
    const limit = this.faults < faults - FAULT_TOLERANCE ? Infinity : cutoff;
    if (!this.sizer.solve(limit - this.#totals.values[FIXED_COST], known) || this.cost > limit)
      return this.discard();
    this.journal.commit();
    return true;
  }

  /** Keeps the edits if the plan stays valid, with a cost and a tie weight of at most these. */
  settleAmongEquals(mostCost: number, mostTieWeight: number): boolean {
    if (this.timetable.overflowed) return this.discard();
    this.#priceEditedCells();
    if (this.faults > 0 || this.tieWeight > mostTieWeight) return this.discard();
    if (!this.sizer.solve(mostCost - this.#totals.values[FIXED_COST]) || !this.isValid) return this.discard();
    this.journal.commit();
    return true;
  }

  /**
   * As `settleAnyway`, for a new plan, which is of no use after a failure. It keeps no way back, since on a full plant
   * that would take gigabytes.
   */
  settleFirst(known?: Float64Array): boolean {
    this.timetable.overflowed = false;
    this.#priceEditedCells();
    return this.sizer.simplex.solveFromCold(() => this.journal.forget()) && this.settle(Infinity, known);
  }

  /** Keeps the edits whatever rules they break. False if no quantities were found for them. */
  settleAnyway(known?: Float64Array): boolean {
    this.timetable.overflowed = false;
    this.#priceEditedCells();
    return this.settle(Infinity, known);
  }

  /** Takes back the edits. Always false. */
  discard(): boolean {
    this.#steps += 4;
    this.timetable.edited.clear();
    this.timetable.overflowed = false;
    this.sizer.simplex.abandon();
    this.sizer.simplex.moved.clear();
    this.journal.undo();
    return false;
  }

  #ship(order: number, period: number, sign: number): void {
    if (period === DECLINED) return;
    const { lines, first, revenue } = this.plant.orders[order];
    this.#totals.add(FIXED_COST, -sign * revenue[period - first]);
    for (const { product, quantity } of lines) this.sizer.ship(product, period, quantity, sign);
  }

  #priceEditedCells(): void {
    const { timetable } = this;
    const { edited } = timetable;
    sortAscending(edited.indices, edited.count);
    for (let at = 0, next = 0; at < edited.count; at++) {
      if (edited.indices[at] < next) continue;
      // A change of setup carries on through the following cells until one of them ends as it did before.
      for (let cell = edited.indices[at]; ; cell++) {
        const setup = this.#priceCell(cell);
        next = cell + 1;
        const carries = timetable.periodOf(next) > 0 && timetable.machineAt(cell).carryover;
        if (!carries || timetable.openingSetup(next) === setup) break;
        timetable.setOpeningSetup(next, setup);
      }
    }
    edited.clear();
  }

  /** Returns the setup that the cell ends with. */
  #priceCell(cell: number): number {
    const tally = this.#tally;
    const machine = this.timetable.machineAt(cell);
    const period = this.timetable.periodOf(cell);
    const m = (cell / this.plant.periods) | 0;
    const firstArc = this.sizer.model.makeArcs(m, period);
    tally.read(this.timetable, cell);
    const { open } = tally;
    const { closed } = this.#openRoutes;
    this.#openRoutes.replace(cell, open);
    for (let at = 0; at < closed.count; at++) this.sizer.allow(firstArc + closed.indices[at], 0, false);
    for (let at = 0; at < open.count; at++) {
      const route = open.indices[at];
      this.sizer.allow(firstArc + route, tally.least[route], tally.mayExceed[route] === 1);
    }
    this.links?.update(cell, this.timetable.openingSetup(cell), tally, closed);
    this.sizer.setProductionTime(m, period, machine.capacity[period] - tally.changingTime + tally.excessTime);
    this.#record(FIXED_COST, this.#cellCost, cell, tally.cost);
    this.#record(FAULTS, this.#cellFaults, cell, tally.faults);
    this.#record(
      TIE_WEIGHT,
      this.#cellTieWeight,
      cell,
      tally.changingTime - tally.setupTime + this.#weightOfLot * tally.lots,
    );
    this.#steps += 2 + ((open.count + tally.lots) >> 1);
    return tally.closingSetup;
  }

  #record(total: number, byCell: Tracked, cell: number, value: number): void {
    if (value === byCell.values[cell]) return;
    this.#totals.add(total, value - byCell.values[cell]);
    byCell.set(cell, value);
  }
}

/** Insertion sort: a move edits only a few cells. */
function sortAscending(values: Int32Array, count: number): void {
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
