import {
  canBegin,
  CLEAN,
  costToChange,
  hasRepeats,
  isOpenIn,
  type Plant,
  type PlantMachine,
  type PlantRoute,
  timeAvailable,
  timeToChange,
  twinsOf,
  usesFeature,
} from "@lotsmith/core";
import { SparseVector } from "../sizing/sparse-vector.ts";
import type { Detour } from "./detours.ts";
import type { Timetable } from "./timetable.ts";
import { hasAnchor } from "../../shared/change-costs.ts";

/** A missing lot outweighs the faults that adding it may bring, so that it is added first and mended after. */
const MISSING_LOT_FAULT = 4;

const LOT_IN_AN_OVERFULL_CELL = 1e-3;

/** Whether carrying on with this route into a new period is free, and so needs no lot in the timetable. */
export function continuesFreely(route: PlantRoute, period: number): boolean {
  return route.setupTime === 0 && route.setupCost === 0 && route.changeCost[period] <= 0;
}

/** What the lots of one cell come to before they are sized. One object serves for every cell in turn. */
export class CellTally {
  /** By route: the least that it makes, and 1 if it may make more. */
  readonly least: Float64Array;
  readonly mayExceed: Uint8Array;
  /** By route: its new lots. */
  readonly entries: Int32Array;
  /** The routes that it may make at all. The arrays above are 0 for every other. */
  readonly open: SparseVector;
  /** Of changeovers and setups, and of change. */
  cost = 0;
  changingTime = 0;
  /** Of that time, what goes on setups rather than changeovers. */
  setupTime = 0;
  /** By how much the least that it must do overruns the period. */
  excessTime = 0;
  /** How badly it breaks the rules that no quantities can mend. */
  faults = 0;
  lots = 0;
  closingSetup = CLEAN;
  /** Whether a lot carries on with the opening setup, listed or for free. */
  goesOn = false;
  goesOnFreely = false;
  /** Of the first changeover, where it may begin in earlier periods. */
  timeAhead = 0;

  /** By cell, for the few that have any. */
  readonly #pinnedRoutes = new Map<number, number[]>();

  readonly #hasAnchor: boolean;
  /** Whether some route cannot begin a lot in some period, and whether some machine has twins. */
  readonly #hasBarredLots: boolean;
  readonly #hasTwins: boolean;
  readonly #hasLinks: boolean;

  constructor(plant: Plant) {
    const { machines, periods } = plant;
    this.#hasAnchor = hasAnchor(plant);
    this.#hasBarredLots =
      usesFeature(plant, "routes for some periods only") || usesFeature(plant, "a largest lot");
    this.#hasLinks = machines.some((machine) => machine.spans || hasRepeats(machine));
    this.#hasTwins = machines.some((machine) => twinsOf(machine).areAny);
    const routes = Math.max(...machines.map((machine) => machine.routes.length));
    this.least = new Float64Array(routes);
    this.mayExceed = new Uint8Array(routes);
    this.entries = new Int32Array(routes);
    this.open = new SparseVector(routes);
    machines.forEach((machine, m) =>
      machine.routes.forEach(({ pinned }, route) => {
        for (let period = 0, cell = m * periods; period < periods; period++, cell++)
          if (pinned[period] > 0)
            this.#pinnedRoutes.set(cell, [...(this.#pinnedRoutes.get(cell) ?? []), route]);
      }),
    );
  }

