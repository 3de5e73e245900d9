// Tells the periods in a wide table's header from its other columns, such as a description, a price or a total.
import { quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import { headingMatcher, splitUnit } from "../tables/columns.ts";
import { isEnglishMonth, plainLetters, weekdayNamed } from "../tables/dates/time-words.ts";
import { isDash, parseNumberText } from "../tables/number-text.ts";
import { isRemarkHeading, type TableReader } from "../tables/table-reader.ts";
import { type Heading, secondsIn } from "../tables/table-row.ts";
import { ALL_COLUMNS } from "./layout.ts";
import { looksLikePeriod, shapeOf } from "./period-order.ts";

const ATTRIBUTE =
  /\b(stock|inventory|price|cost|weight|value|size|code|id|lead|margin|past due|overdue|backlog|ytd)\b/;
/** A heading with such a word says what its column holds, so the table is a list whose headings are not known. */
const LIST_WORD =
  /\b(due|date|day|week|wk|month|period|bucket|qty|quantity|amount|amt|volume|demand|forecast)\b/;
const RELATIVE = /\b(shift|this|next|last|first|second|third|fourth|one|two|three|four|[a-z])\b/;

const matchColumn = headingMatcher(ALL_COLUMNS);
export const nameIn = ({ text }: Heading): string => splitUnit(text)[0];
const wordsOf = (heading: Heading): string =>
  nameIn(heading)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, " ")
    .toLowerCase();

function holdsOnlyWords(table: TableReader, heading: Heading): boolean {
  const cells = table.sample(heading);
  return (
    cells.length > 0 &&
    cells.every(
      (cell) =>
        typeof cell === "string" && !isDash(cell) && !parseNumberText(cell) && secondsIn(cell) === undefined,
    )
  );
}

/** A short word such as "Out" is a month in some language, so it takes a digit or an English month to be sure. */
export function isSurelyPeriod(table: TableReader, heading: Heading): boolean {
  const name = nameIn(heading);
  const isMarked =
    /\d/.test(name) ||
    plainLetters(name)
      .split(/\P{L}+/u)
      .some(isEnglishMonth);
  return (
    isMarked && looksLikePeriod(name) && !ATTRIBUTE.test(wordsOf(heading)) && !holdsOnlyWords(table, heading)
  );
}

/** Names that carry no number, such as Mon and Tue, or Spring and Summer. */
function unnumberedPeriods(table: TableReader, numeric: Heading[]): Heading[] {
  const weekdays = numeric.filter((heading) => weekdayNamed(nameIn(heading)));
  const isAttribute = (heading: Heading): boolean =>
    ATTRIBUTE.test(wordsOf(heading)) ||
    (matchColumn(heading.text)?.column.kind === "number" && !weekdays.includes(heading));
  const holdsDates = (heading: Heading): boolean =>
    table.sample(heading).some((cell) => /^\d{4}-\d\d-/.test(cellText(cell)));
  const isListed = (heading: Heading): boolean =>
    LIST_WORD.test(wordsOf(heading)) && !RELATIVE.test(wordsOf(heading));
  const keys = [...table.headings.values()].map((heading) => table.sample(heading).map(cellText));
  // A list names each product again and again, under a few headings.
  const repeatsNames = keys.length === 1 && new Set(keys[0]).size < keys[0].length && numeric.length <= 3;
  if (
    weekdays.length < 2 &&
    (repeatsNames || numeric.some((heading) => isListed(heading) || holdsDates(heading)))
  ) {
    const headings = numeric
      .slice(0, 8)
      .map(({ text }) => quoted(text))
      .join(", ");
    const fix =
      "for a list, name its columns Period and Quantity, or say so in a Columns table; for periods, list them in a table named Periods";
    table.reading.stop(
      table.header.place(),
      `the headings ${headings} are neither periods nor columns that are known; ${fix}`,
    );
  }
  const first = weekdays.length > 1 ? weekdays[0].index : 0;
  const periods = numeric.filter((heading) => heading.index >= first && !isAttribute(heading));
  if (periods.some((heading) => !weekdays.includes(heading)))
    table.reading.warn(
      table.header.place(),
      `the periods are taken to be ${periods
        .slice(0, 8)
        .map(({ text }) => quoted(text))
        .join(", ")}${periods.length > 8 ? " and so on" : ""}`,
    );
  return periods;
}

function commonest(shapes: string[]): string {
  const counts = new Map<string, number>();
  for (const shape of shapes) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return [...counts].reduce((most, entry) => (entry[1] >= most[1] ? entry : most))[0];
}

export function periodsInHeader(table: TableReader): string[] {
  const candidates = table.others.filter((heading) => !isRemarkHeading(nameIn(heading)));
  const numeric = candidates.filter((heading) => !holdsOnlyWords(table, heading));
  const numbered = numeric.filter((heading) => looksLikePeriod(nameIn(heading)));
  let periods: Heading[];
  if (
    numbered.length >= Math.min(2, Math.max(1, numeric.length / 2)) &&
    !numbered.every((heading) => weekdayNamed(nameIn(heading)) && numeric.length > 1)
  ) {
    const shape = commonest(numbered.map((heading) => shapeOf(nameIn(heading))));
    periods = candidates.filter((heading) => shapeOf(nameIn(heading)) === shape);
    const alike = new Set(periods);
    for (const heading of numbered.filter((other) => !alike.has(other) && isSurelyPeriod(table, other))) {
      table.header.fail(
        heading,
        "is named unlike the other periods; remove it, or list the periods in a table named Periods",
      );
      periods.push(heading);
    }
  } else periods = unnumberedPeriods(table, numeric);
  const names = periods.map(nameIn);
  return new Set(names).size === names.length ? names : periods.map(({ text }) => text);
}
