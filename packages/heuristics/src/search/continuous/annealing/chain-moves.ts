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

/** Takes a step for a product's components, or its parents, in the periods that just meet its own; and so on. */
function follow(editor: Editor, product: number, period: number, isDown: boolean, step: Step): void {
  const { plant, random, timetable } = editor;
  const relatives = isDown ? plant.products[product].components : billOf(plant.products).usedIn[product];
  const chance = MOVES.chainChance * Math.min(1, MOVES.relativesInAChain / relatives.length);
  for (const { product: relative } of relatives) {
    const { leadTime, machines } = plant.products[relative];
    const met = isDown ? period - leadTime : period + plant.products[product].leadTime;
    if (
      met < 0 ||
      met >= plant.periods ||
      machines.length === 0 ||
      timetable.overflowed ||
      !random.chance(chance)
    )
      continue;
    if (needsNoSetup(plant.machines[machines[0]]) || step(editor, relative, met))
      follow(editor, relative, met, isDown, step);
  }
}

/** The product of a route, or of one of its twins. */
function anyProductOf({ timetable, random }: Editor, cell: number, route: number): number {
  const machine = timetable.machineAt(cell);
  const followers = twinsOf(machine).followersOf[route];
  return machine.routes[followers[random.below(followers.length + 1)] ?? route].product;
}

/** Down to the components, up to the parents, or both. */
function spread(editor: Editor, cell: number, route: number, step: Step): true {
  const [product, period] = [anyProductOf(editor, cell, route), editor.timetable.periodOf(cell)];
  const ways = editor.random.below(3);
  if (ways !== 0) follow(editor, product, period, true, step);
  if (ways !== 1) follow(editor, product, period, false, step);
  return true;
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

function insertChain(editor: Editor): boolean {
  const cell = editor.anyCell();
  const route = editor.anyRoute(cell);
  if (route < 0 || editor.timetable.find(cell, route) !== NO_LOT) return false;
  editor.place(cell, route, 0);
  return spread(editor, cell, route, add);
}

function removeChain(editor: Editor, slot: number, cell: number): boolean {
  return spread(editor, cell, editor.timetable.remove(slot), drop);
}

function shiftChain(editor: Editor, slot: number, cell: number): boolean {
  const route = editor.timetable.route(slot);
  const periods = editor.random.chance(0.5) ? editor.distance() : -editor.distance();
  const shift: Step = (_, product, period) => moveLot(editor, lotOf(editor, product, period), periods);
  return moveLot(editor, slot, periods) && spread(editor, cell, route, shift);
}

export const CHAIN_MOVES: readonly Move[] = [insertChain, onLot(removeChain), onLot(shiftChain)];
