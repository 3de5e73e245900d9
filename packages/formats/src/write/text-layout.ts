import { printable } from "@lotsmith/core";
import { textWidth } from "./text-width.ts";

/** Rows as aligned columns: the first to the left and the others, which are figures, to the right. */
export function columns(rows: string[][], indent = "  "): string[] {
  const widths = rows[0]?.map((_, c) => rows.reduce((most, row) => Math.max(most, widthOf(row[c])), 0));
  const aligned = (cell: string, c: number): string => {
    const padding = " ".repeat(widths[c] - widthOf(cell));
    return c === 0 ? cell + padding : padding + cell;
  };
  return rows.map((row) => (indent + row.map(aligned).join("  ")).trimEnd());
}

/** The columns that text takes once `terminalText` has made it safe. A Chinese character takes two. */
const widthOf = (text: string): number => textWidth(terminalText([text]));

/** Fills lines with whole items after `lead`, and counts the items that `mostLines` leaves no room for. */
export function fill(
  lead: string,
  items: string[],
  joint: string,
  width: number,
  mostLines = Infinity,
): string[] {
  const lines = [lead + (items[0] ?? "")];
  for (let k = 1; k < items.length; k++) {
    const line = lines.at(-1)!;
    const isLast = lines.length === mostLines;
    const reserve = isLast && k < items.length - 1 ? 14 : joint.length;
    if (widthOf(line + joint + items[k]) + reserve <= width) {
      lines[lines.length - 1] += joint + items[k];
      continue;
    }
    lines[lines.length - 1] += isLast ? `${joint}… ${items.length - k} more` : joint.trimEnd();
    if (isLast) break;
    lines.push(" ".repeat(widthOf(lead)) + items[k]);
  }
  return lines;
}

/** At most `most` lines, the last of which counts those left out. */
export function firstOf(lines: string[], most: number): string[] {
  return lines.length > most
    ? [...lines.slice(0, most - 1), `  … and ${lines.length - most + 1} more`]
    : lines;
}

export function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", title, ...lines] : [];
}

/** Joins lines that hold users' text, which can then neither steer the terminal nor start a line of its own. */
export function terminalText(lines: string[]): string {
  return lines.map((line) => printable(line.replaceAll("\n", " "))).join("\n");
}