  /** Also drops from the timetable the lots that change nothing. */
  read(timetable: Timetable, cell: number): void {
    const machine = timetable.machineAt(cell);
    const { routes } = machine;
    const opening = timetable.openingSetup(cell);
    const start = timetable.start(cell);
    const period = timetable.periodOf(cell);
    const { open } = this;
    for (let at = 0; at < open.count; at++)
      this.least[open.indices[at]] = this.mayExceed[open.indices[at]] = this.entries[open.indices[at]] = 0;
    open.clear();
    this.cost = this.changingTime = this.setupTime = this.faults = this.lots = 0;
    this.closingSetup = opening;
    for (let slot = start; slot < timetable.end(cell); slot++) {
      const route = timetable.route(slot);
      if (route === this.closingSetup && (slot > start || continuesFreely(routes[route], period)))
        timetable.remove(slot--);
      else this.#addLot(machine, period, route, timetable.detourTo(slot));
    }
    const continues =
      opening !== CLEAN &&
      continuesFreely(routes[opening], period) &&
      this.lots < machine.maxLots &&
      (!this.#hasBarredLots || isOpenIn(routes[opening], period)) &&
      (!this.#hasLinks || !timetable.stops(cell));
    if (continues) this.#allow(opening);
    if (this.#hasTwins) this.#allowTwins(machine);
    if (this.#hasLinks)
      this.#link(
        machine,
        period,
        opening,
        continues,
        timetable.count(cell) > 0 ? timetable.route(start) : undefined,
      );
    if (machine.mustStart && period === 0 && this.lots === 0 && !continues) this.faults += MISSING_LOT_FAULT;
    if (this.lots > machine.maxLots) this.faults += this.lots - machine.maxLots;
    const pins = this.#pinnedRoutes.size > 0 ? this.#pinnedRoutes.get(cell) : undefined;
    if (pins) for (const route of pins) this.#pin(route, routes[route], period);
    this.#fitTime(machine, period);
    if (this.#hasAnchor)
      for (let at = 0; at < open.count; at++) this.cost += routes[open.indices[at]].changeCost[period];
  }

  #allow(route: number): void {
    this.mayExceed[route] = 1;
    this.open.list(route);
  }

  #allowTwins(machine: PlantMachine): void {
    const { followersOf } = twinsOf(machine);
    for (let at = this.open.count - 1; at >= 0; at--)
      if (this.mayExceed[this.open.indices[at]] === 1)
        for (const twin of followersOf[this.open.indices[at]]) this.#allow(twin);
  }

  /** What `CellLinks` reads. Across periods, the last run may reach its minimum later, and the first changeover may begin earlier. */
  #link(
    machine: PlantMachine,
    period: number,
    opening: number,
    continues: boolean,
    first: number | undefined,
  ): void {
    this.goesOnFreely = continues;
    this.goesOn = continues || first === opening;
    this.timeAhead = 0;
    if (!machine.spans) return;
    const last = this.closingSetup;
    if (last !== CLEAN && this.entries[last] > 0)
      this.least[last] = (this.entries[last] - 1) * machine.routes[last].minLot;
    if (first === undefined || this.goesOn) return;
    if (period > 0) this.timeAhead = timeToChange(machine, opening, first);
    else if (machine.runOwed > 0) this.faults++;
  }

  #addLot(machine: PlantMachine, period: number, route: number, detour: Detour | undefined): void {
    const { routes } = machine;
    const from = this.closingSetup;
    if (
      this.#hasBarredLots &&
      !(isOpenIn(routes[route], period) && (route === from || canBegin(machine, routes[route])))
    )
      this.faults++;
    if (detour) {
      for (const via of detour.via) {
        this.open.list(via);
        this.least[via] += routes[via].minLot;
        this.entries[via]++;
        this.setupTime += routes[via].setupTime;
      }
      this.lots += detour.via.length;
      this.cost += detour.cost;
      this.changingTime += detour.time;
    } else {
      const cost = costToChange(machine, from, route);
      if (cost === Infinity) this.faults++;
      else this.cost += cost;
      this.changingTime += timeToChange(machine, from, route);
    }
    if (route !== from) {
      this.least[route] += routes[route].minLot;
      this.entries[route]++;
    }
    this.#allow(route);
    this.lots++;
    this.cost += routes[route].setupCost;
    this.changingTime += routes[route].setupTime;
    this.setupTime += routes[route].setupTime;
    this.closingSetup = route;
  }

  #fitTime(machine: PlantMachine, period: number): void {
    let leastTime = this.changingTime - this.timeAhead;
    for (let at = 0; at < this.open.count; at++) {
      const route = this.open.indices[at];
      leastTime += this.least[route] * machine.routes[route].unitTime;
    }
    this.excessTime = Math.max(0, leastTime - timeAvailable(machine, period));
    // Each lot must add to the fault, or a period without any time would gather lots, which it makes for free.
    if (this.excessTime > 1e-9 * leastTime)
      this.faults += 1 + this.excessTime / leastTime + LOT_IN_AN_OVERFULL_CELL * this.lots;
  }

  #pin(route: number, { pinned, maxLot }: PlantRoute, period: number): void {
    const quantity = pinned[period];
    if (this.mayExceed[route] === 0) return void (this.faults += MISSING_LOT_FAULT);
    if (this.least[route] > quantity * (1 + 1e-9) || maxLot === 0) this.faults++;
    this.least[route] = quantity;
    this.mayExceed[route] = 0;
  }
}
