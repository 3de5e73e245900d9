// The words in which tables state their units.
import { plainLetters } from "../tables/dates/time-words.ts";

/** Other spellings, and the plain one that the patterns below know. */
const SPELLINGS: [RegExp, string][] = [
  [/\bhh?:mm(:ss)?\b/g, "h"],
  [/\b(std|stunden?|heures?|horas?|ore|uur|uren|hur)\b/g, "h"],
  [/\b(minuten|minutos?|minuti|mn)\b/g, "min"],
  [/\b(sekunden?|secondes?|seconden|segundos?|secondi)\b/g, "s"],
  [/\b(tage?|jours?|dias?|giorn[oi]|dag(en)?)\b/g, "day"],
  [/\bschicht(en)?\b/g, "shift"],
  [/\b(wochen?|semaines?|semanas?)\b/g, "week"],
  [/\b(monate?|mois|mes|mo)\b/g, "month"],
  [/\b(jahr|annee|ano|annum|yr)\b/g, "year"],
  [/\b(pro|je|par|por|an?|each)\b(?= \p{L})/gu, "per"],
  [/\bdaily\b/g, "per day"],
  [/\b(hour|week|month|year)ly\b/g, "per $1"],
  [/\bannual(ly)?\b/g, "per year"],
  // Units, pieces, bottles or cases by the hour or minute.
  [/^[upbc]ph$/, "per h"],
  [/^[upbc]pm$/, "per min"],
  [/\b(ton(ne)?s?|tonnen)\b/g, "t"],
  [/\b(kgs|kilos?|kilogramm?s?)\b/g, "kg"],
  [/\b(lit(re|er)s?|ltrs?)\b/g, "l"],
];

/** A unit in plain words, split at each "per". */
export function sidesOf(unit = ""): [above: string, below: string, ...more: string[]] {
  const plain = SPELLINGS.reduce(
    (text, [other, spelling]) => text.replace(other, spelling),
    plainLetters(unit).replaceAll("_", " "),
  );
  const [above, below = "", ...more] = plain.split(/\/|\bper\b/);
  return [above, below, ...more];
}

/** In seconds. A plant's day or shift has no fixed length, so those are never converted. */
const TIME_UNITS: [name: string, seconds: number, spellings: RegExp][] = [
  ["milliseconds", 0.001, /\b(ms|msecs?|milliseconds?)\b/],
  ["seconds", 1, /\b(s|secs?|sek|seconds?)\b/],
  ["minutes", 60, /\b(mins?|minutes?)\b/],
  ["hours", 3600, /\b(h|hrs?|hours?)\b/],
  ["days", NaN, /\b(d|days?)\b/],
  ["shifts", NaN, /\bshifts?\b/],
  ["weeks", NaN, /\b(wks?|weeks?)\b/],
];
export type TimeUnit = (typeof TIME_UNITS)[number];

export const timeUnitIn = (text: string): TimeUnit | undefined =>
  TIME_UNITS.find(([, , spellings]) => spellings.test(text));

export const SCALED =
  /%|00|\b(thousands?|millions?|k|keur|kusd|kpcs|teur|tsd|tausend|tstk|mio|milliers?|cents?|pence)\b/;

export const amountUnitIn = (text: string): string | undefined =>
  /\b(kg|g|t|lb|l|hl|ml|pallet|case|box|piece|dozen)(?:e?s)?\b/.exec(text)?.[1];

/** The codes of a Unit column, where pieces too are a unit of their own. */
const UNIT_CODES: [RegExp, string][] = [
  [/^(pcs?|pce|ea|each|units?|stk?|stuck)$/, "piece"],
  [/^(cs|cse|ctn|cartons?|kar)$/, "case"],
  [/^(pal|plt)$/, "pallet"],
  [/^bx$/, "box"],
  [/^to$/, "t"],
  [/^do?z$/, "dozen"],
];

export const unitOfCode = (text: string): string | undefined =>
  UNIT_CODES.find(([code]) => code.test(text))?.[1] ?? amountUnitIn(text);

const CURRENCY =
  /\b(?:us|ca?|au?|nz|hk|r)\$|\p{Sc}|\b(?:eur|euros?|usd|gbp|chf|jpy|brl|sek|nok|dkk|pln|czk|huf|ron|cad|aud|nzd|cny|rmb|inr|mxn|zar)\b/u;
const SIGNS: Record<string, string> = {
  eur: "€",
  euro: "€",
  euros: "€",
  usd: "$",
  us$: "$",
  gbp: "£",
  jpy: "¥",
  inr: "₹",
  rmb: "cny",
  r$: "brl",
  c$: "cad",
  ca$: "cad",
  a$: "aud",
  au$: "aud",
  nz$: "nzd",
};

export function currencyNamed(text: string): string | undefined {
  const [spelling] = CURRENCY.exec(text.toLowerCase()) ?? [];
  return spelling && (SIGNS[spelling] ?? spelling).toUpperCase();
}

/** A bare $ may be any country's. */
export const mayBeSameCurrency = (a: string, b: string): boolean =>
  a === b || [a + b, b + a].some((pair) => /^\$(CAD|AUD|NZD|MXN|BRL|HK\$)$/.test(pair));
