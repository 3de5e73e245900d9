import type { SheetCell } from "../input/sheet.ts";
import { attribute, xmlTags } from "./xml-tags.ts";

/** What a cell's format makes of its number: a date, a time of day, or so many digits padded with zeros. */
export type NumberFormat = "date" | "time" | number | undefined;

const DAY = 86_400_000;
const LAST_SERIAL = 2_958_465;
const LONGEST_FORMAT = 255;

/** ECMA-376 part 1, section 18.8.30. */
function builtInFormat(id: number): NumberFormat {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(18, 21) || within(45, 47)) return "time";
  return within(14, 22) || within(27, 36) || within(50, 58) ? "date" : undefined;
}

function customFormat(code: string): NumberFormat {
  if (/^0{2,30}$/.test(code)) return code.length;
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/[dy]|mmm/i.test(symbols)) return "date";
  return /[hms]/i.test(symbols) && !/#|^0/.test(symbols) ? "time" : undefined;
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

export function formattedNumber(value: number, format: NumberFormat, countsFrom1904: boolean): SheetCell {
  if (format === undefined || value < 0 || value > LAST_SERIAL) return value;
  if (typeof format === "number")
    return Number.isInteger(value)
      ? { kind: "padded", text: String(value).padStart(format, "0"), value }
      : value;
  const epoch = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const isoText = new Date(epoch + Math.round((value * DAY) / 1000) * 1000).toISOString();
  return format === "time" && value < 1 ? { kind: "date", text: isoText.slice(11, 16) } : dateCell(isoText);
}
