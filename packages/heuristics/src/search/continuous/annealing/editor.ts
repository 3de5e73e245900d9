import { CLEAN, costToChange, type Plant, type Random, timeToChange } from "@lotsmith/core";
import type { Region } from "./region.ts";
import { NO_LOT, type Timetable } from "./timetable.ts";
import type { WorkingPlan } from "./working-plan.ts";

export const NO_CELL = -1;

/** Edits the plan at random. False if it found nothing to do, in which case its edits are taken back. */
export type Move = (editor: Editor) => boolean;

/** The random choices and small edits that moves are made of. */
export class Editor {
  readonly plan: WorkingPlan;
  readonly plant: Plant;
  readonly timetable: Timetable;
  readonly random: Random;
  region: Region;

  constructor(plan: WorkingPlan, region: Region, random: Random) {
    this.plan = plan;
    this.plant = plan.plant;
    this.timetable = plan.timetable;
    this.random = random;
    this.region = region;
  }

  /** Makes a move's edits. False if it found nothing to do. */
  make(move: Move): boolean {
    const isEdited = move(this);
    this.timetable.writesDetours = false;
    return isEdited;
  }

  anyCell(): number {
    const { machines, first, last } = this.region;
    return this.random.pick(machines) * this.plant.periods + this.random.integer(first, last);
  }

  /** A lot in or next to the region, or `NO_LOT`. */
  anyLot(): number {
    const cell = this.anyCell();
    const start = this.timetable.start(cell);
    const count = this.timetable.count(cell);
    if (count > 0) return start + this.random.below(count);
    return this.random.chance(0.5) ? this.timetable.lotFrom(start) : this.timetable.lotBefore(start);
  }

  /** -1 if the machine makes nothing. */
  anyRoute(cell: number): number {
    const { routes } = this.timetable.machineAt(cell);
    return routes.length === 0 ? -1 : this.random.below(routes.length);
  }

  /** A place between the cell's lots, or at either end. */
  anySlot(cell: number): number {
    return this.timetable.start(cell) + this.random.below(this.timetable.count(cell) + 1);
  }

  /** 1 most often, and each larger number half as often as the one before. */
  distance(): number {
    let distance = 1;
    while (this.random.chance(0.5)) distance++;
    return distance;
  }

  /** The same machine's cell some periods later, or `NO_CELL`. */
  offset(cell: number, periods: number): number {
    const period = this.timetable.periodOf(cell) + periods;
    return period >= 0 && period < this.plant.periods ? cell + periods : NO_CELL;
  }

  /** The cell itself or one near it on the same machine. */
  nearby(cell: number): number {
    const other = this.offset(cell, this.random.chance(0.5) ? this.distance() : 1 - this.distance());
    return other === NO_CELL || this.random.chance(0.2) ? cell : other;
  }

  productAt(slot: number): number {
    return this.timetable.machineAt(this.timetable.cellOf(slot)).routes[this.timetable.route(slot)].product;
  }

  /** The same period's cell on another machine that makes the product, or `NO_CELL`. */
  otherMaker(cell: number, product: number): number {
    const { machines } = this.plant.products[product];
    if (machines.length < 2) return NO_CELL;
    const { periods } = this.plant;
    const machine = machines[this.random.below(machines.length - 1)];
    const other = machine === ((cell / periods) | 0) ? machines[machines.length - 1] : machine;
    return other * periods + (cell % periods);
  }

  /** Adds a lot to a cell, mostly where its changeovers cost least. Returns its slot. */
  place(cell: number, route: number, carelessness = 0.25): number {
    const isCareful = this.timetable.count(cell) > 0 && !this.random.chance(carelessness);
    const slot = isCareful ? this.cheapestSlot(cell, route, route) : this.anySlot(cell);
    this.timetable.insert(slot, route);
    return slot;
  }

  /** Adds a lot and, if it would end a run that goes on into later periods, often resumes that run. */
  placeWithinRun(cell: number, route: number): void {
    const { timetable } = this;
    const slot = this.place(cell, route);
    const interrupted = timetable.setupBefore(slot);
    if (slot + 1 < timetable.end(cell) || interrupted === CLEAN || this.random.chance(0.5)) return;
    this.resume(slot, interrupted);
  }

  /** Follows the lot at `slot` with another, in the same period or as the next thing in a later one. */
  resume(slot: number, route: number): void {
    const { timetable } = this;
    let cell = timetable.cellOf(slot);
    let at = slot + 1;
    while (at >= timetable.end(cell) && this.offset(cell, 1) !== NO_CELL && this.random.chance(0.5))
      at = timetable.start(++cell);
    timetable.insert(at, route);
  }

  /** Moves the cell's last lot to the start of the next period. */
  postponeLast(cell: number): boolean {
    const { timetable } = this;
    if (timetable.count(cell) === 0) return false;
    const route = timetable.remove(timetable.end(cell) - 1);
    if (this.offset(cell, 1) !== NO_CELL) timetable.insert(timetable.start(cell + 1), route);
    return true;
  }

  /** Moves the cell's first lot to the end of the period before. */
  advanceFirst(cell: number): boolean {
    const { timetable } = this;
    if (timetable.count(cell) === 0 || timetable.periodOf(cell) === 0) return false;
    timetable.insert(timetable.end(cell - 1), timetable.remove(timetable.start(cell)));
    return true;
  }

  #changeoverPrice(cell: number, from: number, to: number, timePrice: number): number {
    if (to === CLEAN) return 0;
    const machine = this.timetable.machineAt(cell);
    const detour = this.timetable.detour(cell, from, to, this.timetable.writesDetours);
    if (detour) return detour.cost + timePrice * detour.time;
    return costToChange(machine, from, to) + timePrice * timeToChange(machine, from, to);
  }

  /** The place where lots that run from route `head` to route `tail` add least to the changeovers. */
  cheapestSlot(cell: number, head: number, tail: number, except: number = NO_LOT): number {
    const { timetable } = this;
    // Time is never quite free, so that it settles ties.
    const timePrice =
      1e-6 + this.plan.sizer.timePrice((cell / this.plant.periods) | 0, timetable.periodOf(cell));
    const end = timetable.end(cell);
    const following = timetable.machineAt(cell).carryover ? timetable.lotFrom(end) : NO_LOT;
    let best = end;
    let least = Infinity;
    let from = timetable.openingSetup(cell);
    for (let slot = timetable.start(cell); slot <= end; slot++) {
      const to =
        slot < end ? timetable.route(slot) : following === NO_LOT ? CLEAN : timetable.route(following);
      const added =
        this.#changeoverPrice(cell, from, head, timePrice) +
        this.#changeoverPrice(cell, tail, to, timePrice) -
        this.#changeoverPrice(cell, from, to, timePrice);
      // Next to its own kind the lot would vanish. Chance spreads the choice over equal places.
      if (
        from !== head &&
        to !== tail &&
        slot !== except &&
        (added < least || (added === least && this.random.chance(0.5)))
      ) {
        best = slot;
        least = added;
      }
      from = to;
    }
    this.plan.addSteps(end - timetable.start(cell));
    return best;
  }
}
