import { distance } from "fastest-levenshtein";

/** What a number measures, for reconciling the units in headers. */
export type Measure = "time" | "capacity" | "unitTime" | "rate" | "quantity" | "money" | "moneyPerTime";

export interface Column {
  title: string;
  /** Other headings that are understood, when the title itself is not there. */
  aliases?: string[];
  kind: "name" | "number" | "flag";
  required?: boolean;
  measure?: Measure;
  /** A blank means something other than 0 here, so a dash could mean either. */
  blankIsSpecial?: boolean;
}

const LONGEST_HEADING = 200;
const TRAILING_UNIT =
  /^(.+?)(?:[\s_]+in[\s_]+(.+)|[\s_]*((?:\/|(?<=[\s_])per[\s_]).+)|,\s*(.+)|[\s_]+((?:h|hrs?|hours?|mins?|minutes?|s|secs?|seconds?|days?|units|kg|t|eur|usd|gbp|\p{Sc})(?:\/.+)?))$/iu;

/** Headings are compared without case, spaces or punctuation. */
export function headingKey(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

export function singular(key: string): string {
  return key.replace(/s$/, "");
}

/** `Time (min)` gives `Time` and `min`. */
export function splitUnit(heading: string): [name: string, unit?: string] {
  const match = heading.length <= LONGEST_HEADING && /^([^([]+)[([]([^)\]]*)[)\]][\s*:]*$/.exec(heading);
  return match ? [match[1].trim(), match[2].trim()] : [heading];
}

export interface HeadingMatch {
  column: Column;
  unit?: string;
  /** By the column's own title, which outranks an alias. */
  isExact: boolean;
}

/** Tells which of a table's columns a heading names. */
export function headingMatcher(columns: readonly Column[]): (heading: string) => HeadingMatch | undefined {
  const exact = new Map(columns.map((column) => [headingKey(column.title), column]));
  const loose = new Map(
    columns.flatMap((column) =>
      [column.title, ...(column.aliases ?? [])].map((name) => [singular(headingKey(name)), column] as const),
    ),
  );
  return (heading) => {
    if (heading.length > LONGEST_HEADING) return undefined;
    const [name, unit] = splitUnit(heading);
    const key = headingKey(name);
    const column = exact.get(key) ?? loose.get(singular(key));
    if (column) return { column, unit, isExact: exact.has(key) };
    const [, shortName = "", ...units] = TRAILING_UNIT.exec(name.trim()) ?? [];
    const measured = loose.get(singular(headingKey(shortName)));
    if (measured?.kind !== "number") return undefined;
    return { column: measured, unit: [unit, ...units].filter(Boolean).join(" "), isExact: false };
  };
}

const sortedLetters = (key: string): string => [...key].sort().join("");

/** Stricter than a suggestion, because it turns an ignored column or sheet into an error. */
export function isMisspelling(text: string, title: string): boolean {
  const [key, meant] = [headingKey(splitUnit(text)[0]), headingKey(title)];
  if (Math.abs(key.length - meant.length) > 2) return false;
  const edits = distance(key, meant);
  if (edits === 2)
    return meant.length >= 9 || (meant.length > 2 && sortedLetters(key) === sortedLetters(meant));
  return edits === 1 && (meant.length >= 5 || (meant.length > 2 && key.length !== meant.length));
}
