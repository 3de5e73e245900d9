// Moves for machines on which a period may either carry on with its opening setup or leave its time to a changeover.
import { timeToChange } from "@lotsmith/core";
import type { Editor, Move } from "./editor.ts";
import { onLot } from "./lot-moves.ts";
import { mayStop, NO_LOT } from "./timetable.ts";

function toggleStop(editor: Editor): boolean {
  const { timetable } = editor;
  const cell = editor.anyCell();
  if (!mayStop(timetable.machineAt(cell))) return false;
  timetable.setStops(cell, !timetable.stops(cell));
  return true;
}

/** Lets the changeover into a period's first lot begin ahead, in as many empty periods as it could fill. */
function makeWay({ timetable, random }: Editor, cell: number): void {
  const machine = timetable.machineAt(cell);
  if (!machine.spans || timetable.count(cell) === 0) return;
  const before = timetable.lotBefore(timetable.start(cell));
  const from = before === NO_LOT ? machine.initialRoute : timetable.route(before);
  let time = timeToChange(machine, from, timetable.route(timetable.start(cell)));
  if (time === 0) return;
  timetable.setStops(cell, true);
  if (random.chance(0.5)) time -= machine.capacity[timetable.periodOf(cell)];
  for (let at = cell; timetable.periodOf(at) > 0 && timetable.count(at - 1) === 0; at--) {
    time -= machine.capacity[timetable.periodOf(at - 1)];
    timetable.setStops(at - 1, time > 0);
  }
}

/** Lets a run go on through the empty periods after it. */
function letRun({ timetable }: Editor, cell: number): void {
  for (let at = cell + 1; timetable.periodOf(at) > 0 && timetable.count(at) === 0; at++)
    timetable.setStops(at, false);
}

/** The same move, with each changeover that it touches given the time that it needs before its period. */
export function withTimeAhead(move: Move): Move {
  return (editor) => {
    const { timetable } = editor;
    if (!move(editor)) return false;
    if (timetable.overflowed) return true;
    for (const cell of timetable.edited.indices.slice(0, timetable.edited.count)) {
      const next = timetable.lotFrom(timetable.end(cell));
      letRun(editor, cell);
      makeWay(editor, cell);
      if (next !== NO_LOT) makeWay(editor, timetable.cellOf(next));
    }
    return true;
  };
}

/** Moves a period's last lot to the start of the next, where its changeover may still begin in this one. */
function crossOver(editor: Editor, _slot: number, cell: number): boolean {
  if (
    !editor.timetable.machineAt(cell).spans ||
    editor.timetable.periodOf(cell + 1) === 0 ||
    !editor.postponeLast(cell)
  )
    return false;
  editor.timetable.setStops(cell + 1, true);
  return true;
}

export const STOP_MOVES: readonly Move[] = [toggleStop, onLot(crossOver)];
