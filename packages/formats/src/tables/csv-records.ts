// csv-parse builds an error object for every row whose width differs from the first's, which after a title is
// every row, and it cannot stop inside an endless row. So the fields are split here.
import { INPUT_LIMITS } from "../input/input-limits.ts";

export interface CsvRecord {
  /** Trimmed. A row that is too wide stops one field past the limit. */
  fields: string[];
  /** Its last field opens a quotation that never ends. */
  isUnclosed: boolean;
}

/** The quotation mark that ends a quotation, passing over doubled ones; or -1. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** RFC 4180, with any line ends, and spaces around quoted fields. A field such as `"Big" box` stays as typed. */
export function* csvRecords(text: string, separator: string): Generator<CsvRecord> {
  const boundary = new RegExp(`[${separator}\\r\\n]|$`, "g");
  const boundaryAfter = (from: number): number => {
    boundary.lastIndex = from;
    return boundary.exec(text)!.index;
  };
  let fields: string[] = [];
  for (let at = 0; at < text.length || fields.length > 0;) {
    let end = boundaryAfter(at);
    let field = text.slice(at, end).trim();
    if (field.startsWith('"')) {
      const open = text.indexOf('"', at);
      const close = closingQuote(text, open + 1);
      if (close < 0) return yield { fields, isUnclosed: true };
      end = boundaryAfter(close);
      const isWhole = text.slice(close + 1, end).trim() === "";
      field = (isWhole ? text.slice(open + 1, close).replaceAll('""', '"') : text.slice(open, end)).trim();
    }
    fields.push(field);
    at = end + (text.startsWith("\r\n", end) ? 2 : 1);
    if (text[end] === separator && fields.length <= INPUT_LIMITS.columns) continue;
    yield { fields, isUnclosed: false };
    fields = [];
  }
}
