import { visit } from "jsonc-parser";
import { INPUT_LIMITS } from "../input/input-limits.ts";
import type { Pace } from "../input/pace.ts";
import type { Path } from "../input/text-document.ts";

export interface JsonSurvey {
  /** Lists and sets of fields. */
  groups: number;
  values: number;
  /** It may nest too deeply or give a field twice, neither of which `JSON.parse` refuses. */
  isSuspect: boolean;
}

const [QUOTE, BACKSLASH, COLON, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_FIELDS, CLOSE_FIELDS] = Array.from(
  '"\\:,[]{}',
  (character) => character.charCodeAt(0),
);
/** More than any part of a problem or plan has. */
const MOST_FIELDS = 60;

/** One quick pass that sizes a text up before it is parsed. */
export async function surveyJson(text: string, pace: Pace): Promise<JsonSurvey> {
  const survey = { groups: 0, values: 1, isSuspect: false };
  const open: string[][] = [];
  let [start, end, hasEscape] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      [start, hasEscape] = [at, false];
      while (++at < text.length && text.charCodeAt(at) !== QUOTE)
        if (text.charCodeAt(at) === BACKSLASH) [at, hasEscape] = [at + 1, true];
      end = at;
    } else if (code === COLON && !survey.isSuspect) {
      const [keys = [], key] = [open.at(-1), text.slice(start, end)];
      survey.isSuspect = hasEscape || keys.includes(key) || keys.push(key) > MOST_FIELDS;
    } else if (code === OPEN_LIST || code === OPEN_FIELDS) {
      survey.groups++;
      if (open.push([]) > INPUT_LIMITS.nesting) return { ...survey, isSuspect: true };
    } else if (code === CLOSE_LIST || code === CLOSE_FIELDS) open.pop();
    else if (code === COMMA && ++survey.values % 64 === 0 && pace.isDue()) await pace.turn();
  }
  return survey;
}

/** Where the value at each path starts, or the nearest value around it. A tree of the text would fill the memory. */
export function offsetsIn(text: string, paths: Path[]): number[] {
  const offsets = paths.map(() => 0);
  const onValue = (offset: number, pathHere: () => Path): boolean => {
    const here = pathHere();
    let isOnTheWay = false;
    paths.forEach((path, k) => {
      if (here.every((key, depth) => key === path[depth])) [offsets[k], isOnTheWay] = [offset, true];
    });
    return isOnTheWay;
  };
  // The visitor comes back from a part that it skipped only if it listens for ends.
  const onEnd = (): void => undefined;
  visit(text, {
    onObjectEnd: onEnd,
    onArrayEnd: onEnd,
    onObjectBegin: (offset, _length, _line, _column, path) => onValue(offset, path),
    onArrayBegin: (offset, _length, _line, _column, path) => onValue(offset, path),
    onLiteralValue: (_value, offset, _length, _line, _column, path) => void onValue(offset, path),
  });
  return offsets;
}
