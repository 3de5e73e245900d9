import { CLEAN, type Plant, type PlantMachine, type PlantRoute, timeAvailable } from "@lotsmith/core";
import { SparseVector } from "../sizing/sparse-vector.ts";
import type { Detour } from "./detours.ts";
import type { Timetable } from "./timetable.ts";
import { hasAnchor } from "../../shared/change-costs.ts";

/** A missing lot outweighs the faults that adding it may bring, so that it is added first and mended after. */
const MISSING_LOT_FAULT = 4;

/** Whether carrying on with this route into a new period is free, and so needs no lot in the timetable. */
export function continuesFreely(route: PlantRoute, period: number): boolean {
  return route.setupTime === 0 && route.setupCost === 0 && route.changeCost[period] <= 0;
}

/** What the lots of one cell come to before they are sized. One object serves for every cell in turn. */
export class CellTally {
  /** By route: the least that it makes, and 1 if it may make more. */
  readonly least: Float64Array;
  readonly mayExceed: Uint8Array;
  /** The routes that it may make at all. The two arrays above are 0 for every other. */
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

  /** By cell, for the few that have any. */
  readonly #pinnedRoutes = new Map<number, number[]>();

  readonly #hasAnchor: boolean;

  constructor(plant: Plant) {
    const { machines, periods } = plant;
    this.#hasAnchor = hasAnchor(plant);
    const routes = Math.max(...machines.map((machine) => machine.routes.length));
    this.least = new Float64Array(routes);
    this.mayExceed = new Uint8Array(routes);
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
      this.least[open.indices[at]] = this.mayExceed[open.indices[at]] = 0;
    open.clear();
    this.cost = this.changingTime = this.setupTime = this.faults = this.lots = 0;
    this.closingSetup = opening;
    for (let slot = start; slot < timetable.end(cell); slot++) {
      const route = timetable.route(slot);
      if (route === this.closingSetup && (slot > start || continuesFreely(routes[route], period)))
        timetable.remove(slot--);
      else this.#addLot(machine, route, timetable.detourTo(slot));
    }
    const continues =
      opening !== CLEAN && continuesFreely(routes[opening], period) && this.lots < machine.maxLots;
    if (continues) this.#allow(opening);
    if (machine.mustStart && period === 0 && this.lots === 0 && !continues) this.faults += MISSING_LOT_FAULT;
    if (this.lots > machine.maxLots) this.faults += this.lots - machine.maxLots;
    const pins = this.#pinnedRoutes.size > 0 ? this.#pinnedRoutes.get(cell) : undefined;
    if (pins) for (const route of pins) this.#pin(route, routes[route].pinned[period]);
    this.#fitTime(machine, period);
    if (this.#hasAnchor)
      for (let at = 0; at < open.count; at++) this.cost += routes[open.indices[at]].changeCost[period];
  }

  #allow(route: number): void {
    this.mayExceed[route] = 1;
    this.open.list(route);
  }

  #addLot(
    { routes, changeoverCost, changeoverTime }: PlantMachine,
    route: number,
    detour: Detour | undefined,
  ): void {
    const from = this.closingSetup;
    if (detour) {
      for (const via of detour.via) {
        this.open.list(via);
        this.least[via] += routes[via].minLot;
        this.setupTime += routes[via].setupTime;
      }
      this.lots += detour.via.length;
      this.cost += detour.cost;
      this.changingTime += detour.time;
    } else if (from !== CLEAN) {
      if (changeoverCost[from][route] === Infinity) this.faults++;
      else this.cost += changeoverCost[from][route];
      this.changingTime += changeoverTime[from][route];
    }
    if (route !== from) this.least[route] += routes[route].minLot;
    this.#allow(route);
    this.lots++;
    this.cost += routes[route].setupCost;
    this.changingTime += routes[route].setupTime;
    this.setupTime += routes[route].setupTime;
    this.closingSetup = route;
  }

  #fitTime(machine: PlantMachine, period: number): void {
    let leastTime = this.changingTime;
    for (let at = 0; at < this.open.count; at++) {
      const route = this.open.indices[at];
      leastTime += this.least[route] * machine.routes[route].unitTime;
    }
    this.excessTime = Math.max(0, leastTime - timeAvailable(machine, period));
    if (this.excessTime > 1e-9 * leastTime) this.faults += 1 + this.excessTime / leastTime;
  }

  #pin(route: number, quantity: number): void {
    if (this.mayExceed[route] === 0) return void (this.faults += MISSING_LOT_FAULT);
    if (this.least[route] > quantity * (1 + 1e-9)) this.faults++;
    this.least[route] = quantity;
    this.mayExceed[route] = 0;
  }
}
