import { CLEAN } from "@lotsmith/core";
import { type Editor, type Move, NO_CELL } from "./editor.ts";
import { NO_LOT } from "./timetable.ts";

/** Turns an edit of one lot into a move on a random lot. */
export function onLot(edit: (editor: Editor, slot: number, cell: number) => boolean): Move {
  return (editor) => {
    const slot = editor.anyLot();
    return slot !== NO_LOT && edit(editor, slot, editor.timetable.cellOf(slot));
  };
}

function insert(editor: Editor): boolean {
  const cell = editor.anyCell();
  const route = editor.anyRoute(cell);
  if (route >= 0) editor.place(cell, route);
  return route >= 0;
}

/** Breaks into a run with another product, then goes back to it. With forbidden changeovers, also a way round. */
function interrupt(editor: Editor): boolean {
  const cell = editor.anyCell();
  const slot = editor.anySlot(cell);
  const running = editor.timetable.setupBefore(slot);
  const route = editor.anyRoute(cell);
  if (route < 0 || route === running) return false;
  editor.timetable.insert(slot, route);
  editor.resume(slot, running === CLEAN || editor.random.chance(0.3) ? editor.anyRoute(cell) : running);
  return true;
}

function remove({ timetable, random }: Editor, slot: number, cell: number): boolean {
  const route = timetable.remove(slot);
  const next = timetable.lotFrom(slot);
  if (next === NO_LOT) return true;
  const choice = random.fraction();
  // The time that it frees goes to the run before it, unless the next lot takes its place or goes too.
  if (choice < 0.15) timetable.remove(next);
  else if (choice < 0.5 && timetable.cellOf(next) !== cell && timetable.route(next) !== route)
    timetable.insert(slot, timetable.remove(next));
  return true;
}

function replace(editor: Editor, slot: number, cell: number): boolean {
  const route = editor.anyRoute(cell);
  if (route === editor.timetable.route(slot)) return false;
  editor.timetable.replace(slot, route);
  return true;
}

/** Moves the boundary between lots by a period, often in several periods running. */
function shift(editor: Editor, _slot: number, cell: number): boolean {
  const { random } = editor;
  const length = random.chance(0.5)
    ? 1
    : 1 + editor.distance() + (random.chance(0.2) ? random.below(editor.plant.periods) : 0);
  const first = cell - Math.min(random.below(length), editor.timetable.periodOf(cell));
  const last = Math.min(first + length, cell - editor.timetable.periodOf(cell) + editor.plant.periods) - 1;
  let shifted = false;
  if (random.chance(0.5)) for (let at = last; at >= first; at--) shifted = editor.postponeLast(at) || shifted;
  else for (let at = first; at <= last; at++) shifted = editor.advanceFirst(at) || shifted;
  return shifted;
}

function relocate(editor: Editor, slot: number, cell: number): boolean {
  editor.placeWithinRun(editor.nearby(cell), editor.timetable.remove(slot));
  return true;
}

/** Moves a stretch of a period's lots to another place in it or near it, keeping their order. */
function relocateStretch(editor: Editor, slot: number, cell: number): boolean {
  const { timetable, random } = editor;
  const available = timetable.end(cell) - slot;
  if (available < 2) return false;
  const routes: number[] = [];
  for (
    let left = random.chance(0.5) ? random.integer(2, available) : Math.min(available, 1 + editor.distance());
    left > 0;
    left--
  )
    routes.push(timetable.remove(slot));
  if (random.chance(0.1)) routes.reverse();
  const targetCell = random.chance(0.6) ? cell : editor.nearby(cell);
  const target = random.chance(0.25)
    ? editor.anySlot(targetCell)
    : editor.cheapestSlot(targetCell, routes[0], routes.at(-1)!, slot);
  for (let k = routes.length - 1; k >= 0; k--) timetable.insert(target, routes[k]);
  return true;
}

/** Exchanges a lot with one a little later on its machine. */
function swap(editor: Editor, slot: number): boolean {
  const { timetable } = editor;
  let other = slot;
  for (let steps = editor.distance(); steps > 0 && other !== NO_LOT; steps--)
    other = timetable.lotFrom(other + 1);
  if (other === NO_LOT || timetable.route(other) === timetable.route(slot)) return false;
  const route = timetable.route(slot);
  timetable.replace(slot, timetable.route(other));
  timetable.replace(other, route);
  return true;
}

