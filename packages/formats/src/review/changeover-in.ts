import type { Lot } from "@lotsmith/core";

/** The heading of the Schedule column that carries a lot's `changeoverIn`. */
export const CHANGEOVER_IN = "Changeover in";

const PART = /\s*([^\s;]+) in ("(?:[^"\\]|\\.)*"|[^;"]*[^;"\s])\s*(?:;|$)/iy;

/** Such as `8 in Mon; 2 in Tue`. It is text, which no spreadsheet rounds or takes for a time of day. */
export function changeoverInText(changeoverIn: Lot["changeoverIn"]): string | undefined {
  const spelt = (period: string): string =>
    /^\s|[;"\p{C}]|\s$/u.test(period) ? JSON.stringify(period) : period;
  return (
    changeoverIn &&
    Object.entries(changeoverIn)
      .map(([period, time]) => `${time} in ${spelt(period)}`)
      .join("; ")
  );
}

function unquoted(text: string): string | undefined {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return undefined;
  }
}

/** The periods and times in such a text; undefined if it is not one. */
export function changeoverInParts(text: string): [period: string, time: number][] | undefined {
  const parts: [string, number][] = [];
  for (PART.lastIndex = 0; PART.lastIndex < text.length;) {
    const [, number, name] = PART.exec(text) ?? [];
    const [period, time] = [name && unquoted(name), Number(number?.replace(",", "."))];
    // 1,234 may be over a thousand.
    if (!period || !(time >= 0) || /^[1-9]\d{0,2},\d{3}$/.test(number)) return undefined;
    parts.push([period, time]);
  }
  return parts;
}
