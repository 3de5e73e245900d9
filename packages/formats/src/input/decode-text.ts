import { isUtf8 } from "node:buffer";
import { InputError, quoted } from "@lotsmith/core";
import type { ReadOptions } from "./read-options.ts";
import { lineAt } from "./text-document.ts";

const DEFAULT_CODE_PAGE = "windows-1252";
/** What other scripts, or UTF-8 with a stray byte, turn into when they are read in the default code page. */
const NOT_WESTERN = /\P{ASCII}{3}|[ÂÃ][\u00a0-\u00bf]|\ufffd/u;

/** By its byte-order mark, or by the zero bytes that UTF-16 gives to Latin letters. */
function wideEncoding([a, b, c, d]: Buffer): string | undefined {
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a && b === 0 && c && d === 0) return "utf-16le";
  return a === 0 && b && c === 0 && d ? "utf-16be" : undefined;
}

async function decodeAs(encoding: string, bytes: Buffer, file: string): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  const unknown = `unknown encoding ${quoted(encoding)}; try a name such as windows-1251`;
  if (!iconv.encodingExists(encoding)) throw new InputError(unknown, file);
  return iconv.decode(bytes, encoding);
}

/** Nothing in such a file says which code page it is in, so the user sees what the guess made of it. */
async function guessCodePage(bytes: Buffer, file: string, { onWarning }: ReadOptions): Promise<string> {
  const text = await decodeAs(DEFAULT_CODE_PAGE, bytes, file);
  const oddity = text.search(NOT_WESTERN);
  const at = oddity >= 0 ? oddity : text.search(/\P{ASCII}/u);
  const [sample] = /[^\s,;"]*\P{ASCII}[^\s,;"]*/u.exec(text.slice(Math.max(0, at - 20), at + 20))!;
  const guess = `the encoding is not UTF-8, and as ${DEFAULT_CODE_PAGE} it gives ${quoted(sample)}`;
  const fix = "save it as UTF-8, or name its code page with `lotsmith convert --encoding`";
  if (oddity >= 0)
    throw new InputError([{ place: `line ${lineAt(text, at)}`, cause: `${guess}; ${fix}` }], file);
  onWarning?.(`${file}: ${guess}; if that is wrong, ${fix}`);
  return text;
}

async function decode(bytes: Buffer, file: string, options: ReadOptions): Promise<string> {
  const wide = wideEncoding(bytes);
  if (wide) return decodeAs(wide, bytes, file);
  if (isUtf8(bytes)) return bytes.toString("utf8");
  if (bytes.includes(0)) throw new InputError("is not a text file or an .xlsx workbook", file);
  return options.encoding ? decodeAs(options.encoding, bytes, file) : guessCodePage(bytes, file, options);
}

/** Text as editors and spreadsheets save it, without its byte-order mark. */
export async function decodeText(bytes: Buffer, file: string, options: ReadOptions): Promise<string> {
  const text = (await decode(bytes, file, options)).replace(/^(\ufeff|ï»¿)+/, "");
  if (!text.startsWith("```")) return text;
  const cause = "is a Markdown code fence; remove it and the one at the end";
  throw new InputError([{ place: "line 1", cause }], file);
}
