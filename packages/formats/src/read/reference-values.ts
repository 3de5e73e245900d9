import { InputError, type InputIssue, quoted } from "@lotsmith/core";
import { parseNumberText } from "../tables/number-text.ts";
import { csvSource } from "../tables/open-sheets.ts";
import { cellText } from "../input/cells.ts";

/** Reads CSV rows of a problem's name and its reference objective. The first row may be headings. */
export async function readReferenceValues(path: string): Promise<Map<string, number>> {
  const { rows, separator } = await csvSource(path, {}).load(() => false);
  const references = new Map<string, number>();
  const issues: InputIssue[] = [];
  rows.forEach(({ number, cells }, index) => {
    const [name, text] = [0, 1].map((column) => cellText(cells.get(column) ?? ""));
    const parsed = parseNumberText(text);
    const fail = (cause: string): void => void issues.push({ place: `line ${number}`, cause });
    if (index === 0 && /^\p{L}/u.test(text)) return;
    if (!parsed) return fail(`expected a number in column 2, not ${quoted(text)}`);
    if (references.has(name)) return fail(`${quoted(name)} is listed twice`);
    if ("value" in parsed) references.set(name, parsed.value);
    // Where commas separate the columns, a point is a decimal point.
    else if (separator === ",") references.set(name, parsed.byMark["."]);
    else fail(`${text} could be a whole number or a decimal; leave out the separator, or add a last 0`);
  });
  if (issues.length > 0) throw new InputError(issues, path);
  return references;
}