/** Moves a lot some places along its machine's sequence; the lots in between take each other's periods. */
function rotate(editor: Editor, slot: number): boolean {
  const { timetable } = editor;
  const forward = editor.random.chance(0.5);
  const route = timetable.route(slot);
  let at = slot;
  for (let steps = 1 + editor.distance(); steps > 0; steps--) {
    const next = forward ? timetable.lotFrom(at + 1) : timetable.lotBefore(at);
    if (next === NO_LOT) break;
    timetable.replace(at, timetable.route(next));
    at = next;
  }
  timetable.replace(at, route);
  return at !== slot;
}

/** One lot becomes an earlier and a later one. */
function split(editor: Editor, slot: number, cell: number): boolean {
  const earlier = editor.offset(cell, 1 - editor.distance());
  const later = editor.offset(cell, editor.distance());
  if (earlier === NO_CELL || later === NO_CELL) return false;
  const route = editor.timetable.remove(slot);
  editor.placeWithinRun(later, route);
  editor.placeWithinRun(earlier, route);
  return true;
}

/** A lot and the next of its product become one in between. */
function merge(editor: Editor, slot: number, cell: number): boolean {
  const { timetable } = editor;
  const route = timetable.route(slot);
  let next = timetable.lotFrom(slot + 1);
  while (next !== NO_LOT && timetable.route(next) !== route) next = timetable.lotFrom(next + 1);
  if (next === NO_LOT) return false;
  timetable.remove(next);
  timetable.remove(slot);
  editor.placeWithinRun(editor.random.integer(cell, timetable.cellOf(next)), route);
  return true;
}

/** Moves a lot to another machine, where it may take the place of a lot. */
function transfer(editor: Editor, slot: number, cell: number): boolean {
  const { timetable, random } = editor;
  const product = editor.productAt(slot);
  const across = editor.otherMaker(cell, product);
  if (across === NO_CELL) return false;
  const target = editor.nearby(across);
  const route = timetable.machineAt(target).routeOf[product];
  if (random.chance(0.3)) timetable.replace(slot, editor.anyRoute(cell));
  else timetable.remove(slot);
  if (timetable.count(target) === 0 || random.chance(0.7)) editor.placeWithinRun(target, route);
  else timetable.replace(timetable.start(target) + random.below(timetable.count(target)), route);
  return true;
}

/** Two machines exchange the products of two lots that run at about the same time. */
function swapAcross(editor: Editor, slot: number, cell: number): boolean {
  const { timetable } = editor;
  const product = editor.productAt(slot);
  const across = editor.otherMaker(cell, product);
  if (across === NO_CELL) return false;
  const place = editor.anySlot(editor.nearby(across));
  const other = editor.random.chance(0.5) ? timetable.lotBefore(place) : timetable.lotFrom(place);
  if (other === NO_LOT || editor.productAt(other) === product) return false;
  const route = timetable.machineAt(cell).routeOf[editor.productAt(other)];
  if (route < 0) return false;
  timetable.replace(slot, route);
  timetable.replace(other, timetable.machineAt(across).routeOf[product]);
  return true;
}

/** Reaches a lot by its detour instead of directly, or the other way round. */
function reroute({ timetable }: Editor, slot: number, cell: number): boolean {
  const route = timetable.route(slot);
  if (!timetable.detour(cell, timetable.setupBefore(slot), route, true)) return false;
  timetable.writesDetours = !timetable.isByDetour(slot);
  timetable.replace(slot, route);
  return true;
}

/** Lets whole batches be rounded afresh. */
function resize(editor: Editor, slot: number, cell: number): boolean {
  editor.plan.sizer.releaseRounding(editor.productAt(slot));
  editor.timetable.edited.list(cell);
  return true;
}

export const SEQUENCE_MOVES: readonly Move[] = [
  insert,
  interrupt,
  ...[remove, replace, shift, relocate, relocateStretch, swap, rotate, split, merge].map(onLot),
];

export const MACHINE_MOVES: readonly Move[] = [transfer, swapAcross].map(onLot);

export const DETOUR_MOVES: readonly Move[] = [onLot(reroute)];

/** The same move, with the lots that it writes reached by detours. */
export function withDetours(move: Move): Move {
  return (editor) => {
    editor.timetable.writesDetours = true;
    return move(editor);
  };
}

export const BATCH_MOVES: readonly Move[] = [onLot(resize)];
