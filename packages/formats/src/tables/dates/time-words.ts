import { range } from "@lotsmith/core";

/** Where two languages use one word for different months, the earlier counts. */
const LANGUAGES = "en de fr es it pt nl sv da nb fi pl cs hu ro tr el ru de-AT".split(" ");
const ENGLISH_MONTH =
  /^(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)$/;
const MONTH_STARTS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
/** Spreadsheets' own spellings, which `Intl` does not have. */
const MORE_MONTHS = { mrz: 3, maerz: 3, fev: 2, aou: 8, jul: 7, фев: 2, мар: 3, сен: 9, ноя: 11 };
/** Loading the languages takes a moment, which these words need not wait for. */
const COMMON = /^(week|day|period|month|total)$/;

/** Without case and accents. */
export function plainLetters(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}

/** The words that `Intl` has for the `part` of each of `dates`, and the date's number from 1. */
function wordsFor(
  part: "month" | "weekday",
  dates: number[],
  styles: Intl.DateTimeFormatOptions[],
): Map<string, number> {
  const words = new Map<string, number>();
  for (const language of LANGUAGES) {
    for (const style of styles) {
      const format = new Intl.DateTimeFormat(language, { ...style, timeZone: "UTC" });
      dates.forEach((date, k) => {
        const { value = "" } = format.formatToParts(date).find(({ type }) => type === part) ?? {};
        const [word = ""] = /^\p{L}{2,}/u.exec(plainLetters(value)) ?? [];
        if (word && !words.has(word)) words.set(word, k + 1);
      });
    }
  }
  return words;
}

let months: Map<string, number> | undefined;
let weekdays: Map<string, number> | undefined;

export const isEnglishMonth = (word: string): boolean => ENGLISH_MONTH.test(word);

/** From 1, for a word in plain letters. */
export function monthNamed(word: string): number | undefined {
  if (isEnglishMonth(word)) return MONTH_STARTS.indexOf(word.slice(0, 3)) + 1;
  if (word.length < 3 || COMMON.test(word)) return undefined;
  // Beside a day, some languages decline the month.
  const styles = [{ month: "long" }, { month: "short" }, { month: "long", day: "numeric" }] as const;
  const firsts = range(12).map((month) => Date.UTC(2024, month));
  months ??= new Map([...wordsFor("month", firsts, [...styles]), ...Object.entries(MORE_MONTHS)]);
  return months.get(word);
}

/** From 1 for Monday. */
export function weekdayNamed(text: string): number | undefined {
  const word = plainLetters(text).replace(/\.$|-feira$/, "");
  const english = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
  if (!/^\p{L}{2,}$/u.test(word) || COMMON.test(word)) return undefined;
  const day = english.findIndex((name) => name.startsWith(word));
  if (day >= 0) return day + 1;
  const week = range(7).map((k) => Date.UTC(2024, 0, k + 1));
  weekdays ??= wordsFor("weekday", week, [{ weekday: "long" }, { weekday: "short" }]);
  return weekdays.get(word);
}
