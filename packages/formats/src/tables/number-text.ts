export type DecimalMark = "." | ",";

/** A number in text. One such as 1,234 has a value for each decimal mark; others may show which mark is in use. */
export type NumberText = { value: number; mark?: DecimalMark } | { byMark: Record<DecimalMark, number> };

const LONGEST_NUMBER = 400;
const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|JPY|BRL)\s*|\s*(?:\p{Sc}|EUR|USD|GBP|CHF|JPY|BRL)$/u;
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** With a decimal point, and with a decimal comma: digits, perhaps in groups, then decimals and an exponent. */
const PATTERNS = [
  /^(\d*|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ '’]\d{3})+)|[1-9]\d?(?:,\d{2})+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  /^(\d*|[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:[ '’]\d{3})+))(?:,(\d+))?(e[+-]?\d+)?$/i,
];

function valueUnder(pattern: RegExp, digits: string): number {
  const match = pattern.exec(digits);
  return match ? Number(`${match[1].replace(/\D/g, "")}.${match[2] ?? ""}${match[3] ?? ""}`) : NaN;
}

/** The currency that a number is written with. */
export function currencyIn(text: string): string | undefined {
  return /^\d/.test(text) && /\d$/.test(text) ? undefined : CURRENCY.exec(text)?.[0].trim();
}

/** Accounting formats show zero as a dash, with the currency beside it. */
export function isDash(cell: unknown): boolean {
  return (
    typeof cell === "string" &&
    cell.length < 20 &&
    /^\D*$/.test(cell) &&
    /^[-–—]{1,2}$/.test(cell.replace(CURRENCY, ""))
  );
}

/** The seconds in 1:30 or 1:30:00, both an hour and a half. */
export function parseDuration(text: string): number | undefined {
  const [, hours, minutes, seconds = 0] = /^(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text) ?? [];
  return hours === undefined ? undefined : 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** Reads a number as people type it, with either decimal mark, thousands separators or a currency sign. */
export function parseNumberText(text: string): NumberText | undefined {
  if (/^\d{1,15}$/.test(text)) return { value: Number(text) };
  if (/^\d{1,15}\.(\d\d?|\d{4,20})$/.test(text)) return { value: Number(text), mark: "." };
  if (text.length > LONGEST_NUMBER) return undefined;
  const plain = text
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (wide) => wide.normalize("NFKC"))
    .replace(CURRENCY, "")
    // Accountants write minus three as (3), and some ERP systems as 3-.
    .replace(/^\((.+)\)$|^(\d.*)-$/, "-$1$2");
  const sign = /^[-−]/.test(plain) ? -1 : 1;
  const digits = plain.replace(/^[-−+]\p{Sc}?/u, "");
  const [point, comma] = PATTERNS.map((pattern) => sign * valueUnder(pattern, digits) + 0);
  if (AMBIGUOUS.test(digits)) return { byMark: { ".": point, ",": comma } };
  if (point === comma && Number.isFinite(point)) return { value: point };
  if (Number.isFinite(point)) return { value: point, mark: "." };
  return Number.isFinite(comma) ? { value: comma, mark: "," } : undefined;
}
