import { printable, sum } from "@lotsmith/core";
import stringWidth from "string-width";

/** Colours are numbers of the 256-colour palette. The first 16 follow the user's theme. */
export interface Style {
  color?: number;
  background?: number;
  bold?: boolean;
}

export interface Span extends Style {
  text: string;
}

export type Line = Span[];

export const STYLES = {
  strong: { bold: true },
  faint: { color: 244 },
  cost: { color: 2 },
  bound: { color: 6 },
  warning: { color: 3 },
  accent: { color: 4, bold: true },
} satisfies Record<string, Style>;

const graphemes = new Intl.Segmenter();
/** Text in which each character takes one column, which spares the slow general measure. */
const NARROW = /^[\x20-\x7e·×≈–…←-↓\u2500-\u25a0\u2800-\u28ff]*$/;

export function widthOf(text: string): number {
  return NARROW.test(text) ? text.length : stringWidth(text);
}

export function lineWidth(line: Line): number {
  return sum(line.map(({ text }) => widthOf(text)));
}

/** All text reaches the screen through here, so that a name cannot steer the terminal. */
export function span(text: string, style: Style = {}): Span {
  return { text: printable(text).replaceAll("\n", " "), ...style };
}

export const faint = (text: string): Span => span(text, STYLES.faint);

export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const { segment } of graphemes.segment(text)) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return width > 0 ? `${kept}…` : "";
}

/** Exactly `width` columns, shortened or filled. */
export function fit(text: string, width: number, filler = " "): string {
  const short = shorten(span(text).text, width);
  return short + filler.repeat(Math.max(0, width - widthOf(short)));
}

export function clip(line: Line, width: number): Line {
  if (widthOf(line.map(({ text }) => text).join("")) <= width) return line;
  let room = width;
  return line.map((part) => {
    const text = shorten(part.text, room);
    room = text === part.text ? room - widthOf(text) : 0;
    return { ...part, text };
  });
}

/** `left` and `right` at the two ends of a line. Where both do not fit, `left` gives way. */
export function spread(left: Line, right: Line, width: number, filler: Span = span(" ")): Line {
  const start = clip(left, width - lineWidth(right) - 1);
  const room = Math.max(0, width - lineWidth(start) - lineWidth(right));
  return [...start, { ...filler, text: filler.text.repeat(room) }, ...right];
}

/** Sets items side by side, on as many lines as they need. */
export function flow(items: Line[], width: number, gap = "  "): Line[] {
  const lines: Line[] = [];
  let room = -1;
  for (const item of items) {
    const needed = gap.length + lineWidth(item);
    if (needed <= room) lines.at(-1)!.push(span(gap), ...item);
    else [lines[lines.length], room] = [[...item], width + gap.length];
    room -= needed;
  }
  return lines;
}

export const fitsHeading = (title: string, width: number, remark: string): boolean =>
  widthOf(title + remark) + 6 < width;

export function heading(title: string, width: number, remark = ""): Line {
  const right = remark && fitsHeading(title, width, remark) ? [faint(` ${remark}`)] : [];
  return spread([span(`${title} `, STYLES.accent)], right, width, faint("─"));
}

function paintSpan({ text, color, background, bold }: Span): string {
  if (text === "") return text;
  if (bold) text = `\x1b[1m${text}\x1b[22m`;
  if (color !== undefined) text = `\x1b[38;5;${color}m${text}\x1b[39m`;
  return background === undefined ? text : `\x1b[48;5;${background}m${text}\x1b[49m`;
}

function isAlike(a: Style, b: Style): boolean {
  return a.color === b.color && a.background === b.background && a.bold === b.bold;
}

/** As short a text as will do, since most of a frame's cost is Ink reading it back character by character. */
export function paint(line: Line, hasColor: boolean): string {
  const runs: Line = [];
  for (const part of line) {
    const last = runs.at(-1);
    if (last && isAlike(last, part)) last.text += part.text;
    else runs.push({ ...part });
  }
  return runs
    .map((run) => (hasColor ? paintSpan(run) : run.text))
    .join("")
    .trimEnd();
}
