import { CLEAN, hasRepeats, needsNoSetup, type Plant, type PlantMachine, twinsOf } from "@lotsmith/core";
import type { Journal, Tracked } from "../sizing/journal.ts";
import { SparseVector } from "../sizing/sparse-vector.ts";
import { type Detour, type Detours, detoursOf } from "./detours.ts";

export const NO_LOT = -1;

/** By cell, and one more for the end. A cell has room for each route thrice, one lot over its limit, and a free slot. */
function firstSlots({ machines, periods }: Plant): Int32Array {
  const first = new Int32Array(machines.length * periods + 1);
  for (let cell = 0; cell + 1 < first.length; cell++) {
    const { maxLots, routes } = machines[Math.floor(cell / periods)];
    first[cell + 1] = first[cell] + Math.min(maxLots, 3 * routes.length) + 2;
  }
  return first;
}

/** Whether carrying on for free can stand in the way: of a changeover that begins ahead, or of one more lot. */
export function mayStop(machine: PlantMachine): boolean {
  return machine.spans || (machine.maxLots < Infinity && hasRepeats(machine));
}

/**
 * The order of lots on every machine, without quantities. A cell is one machine in one period, numbered
 * `machine × periods + period`. A lot is known by its slot, a place in its cell, and holds a route. Carrying on
 * with the current setup is not listed unless it costs something. Twins are listed as the one that stands for them.
 */
export class Timetable {
  /** Cells edited since they were last priced. */
  readonly edited: SparseVector;
  /** Set when an edit found no room; the trial is then void. */
  overflowed = false;
  /** Whether the lots written from now on are reached by detours. */
  writesDetours = false;
  readonly #detours: Detours[];
  readonly #machines: PlantMachine[];
  readonly #periods: number;
  readonly #routes: Tracked;
  /** By slot: 1 if the lot is reached by a detour, where there is one. Absent if no machine has any. */
  readonly #byDetour: Tracked | undefined;
  /** By cell: 1 if it does not carry on for free with the setup that it begins with. Absent if no machine may stop. */
  readonly #stops: Tracked | undefined;
  /** By machine and route. Absent if no machine has twins. */
  readonly #leaderOf: number[][] | undefined;
  readonly #counts: Tracked;
  readonly #setups: Tracked;
  readonly #firstSlot: Int32Array;
  readonly #cellOfSlot: Int32Array;

  constructor(plant: Plant, journal: Journal) {
    const { machines, periods } = plant;
    this.#detours = detoursOf(plant);
    const cells = machines.length * periods;
    this.#machines = machines;
    this.#periods = periods;
    this.#firstSlot = firstSlots(plant);
    this.#cellOfSlot = new Int32Array(this.#firstSlot[cells]);
    for (let cell = 0; cell < cells; cell++)
      this.#cellOfSlot.fill(cell, this.#firstSlot[cell], this.#firstSlot[cell + 1]);
    this.#routes = journal.track(this.#cellOfSlot.length);
    const hasDetours = this.#detours.some((detours) => detours.length > 0);
    this.#byDetour = hasDetours ? journal.track(this.#cellOfSlot.length) : undefined;
    this.#counts = journal.track(cells);
    this.#setups = journal.track(new Float64Array(cells).fill(CLEAN));
    this.#stops = machines.some(mayStop) ? journal.track(cells) : undefined;
    const twins = machines.map(twinsOf);
    this.#leaderOf = twins.some(({ areAny }) => areAny) ? twins.map(({ leaderOf }) => leaderOf) : undefined;
    machines.forEach((machine, m) => {
      this.#setups.values[m * periods] = this.leader(m * periods, machine.initialRoute);
      if (needsNoSetup(machine)) this.#setups.values.fill(0, m * periods, (m + 1) * periods);
    });
    this.edited = new SparseVector(cells);
  }

  machineAt(cell: number): PlantMachine {
    return this.#machines[(cell / this.#periods) | 0];
  }

  periodOf(cell: number): number {
    return cell % this.#periods;
  }

  cellOf(slot: number): number {
    return this.#cellOfSlot[slot];
  }

  count(cell: number): number {
    return this.#counts.values[cell] | 0;
  }

  start(cell: number): number {
    return this.#firstSlot[cell];
  }

  /** The slot after the cell's last lot. */
  end(cell: number): number {
    return this.#firstSlot[cell] + this.count(cell);
  }

  route(slot: number): number {
    return this.#routes.values[slot] | 0;
  }

