import { distance } from "fastest-levenshtein";

/** What a number measures, for reconciling the units in headers. */
export type Measure = "time" | "capacity" | "unitTime" | "rate" | "quantity" | "money" | "moneyPerTime";

export interface Column {
  title: string;
  /** Other headings that are understood, when the title itself is not there. */
  aliases?: string[];
  /** The keys of headings that other programs use. They count when neither title nor alias is there. */
  synonyms?: RegExp;
  kind: "name" | "number" | "flag";
  /** It holds names that other tables use too. */
  isKey?: boolean;
  /** Where a negative number belongs. */
  whenNegative?: string;
  required?: boolean;
  measure?: Measure;
  /** A blank means something other than 0 here, so a dash could mean either. */
  blankIsSpecial?: boolean;
  /** People keep columns of their own under this heading and near it, so a doubt about it is a warning. */
  mayBeOwn?: boolean;
  /** Follows the title where the column is written. */
  writtenUnit?: string;
}

const LONGEST_HEADING = 200;
const UNIT_AS_NAME = /hour|minute|second|^(hrs?|mins?|secs?)(per|$)|per(h|hr|min|sec|day|shift)$/;
const TRAILING_UNIT =
  /^(.+?)(?:[\s_]+in[\s_]+(.+)|[\s_]*((?:\/|(?<=[\s_])per[\s_]).+)|,\s*(.+)|[\s_]+((?:h|hrs?|hours?|mins?|minutes?|s|secs?|seconds?|days?|units|pcs|pieces|cases|pallets|kg|t|eur|usd|gbp|\p{Sc})(?:(?:\/|[\s_]per[\s_]).+)?))$/iu;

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

const unitSpelt = (name: string): string => name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");

export interface HeadingMatch {
  column: Column;
  unit?: string;
  rank: number;
}

/** How a heading names a column. The higher rank takes the column. */
export const RANK = { synonym: 1, alias: 2, title: 3, stated: 4 } as const;

/** Tells which of a table's columns a heading names. */
export function headingMatcher(columns: readonly Column[]): (heading: string) => HeadingMatch | undefined {
  const exact = new Map(columns.map((column) => [headingKey(column.title), column]));
  const loose = new Map(
    columns.flatMap((column) =>
      [column.title, ...(column.aliases ?? [])].map((name) => [singular(headingKey(name)), column] as const),
    ),
  );
  const bySynonym = (key: string): Column | undefined =>
    columns.find(({ synonyms }) => synonyms?.test(key) || synonyms?.test(singular(key)));
  return (heading) => {
    if (heading.length > LONGEST_HEADING) return undefined;
    // A key has no signs, so the % of "Holding cost %" would be lost.
    const [name, unit = /[%\p{Sc}].*/u.exec(name)?.[0]] = splitUnit(heading);
    const key = headingKey(name);
    const column = exact.get(key) ?? loose.get(singular(key));
    if (column) return { column, unit, rank: exact.has(key) ? RANK.title : RANK.alias };
    const [, shortName = "", ...units] = TRAILING_UNIT.exec(unitSpelt(name).trim()) ?? [];
    const [shortKey, fullUnit] = [headingKey(shortName), [unit, ...units].filter(Boolean).join(" ")];
    const measured = loose.get(singular(shortKey));
    if (measured?.kind === "number") return { column: measured, unit: fullUnit, rank: RANK.alias };
    const [whole, shortened] = [bySynonym(key), bySynonym(shortKey)];
    // In "Hours per week" the unit is all of the name.
    if (whole)
      return {
        column: whole,
        unit: unit ?? (whole.measure && UNIT_AS_NAME.test(key) ? unitSpelt(name) : undefined),
        rank: RANK.synonym,
      };
    return shortened?.kind === "number"
      ? { column: shortened, unit: fullUnit, rank: RANK.synonym }
      : undefined;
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
