import type { SheetCell } from "../input/cells.ts";
import { attribute, xmlTags } from "./xml-tags.ts";

/** What a cell's format makes of its number. A number stands for so many digits, padded with zeros. */
export type NumberFormat =
  | "date"
  | "time"
  | "percent"
  | number
  | { currency: string }
  | { unit: string }
  | undefined;

const DAY = 86_400_000;
const LAST_SERIAL = 2_958_465;
/** In days. A larger number in a time format is a date whose day is not shown. */
const LONGEST_DURATION = 10_000;
const LONGEST_FORMAT = 255;

/** ECMA-376 part 1, section 18.8.30. */
function builtInFormat(id: number): NumberFormat {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(9, 10) || within(67, 68)) return "percent";
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || within(78, 80)) return "time";
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? "date" : undefined;
}

function customFormat(code: string): NumberFormat {
  if (/^0{2,30}$/.test(code)) return code.length;
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/[dy]|mmm/i.test(symbols)) return "date";
  if (/[hms]/i.test(symbols) && !/#|^0/.test(symbols)) return "time";
  if (symbols.includes("%")) return "percent";
  // `[$€-407]` shows a euro sign, and `[$-407]` only names a locale.
  const [currency] = /\p{Sc}/u.exec(code.replaceAll("[$", "[")) ?? [];
  if (currency !== undefined) return { currency };
  const [, unit] = /^[#0,. ]*(?:general)?[\\ ]*" ?(\p{L}[\p{L}/ ]*)\.?"$/iu.exec(code.split(";")[0]) ?? [];
  return unit === undefined ? undefined : { unit: unit.trim() };
}

/** The number format of each cell style. */
export function readNumberFormats(stylesXml: string): NumberFormat[] {
  const custom = new Map<number, NumberFormat>();
  const formats: NumberFormat[] = [];
  let isCellStyle = false;
  for (const tag of xmlTags(stylesXml)) {
    if (tag.name === "/cellXfs") break;
    isCellStyle ||= tag.name === "cellXfs";
    const id = Number(attribute(tag, "numFmtId"));
    if (tag.name === "numFmt")
      custom.set(id, customFormat((attribute(tag, "formatCode") ?? "").slice(0, LONGEST_FORMAT)));
    if (tag.name === "xf" && isCellStyle) formats.push(custom.has(id) ? custom.get(id) : builtInFormat(id));
  }
  return formats;
}

/** Such as `2026-03-02`, or `2026-03-02 06:00` when it has a time of day. */
export function dateCell(isoText: string): SheetCell {
  return { kind: "date", text: isoText.slice(0, 16).replace("T", " ").replace(" 00:00", "") };
}

function clockCell(days: number): SheetCell {
  const seconds = Math.round(days * DAY) / 1000;
  const whole = Math.round(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, ...(whole % 60 ? [whole % 60] : [])];
  return { kind: "clock", text: parts.map((part) => String(part).padStart(2, "0")).join(":"), seconds };
}

export function formattedNumber(value: number, format: NumberFormat, countsFrom1904: boolean): SheetCell {
  if (format === "percent" && value !== 0) {
    const text = `${Number((100 * value).toPrecision(12))}%`;
    return {
      kind: "label",
      text,
      reason: `is formatted as a percentage (${text}); give a plain amount, for one unit`,
    };
  }
  if (!format || format === "percent" || typeof format === "object" || value < 0 || value > LAST_SERIAL)
    return value;
  if (typeof format === "number")
    return Number.isInteger(value)
      ? { kind: "padded", text: String(value).padStart(format, "0"), value }
      : value;
  if (format === "time" && value < LONGEST_DURATION) return clockCell(value);
  const epoch = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const isoText = new Date(epoch + Math.round((value * DAY) / 1000) * 1000).toISOString();
  return dateCell(isoText);
}
