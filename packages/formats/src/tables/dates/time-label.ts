// Takes a name such as W7, Mar-26 or 02.03.2026 apart, and lists the days that it may stand for.
import { monthNamed, plainLetters, weekdayNamed } from "./time-words.ts";

export const DAY_MS = 86_400_000;

export interface Label {
  text: string;
  /** The name with # for each number, and §#§ for the month's name. */
  shape: string;
  numbers: number[];
  /** The time of day that follows a date. */
  minutes: number;
}

/** What each number of a label is: a Year, Quarter, Month, Week or Day. */
export type Pattern = "YMD" | "DMY" | "MDY" | "YM" | "MY" | "YW" | "WY" | "YQ" | "QY" | "DM" | "MD";

const LONGEST_LABEL = 100;
const TIME_AFTER_DATE =
  /(?<=[-./ ]\d{2,4}),?[ t]+(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m)?(?:z|[+-]\d\d:?\d\d)?$/;
const COMPACT_DATE = /^(20\d\d)(0[1-9]|[1-4]\d|5[0-3])([0-3]\d)?$/;
export const WEEK_WORD = /^(w|wk|cw|kw|week|woche|sem|semaine|semana|settimana|uke|vecka)$/;

export function parseLabel(text: string): Label {
  const plain = plainLetters(text.slice(0, LONGEST_LABEL).normalize("NFKC"));
  const [time = "", hour = 0, minute = 0, half] = TIME_AFTER_DATE.exec(plain) ?? [];
  let hasMonth = false;
  const numbered = plain
    .slice(0, plain.length - time.length)
    .replace(COMPACT_DATE, (_, ...parts) => parts.slice(0, 3).filter(Boolean).join("-"))
    .replace(/^(\p{L}+)\.?,? (?=.*\d.*[-./ ].*\d|\d+\.? \p{L})/u, (whole, word) =>
      !monthNamed(word) && weekdayNamed(word) ? "" : whole,
    )
    .replace(/(?<=\d)(st|nd|rd|th)\b| de(?= )/g, "")
    .replace(/(\p{L}+)\.?/gu, (whole, word) => {
      const month = hasMonth ? undefined : monthNamed(word);
      hasMonth ||= month !== undefined;
      return month ? `§${month}§` : whole;
    });
  return {
    text,
    shape: numbered.replace(/\d+/g, "#").replace(/\s/g, ""),
    numbers: (numbered.match(/\d+/g) ?? []).map(Number),
    minutes: 60 * (half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour)) + Number(minute),
  };
}

export const lettersOf = ({ shape }: Label): string => shape.replace(/\P{L}/gu, "");

/** The patterns that a label's shape allows, the likeliest first. */
export function patternsOf(label: Label): Pattern[] {
  const [{ shape, numbers }, letters] = [label, lettersOf(label)];
  let patterns: Pattern[] = [];
  if (numbers.length === 3) patterns = ["YMD", "DMY", "MDY"];
  else if (numbers.length !== 2) return [];
  else if (WEEK_WORD.test(letters)) patterns = ["YW", "WY"];
  else if (/^(q|qtr|fyq|qfy)$/.test(letters)) patterns = ["YQ", "QY"];
  else if (/^(|wc|we|m)$/.test(letters)) patterns = ["YM", "MY", "DM", "MD", "YW", "WY"];
  const month = shape.includes("§") ? shape.split("§")[0].split("#").length - 1 : undefined;
  return patterns.filter((pattern) => month === undefined || pattern[month] === "M");
}

/** Days since 1970, if there is such a date. */
function dayNumber(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / DAY_MS : undefined;
}

/** The first day of what a label names under `pattern`. Without a year of its own, it is in `someYear`. */
export function dayUnder({ numbers }: Label, pattern: Pattern, someYear = 2001): number | undefined {
  const part = (role: string): number | undefined => numbers[pattern.indexOf(role)];
  const [written = someYear, week, quarter] = [part("Y"), part("W"), part("Q")];
  // 26-03-02 would otherwise have three meanings.
  const mayBeShort =
    pattern !== "YMD" && written < 100 && (pattern.length === 3 || (written >= 15 && written < 70));
  if (!mayBeShort && (written <= 1900 || written > 9999)) return undefined;
  const year = mayBeShort ? 2000 + written : written;
  if (week === undefined) return dayNumber(year, part("M") ?? 3 * quarter! - 2, part("D") ?? 1);
  // ISO 8601: the first week holds 4 January.
  const fourth = dayNumber(year, 1, 4)!;
  return week >= 1 && week <= 53 ? fourth - ((fourth + 3) % 7) + 7 * (week - 1) : undefined;
}

export const isoDate = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** The dates that a label such as 02/03/2026 may be. */
export function datesOf(label: Label): { pattern: Pattern; day: number }[] {
  if (label.numbers.length !== 3) return [];
  return patternsOf(label).flatMap((pattern) => {
    const day = dayUnder(label, pattern);
    return day === undefined ? [] : [{ pattern, day }];
  });
}