  /** The route under which the cell lists this one. */
  leader(cell: number, route: number): number {
    return this.#leaderOf && route !== CLEAN ? this.#leaderOf[(cell / this.#periods) | 0][route] : route;
  }

  stops(cell: number): boolean {
    return this.#stops?.values[cell] === 1;
  }

  setStops(cell: number, stops: boolean): void {
    if (stops === this.stops(cell)) return;
    this.#stops?.set(cell, Number(stops));
    this.edited.list(cell);
  }

  isByDetour(slot: number): boolean {
    return this.#byDetour?.values[slot] === 1;
  }

  /** The detour between two routes of the cell, if it is wanted or there is no better way. */
  detour(cell: number, from: number, to: number, isWanted: boolean): Detour | undefined {
    const machine = (cell / this.#periods) | 0;
    const detours = this.#detours[machine];
    if (from === CLEAN || detours.length === 0) return undefined;
    const detour = detours[from * this.#machines[machine].routes.length + to];
    return detour && (isWanted || detour.isAlwaysBest) ? detour : undefined;
  }

  /** The detour by which a listed lot is reached, if any. */
  detourTo(slot: number): Detour | undefined {
    return this.detour(
      this.#cellOfSlot[slot],
      this.setupBefore(slot),
      this.route(slot),
      this.isByDetour(slot),
    );
  }

  /** The setup that the cell began with when it was last priced. */
  openingSetup(cell: number): number {
    return this.#setups.values[cell] | 0;
  }

  setOpeningSetup(cell: number, route: number): void {
    this.#setups.set(cell, route);
  }

  setupBefore(slot: number): number {
    const cell = this.#cellOfSlot[slot];
    return slot > this.#firstSlot[cell] ? this.route(slot - 1) : this.openingSetup(cell);
  }

  /** The machine's first lot at or after a slot. */
  lotFrom(slot: number): number {
    let cell = this.#cellOfSlot[slot];
    if (slot < this.end(cell)) return slot;
    while (this.periodOf(++cell) !== 0) if (this.count(cell) > 0) return this.#firstSlot[cell];
    return NO_LOT;
  }

  /** The machine's last lot before a slot. */
  lotBefore(slot: number): number {
    let cell = this.#cellOfSlot[slot];
    if (slot > this.#firstSlot[cell]) return slot - 1;
    while (this.periodOf(cell--) !== 0) if (this.count(cell) > 0) return this.end(cell) - 1;
    return NO_LOT;
  }

  /** The cell's first lot of a route. */
  find(cell: number, route: number): number {
    const listed = this.leader(cell, route);
    for (let slot = this.#firstSlot[cell], end = this.end(cell); slot < end; slot++) {
      if (this.route(slot) === listed) return slot;
    }
    return NO_LOT;
  }

  /** A cell always keeps one slot free, so that `end` is a slot of its own. */
  insert(slot: number, route: number): void {
    // After an overflow, a move may go on to name slots that do not exist.
    if (this.overflowed) return;
    const cell = this.#cellOfSlot[slot];
    const end = this.end(cell);
    if (end + 1 === this.#firstSlot[cell + 1] || slot > end) return void (this.overflowed = true);
    for (let at = end; at > slot; at--) this.#copyLot(at - 1, at);
    this.#counts.add(cell, 1);
    this.replace(slot, route);
  }

  /** Returns the lot's route. */
  remove(slot: number): number {
    const cell = this.#cellOfSlot[slot];
    const route = this.route(slot);
    for (let at = slot + 1, end = this.end(cell); at < end; at++) this.#copyLot(at, at - 1);
    this.#counts.add(cell, -1);
    this.edited.list(cell);
    return route;
  }

  /** Replaces all the lots of a cell. */
  fill(cell: number, routes: readonly number[]): void {
    this.#counts.set(cell, 0);
    this.edited.list(cell);
    for (const route of routes) this.insert(this.end(cell), route);
  }

  replace(slot: number, route: number): void {
    this.#writeLot(slot, this.leader(this.#cellOfSlot[slot], route), this.writesDetours);
    this.edited.list(this.#cellOfSlot[slot]);
  }

  #copyLot(from: number, to: number): void {
    this.#writeLot(to, this.route(from), this.isByDetour(from));
  }

  #writeLot(slot: number, route: number, isByDetour: boolean): void {
    this.#routes.set(slot, route);
    if (isByDetour !== this.isByDetour(slot)) this.#byDetour?.set(slot, Number(isByDetour));
  }
}
