import type { IdleRule, Problem } from "./problem.ts";

export interface ProductAmount {
  product: number;
  quantity: number;
}

export interface PlantProduct {
  id: string;
  /** Less receipts, so it may be negative. */
  demand: number[];
  holdingCost: number;
  /** `Infinity` when it must never be late. */
  backlogCost: number;
  /** Initial stock less initial backlog. */
  initialNet: number;
  /** 0 for any amount. */
  batchSize: number;
  safetyStock: number[];
  shortfallCost: number;
  /** Each once, with a positive quantity for a unit made. */
  components: ProductAmount[];
  leadTime: number;
  /** `Infinity` for no limit. */
  maxStock: number[];
  /** By period, the demand that may be given up. */
  losable: number[];
  lostSaleCost: number;
  /** The warehouse room that one unit takes. */
  room: number;
  /** The machines that can make it. */
  machines: number[];
}

export interface PlantRoute {
  product: number;
  unitTime: number;
  unitCost: number;
  /** Rounded up to whole batches. */
  minLot: number;
  /** Rounded down to whole batches; `Infinity` for no limit. */
  maxLot: number;
  /** The periods in which it may have lots: none if `last` is before `first`. */
  first: number;
  last: number;
  setupTime: number;
  setupCost: number;
  perPeriod: number[];
  /** By period, exactly how much must be made; 0 where nothing is pinned. */
  pinned: number[];
  /** By period, what having a lot adds to the cost of change; negative where the anchor has one. See `Anchor`. */
  changeCost: number[];
}

export interface PlantMachine {
  id: string;
  capacity: number[];
  overtimeLimit: number[];
  overtimeCost: number[];
  /** An index into `routes`, or `CLEAN`. */
  initialRoute: number;
  idleBefore: number;
  idle: IdleRule;
  carryover: boolean;
  mustStart: boolean;
  /** `Infinity` for no limit. */
  maxLots: number;
  routes: PlantRoute[];
  /** By product: an index into `routes`, or -1. */
  routeOf: Int32Array;
  /** `[from][to]` by route. With `idle: reset`, index `routes.length` is the idle state. */
  changeoverTime: number[][];
  /** As `changeoverTime`; `Infinity` where forbidden. */
  changeoverCost: number[][];
  /** By route, the changeover from `CLEAN`. A machine with a changeover under way is clean, and can only finish that. */
  startUpTime: number[];
  startUpCost: number[];
  /** Of a changeover under way, the time already spent. It is no part of `startUpTime`, but resources count it. */
  changeoverDone: number;
  /** Whether runs and changeovers may cross a period's end. */
  spans: boolean;
  /** What the run of `initialRoute` still lacks of its minimum. */
  runOwed: number;
}

export interface PlantOrder {
  id: string;
  /** One line for each product, with a positive quantity. */
  lines: ProductAmount[];
  first: number;
  last: number;
  /** By period of the window, from `first`. */
  revenue: number[];
  required: boolean;
}

export interface PlantResource {
  id: string;
  capacity: number[];
  uses: { machine: number; changeover: number; production: number }[];
}

/** How many of the problem's units one of a plant's stands for. */
export interface Units {
  /** By product. */
  quantity: number[];
  time: number;
  money: number;
  room: number;
}

/** A problem with indices for ids and every default filled in: what formulations and searches read. */
export interface Plant {
  /** Always in the user's units. */
  problem: Problem;
  units: Units;
  /** Why a solver's proofs cannot be trusted on this plant, if so. */
  doubt?: string;
  /** With an anchor: the cost of change of a plan with no lots. */
  costOfLosingAll?: number;
  discrete: boolean;
  periods: number;
  periodIds: string[];
  /** `Infinity` for no limit. */
  warehouseCapacity: number[];
  products: PlantProduct[];
  machines: PlantMachine[];
  orders: PlantOrder[];
  resources: PlantResource[];
}

/** The setup of a machine that needs no changeover before its next lot, but perhaps a start-up. */
export const CLEAN = -1;

export function isOpenIn({ first, last }: PlantRoute, period: number): boolean {
  return period >= first && period <= last;
}

/** `from` is a route or `CLEAN`. `Infinity` where forbidden. */
export function costToChange(machine: PlantMachine, from: number, to: number): number {
  return from === CLEAN ? machine.startUpCost[to] : machine.changeoverCost[from][to];
}

export function timeToChange(machine: PlantMachine, from: number, to: number): number {
  return from === CLEAN ? machine.startUpTime[to] : machine.changeoverTime[from][to];
}

export function indexById(ids: readonly (string | { id: string })[]): Map<string, number> {
  return new Map(ids.map((entry, index) => [typeof entry === "string" ? entry : entry.id, index]));
}
