import type { Random } from "@lotsmith/core";
import { MOVES } from "../../tuning/discrete.ts";
import { type Lots, type LotSequence, MOST_LOTS_MOVED } from "./lot-sequence.ts";

/** The first lot of the run of one product that holds lot `index`. */
export function runStart({ route }: Lots, index: number): number {
  while (index > 0 && route[index - 1] === route[index]) index--;
  return index;
}

export function runEnd({ route, count }: Lots, index: number): number {
  while (index + 1 < count && route[index + 1] === route[index]) index++;
  return index + 1;
}

/** Where in a draft to put lots that are wanted by `period`: mostly after a recent run of theirs, else between runs. */
export function placeFor(sequence: LotSequence, route: number, period: number, random: Random): number {
  const { draft } = sequence;
  const place = sequence.indexAt(period + 1);
  if (place === 0) return 0;
  if (random.chance(0.6)) {
    for (let k = Math.min(place, draft.count - 1); k >= Math.max(0, place - MOVES.nearestRun); k--) {
      if (draft.route[k] === route) return k < place ? k + 1 : k;
    }
  }
  return random.chance(0.5) ? place : runStart(draft, Math.max(0, place - 1 - random.below(3)));
}

/** Successive lots that move together, with a copy of them. */
export class Block {
  first = 0;
  end = 0;
  readonly route = new Int32Array(MOST_LOTS_MOVED);
  readonly period = new Int32Array(MOST_LOTS_MOVED);

  get size(): number {
    return this.end - this.first;
  }

  /** Around lot `index`: its run, the head or tail of that, one end of it, or its run and the next few. */
  choose(lots: Lots, index: number, random: Random): this {
    let first = runStart(lots, index);
    let end = runEnd(lots, index);
    const draw = random.fraction();
    if (draw < 0.15) end = index + 1;
    else if (draw < 0.3) first = index;
    else if (draw < 0.4) end = first + 1;
    else if (draw < 0.5) first = end - 1;
    else for (let more = draw; more > 0.85 && end < lots.count; more -= 0.06) end = runEnd(lots, end);
    this.first = first;
    this.end = Math.min(end, first + MOST_LOTS_MOVED);
    for (let k = first; k < this.end; k++) {
      this.route[k - first] = lots.route[k];
      this.period[k - first] = lots.period[k];
    }
    return this;
  }
}
