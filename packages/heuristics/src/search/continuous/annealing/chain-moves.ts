// Moves that carry along the lots of other stages. A lot moved by itself mostly finds no components, or leaves them waiting.
import { billOf, needsNoSetup, twinsOf } from "@lotsmith/core";
import { MOVES } from "../../tuning/continuous.ts";
import { type Editor, type Move, NO_CELL } from "./editor.ts";
import { onLot } from "./lot-moves.ts";
import { NO_LOT } from "./timetable.ts";

/** Edits a product's lots around a period. Returns whether to go on to its relatives. */
type Step = (editor: Editor, product: number, period: number) => boolean;

/** A lot of the product in the period, on any machine. */
function lotOf({ plant, timetable, random }: Editor, product: number, period: number): number {
  const { machines } = plant.products[product];
  const first = random.below(machines.length);
  for (let k = 0; k < machines.length; k++) {
    const machine = machines[(first + k) % machines.length];
    const slot = timetable.find(machine * plant.periods + period, plant.machines[machine].routeOf[product]);
    if (slot !== NO_LOT) return slot;
  }
  return NO_LOT;
}

function hasSetups({ plant }: Editor, product: number): boolean {
  const { machines } = plant.products[product];
  return machines.length > 0 && !needsNoSetup(plant.machines[machines[0]]);
}

/** How far a move reaches: which way, how likely each relative is, and on which machine alone, if any. */
interface Reach {
  ways: boolean[];
  chance: number;
  machine?: number;
}

function drawReach({ random, plant }: Editor, product: number): Reach {
  const ways = random.pick([[true], [false], [true, false]]);
  if (random.chance(MOVES.oneMachineChains)) {
    const relatives = [...plant.products[product].components, ...billOf(plant.products).usedIn[product]];
    const machines = relatives.length > 0 ? plant.products[random.pick(relatives).product].machines : [];
    if (machines.length > 0) return { ways: [true, false], chance: 1, machine: random.pick(machines) };
  }
  return { ways, chance: MOVES.chainChance };
}

/** Takes a step for a product's components, or its parents, in the periods that just meet its own; and so on. */
function follow(
  editor: Editor,
  product: number,
  period: number,
  isDown: boolean,
  reach: Reach,
  step: Step,
): void {
  const { plant, random, timetable } = editor;
  const relatives = isDown ? plant.products[product].components : billOf(plant.products).usedIn[product];
  const chance = reach.chance * Math.min(1, MOVES.relativesInAChain / relatives.length);
  for (const { product: relative } of relatives) {
    const { leadTime, machines } = plant.products[relative];
    const met = isDown ? period - leadTime : period + plant.products[product].leadTime;
    const isReached = reach.machine === undefined ? random.chance(chance) : machines.includes(reach.machine);
    if (met < 0 || met >= plant.periods || timetable.overflowed || !isReached) continue;
    if (!hasSetups(editor, relative) || step(editor, relative, met))
      follow(editor, relative, met, isDown, reach, step);
  }
}

/** The product of a route, or of one of its twins. */
function anyProductOf({ timetable, random }: Editor, cell: number, route: number): number {
  const machine = timetable.machineAt(cell);
  const followers = twinsOf(machine).followersOf[route];
  return machine.routes[followers[random.below(followers.length + 1)] ?? route].product;
}

/** Returns the reach, so that a second lot's relatives can follow alike. */
function spread(editor: Editor, cell: number, route: number, step: Step, given?: Reach): Reach {
  const [product, period] = [anyProductOf(editor, cell, route), editor.timetable.periodOf(cell)];
  const reach = given ?? drawReach(editor, product);
  for (const isDown of reach.ways) follow(editor, product, period, isDown, reach, step);
  return reach;
}

const add: Step = (editor, product, period) => {
  const { plant, random } = editor;
  if (lotOf(editor, product, period) !== NO_LOT) return false;
  const machine = random.pick(plant.products[product].machines);
  editor.place(machine * plant.periods + period, plant.machines[machine].routeOf[product], 0);
  return true;
};

const drop: Step = (editor, product, period) => {
  const slot = lotOf(editor, product, period);
  if (slot !== NO_LOT) editor.timetable.remove(slot);
  return slot !== NO_LOT;
};

function moveLot(editor: Editor, slot: number, periods: number): boolean {
  const { timetable } = editor;
  const target = slot === NO_LOT ? NO_CELL : editor.offset(timetable.cellOf(slot), periods);
  if (target === NO_CELL) return false;
  const route = timetable.remove(slot);
  if (timetable.find(target, route) === NO_LOT) editor.place(target, route, 0);
  return true;
}

const shiftBy =
  (periods: number): Step =>
  (editor, product, period) =>
    moveLot(editor, lotOf(editor, product, period), periods);

const anyDistance = (editor: Editor): number =>
  editor.random.chance(0.5) ? editor.distance() : -editor.distance();

function insertChain(editor: Editor, cell: number, reach?: Reach, except = -1): boolean {
  const route = editor.timetable.leader(cell, editor.anyRoute(cell));
  if (route < 0 || route === except || editor.timetable.find(cell, route) !== NO_LOT) return false;
  editor.place(cell, route, 0);
  spread(editor, cell, route, add, reach);
  return true;
}

function removeChain(editor: Editor, slot: number, cell: number): boolean {
  spread(editor, cell, editor.timetable.remove(slot), drop);
  return true;
}

function replaceChain(editor: Editor, slot: number, cell: number): boolean {
  const route = editor.timetable.remove(slot);
  return insertChain(editor, cell, spread(editor, cell, route, drop), route);
}

function shiftChain(editor: Editor, slot: number, cell: number): boolean {
  const [route, periods] = [editor.timetable.route(slot), anyDistance(editor)];
  if (!moveLot(editor, slot, periods)) return false;
  spread(editor, cell, route, shiftBy(periods));
  return true;
}

/** Two lots trade periods. On a full machine, that is the only way for either to move. */
function swapChains(editor: Editor, slot: number, cell: number): boolean {
  const { timetable, random } = editor;
  const [route, periods] = [timetable.route(slot), editor.distance()];
  const later = editor.offset(cell, periods);
  if (later === NO_CELL || timetable.count(later) === 0 || timetable.find(later, route) !== NO_LOT)
    return false;
  const other = timetable.start(later) + random.below(timetable.count(later));
  const rival = timetable.route(other);
  if (timetable.find(cell, rival) !== NO_LOT) return false;
  moveLot(editor, other, -periods);
  moveLot(editor, timetable.find(cell, route), periods);
  spread(editor, later, rival, shiftBy(-periods), spread(editor, cell, route, shiftBy(periods)));
  return true;
}

export const CHAIN_MOVES: readonly Move[] = [
  (editor) => insertChain(editor, editor.anyCell()),
  ...[removeChain, replaceChain, shiftChain, swapChains].map(onLot),
];
