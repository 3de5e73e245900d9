import { nearName, quoted } from "@lotsmith/core";
import { cellText, type SheetCell } from "../input/cells.ts";
import { columnLetters, type Sheet } from "../input/sheet.ts";
import { type Column, headingKey, type HeadingMatch, isMisspelling, RANK } from "./columns.ts";
import { DataRows, type RowRules } from "./data-rows.ts";
import { findHeader, type Header, headerAt, IGNORED, matcherFor, statedMeaning } from "./header.ts";
import type { Reading } from "./reading.ts";
import type { TableAccount } from "./table-account.ts";
import { type Heading, type TableFrame, TableRow } from "./table-row.ts";
import { isTotalsLabel, unguardName } from "./text-guards.ts";

const SAMPLED_ROWS = 200;
const UNIT_HEADING =
  /^((time|base|qty|quantity|rate|capacity)[ _]?)?(units?|uo?m|u\/m|unit of measure|(mengen|zeit)?einheit|me|unité|unidad)$/i;
const DUE_HEADING = /^(due|deliver|ship|need|requ|promis|liefer).*(date|datum|termin)$/;
const VOID_STATUS = /^(cancell?ed|closed|deleted|rejected|shipped|delivered|completed?|storniert|erledigt)$/i;

/** A column for people only, which is passed over without a warning. */
export function isRemarkHeading(text: string): boolean {
  return (
    isTotalsLabel(text) ||
    /^(notes?|comments?|remarks?|description|average|unit|uom|(product |machine )?name)$/i.test(text)
  );
}

/** A sheet read as a table: a header that names columns, and rows under it. */
export class TableReader implements TableFrame {
  readonly reading: Reading;
  readonly sheet: Sheet;
  readonly headings = new Map<Column, Heading>();
  /** The headings that name none of the columns. */
  readonly others: Heading[] = [];
  readonly header: TableRow;
  readonly unitColumn: Heading | undefined;
  /** By index, the columns whose heading is data, as a period is, and what each was taken for. */
  readonly placed = new Map<number, string>();
  readonly #columns: readonly Column[];
  readonly #header: Header;
  readonly #matches = new Map<number, HeadingMatch>();
  readonly #unheaded = new Set<number>();
  #rowCount = 0;

  constructor(
    reading: Reading,
    sheet: Sheet,
    columns: readonly Column[],
    headerIndex = findHeader(sheet, columns),
  ) {
    this.reading = reading;
    this.sheet = sheet;
    this.#columns = columns;
    this.#header = headerAt(sheet, columns, Math.max(0, headerIndex), reading.isDated);
    this.header = new TableRow(this, this.#header.row);
    this.#bindHeadings();
    for (const remark of sheet.remarks ?? []) reading.warn(sheet.label, remark);
    this.unitColumn = this.others.find((heading) =>
      UNIT_HEADING.test(statedMeaning(sheet, heading.text) ?? heading.text),
    );
  }

  #bindHeadings(): void {
    const match = matcherFor(this.sheet, this.#columns);
    const headings = [...this.header.cells]
      .sort(([a], [b]) => a - b)
      .flatMap(([index, cell]): Heading[] => {
        const meaning = typeof cell === "string" ? match(cell) : undefined;
        if (meaning) this.#matches.set(index, meaning);
        if (statedMeaning(this.sheet, cellText(cell)) !== IGNORED)
          return [{ index, text: unguardName(cellText(cell)) }];
        this.placed.set(index, "ignored, as the Columns table says");
        return [];
      });
    this.#preferSpecific(headings);
    const byRank = headings.toSorted((a, b) => this.rankOf(b) - this.rankOf(a));
    for (const heading of byRank) {
      const meaning = this.#matches.get(heading.index);
      if (!meaning || this.headings.has(meaning.column) || !this.#fits(heading, meaning)) continue;
      this.headings.set(meaning.column, { ...heading, unit: meaning.unit });
    }
    const taken = new Set(Array.from(this.headings.values(), ({ index }) => index));
    for (const heading of headings) if (!taken.has(heading.index)) this.others.push(heading);
  }

  /** A bare Date beside a Due date is that of the order. */
  #preferSpecific(headings: Heading[]): void {
    const due = headings.find(
      ({ index, text }) => this.#matches.has(index) && DUE_HEADING.test(headingKey(text)),
    );
    const bare = headings.find(({ text }) => /^(date|datum)$/i.test(text));
    if (
      due &&
      bare &&
      this.rankOf(bare) < RANK.stated &&
      this.#matches.get(bare.index)?.column === this.#matches.get(due.index)!.column
    )
      this.#matches.delete(bare.index);
  }

  /** A synonym is only a hint, so a column of numbers must also hold one. */
  #fits(heading: Heading, { column, rank }: HeadingMatch): boolean {
    if (rank > RANK.synonym || column.kind !== "number") return true;
    const cells = this.sample(heading);
    const fits = cells.length === 0 || cells.some((cell) => /\d/.test(cellText(cell)));
    if (!fits) this.#matches.delete(heading.index);
    return fits;
  }

  /** How surely a heading names a column; 0 if it names none. */
  rankOf({ index }: Heading): number {
    return this.#matches.get(index)?.rank ?? 0;
  }

  /** The filled cells of a column's first rows. */
  sample({ index }: Heading): SheetCell[] {
    const { end } = this.#header;
    return this.sheet.rows.slice(end, end + SAMPLED_ROWS).flatMap(({ cells }) => cells.get(index) ?? []);
  }

  /** Where no heading, or the wrong one, names a column of known names, takes the column that holds them. */
  findByContent(column: Column, isKnown: (text: string) => boolean): void {
    const current = this.headings.get(column);
    const share = (heading: Heading): number => {
      const cells = this.sample(heading);
      return cells.filter((cell) => isKnown(cellText(cell))).length / Math.max(1, cells.length);
    };
    if (current && (this.rankOf(current) === RANK.stated || share(current) > 0)) return;
    const isCandidate = (heading: Heading): boolean =>
      this.#matches.get(heading.index)?.column === column
        ? share(heading) > 0
        : !current &&
          share(heading) > 0.5 &&
          this.sample(heading).some((cell) => /\p{L}/u.test(cellText(cell)));
    const [found, rival] = this.others.filter(isCandidate);
    if (!found || (rival && !current)) return;
    this.adopt(column, found.index);
    const instead = current ? `, and ${quoted(current.text)} is ignored` : "";
    this.reading.warn(
      this.header.place(found),
      `holds the names that the other tables use, so it is read as ${column.title}${instead}`,
    );
  }

  /** Reads the column at `index` as `column`, whatever its heading, or without one. */
  adopt(column: Column, index: number): void {
    const at = this.others.findIndex((heading) => heading.index === index);
    this.headings.set(column, at >= 0 ? this.others.splice(at, 1)[0] : { index, text: "" });
    this.claimColumn(index);
  }

  /** The table as one column of a matrix sees it: its heading is the `name` of every row, and its cells are `values`. */
  frameOf(heading: Heading, name: Column, values: Column, constant = heading.text): TableFrame {
    const headings = new Map([...this.headings, [name, { ...heading, constant }], [values, heading]]);
    return { reading: this.reading, sheet: this.sheet, headings };
  }

  /** Takes back the meaning of a heading. */
  release(column: Column): void {
    this.others.push(this.headings.get(column)!);
    this.headings.delete(column);
  }

  has(column: Column): boolean {
    return this.headings.has(column);
  }

  isComplete(): boolean {
    return this.#columns.every((column) => !column.required || this.has(column));
  }

  /** Marks a column as read although it has no heading, as a matrix's row labels may not. */
  claimColumn(index: number): void {
    this.#unheaded.add(index);
  }

  /** The text above the header. */
  titles(): string[] {
    return this.sheet.rows
      .slice(0, this.#header.start)
      .flatMap(({ cells }) => Array.from(cells.values(), cellText));
  }

  /** Reports missing, doubled and misspelt columns, and unless `quietly`, warns of the rest of `unused`. */
  checkHeader(unused: Heading[] = this.others, quietly = false): this {
    const absent = new Set(this.#columns.filter((column) => !this.has(column)));
    for (const heading of unused) {
      const { column, rank } = this.#matches.get(heading.index) ?? {};
      const twin = column && this.headings.get(column);
      const near = [...absent].filter(({ title }) => isMisspelling(heading.text, title));
      const meant = near.find(({ mayBeOwn }) => !mayBeOwn) ?? near[0];
      if (meant?.mayBeOwn) {
        if (quietly) continue;
        this.reading.warn(
          this.header.place(heading),
          `this column is ignored; did you mean ${quoted(meant.title)}?`,
        );
      } else if (
        twin &&
        !column.mayBeOwn &&
        rank === this.rankOf(twin) &&
        (rank > RANK.synonym || (column.required && !column.isKey))
      ) {
        const fix = rank > RANK.synonym ? "keep one" : "keep one, or say which in a Columns table";
        this.header.fail(heading, `column ${columnLetters(twin.index)} is ${column.title} too; ${fix}`);
      } else if (meant) {
        this.header.fail(
          heading,
          `unknown column ${quoted(heading.text)}; did you mean ${quoted(meant.title)}?`,
        );
        absent.delete(meant);
      } else if (!quietly && !isRemarkHeading(heading.text) && heading !== this.unitColumn) {
        const status = this.sample(heading)
          .map(cellText)
          .find((text) => VOID_STATUS.test(text));
        const effect = status ? `, so rows marked ${quoted(status)} count too` : "";
        this.reading.warn(
          this.header.place(heading),
          `this column is not one that is read, and is ignored${effect}`,
        );
      }
    }
    const missing = [...absent].filter(({ required }) => required).map(({ title }) => title);
    if (missing.length > 0) this.failMissing(...missing);
    for (const [{ title, required, kind, mayBeOwn }, heading] of quietly ? [] : this.headings)
      if ((kind === "number" || mayBeOwn) && !required && this.rankOf(heading) === RANK.synonym)
        this.reading.warn(this.header.place(heading), `is read as ${title}`);
    return this;
  }

  failMissing(...titles: string[]): void {
    if (this.sheet.rows.length === 0) return this.header.fail(undefined, "the table is empty");
    const unread = this.others.map(({ text }) => text);
    const near = titles.length === 1 ? nearName(titles[0], unread) : undefined;
    const among = `; if ${titles.length > 1 ? "they are" : "it is"} among ${unread.slice(0, 8).map(quoted).join(", ")}, rename or say so in a Columns table`;
    const hint =
      near === undefined ? (unread.length > 0 ? among : "") : `; is ${quoted(near)} meant to be it?`;
    const names = titles.map(quoted).join(", ");
    this.header.fail(
      undefined,
      `the ${titles.length > 1 ? `columns ${names} are` : `column ${names} is`} missing${hint}`,
    );
  }

  /** The rows of data. */
  *eachRow(rules: RowRules = {}): Generator<TableRow> {
    const { start, end } = this.#header;
    if (end - start > 1)
      this.reading.warn(
        `${this.sheet.label}, rows ${this.sheet.rows[start].number} and ${this.sheet.rows[start + 1].number}`,
        "are read as one header",
      );
    this.#rowCount = 0;
    for (const row of new DataRows(this, this.#header, this.#unheaded, rules)) {
      this.#rowCount++;
      yield row;
    }
  }

  rows(rules?: RowRules): TableRow[] {
    return [...this.eachRow(rules)];
  }

  /** Everything under the header, totals and notes too. */
  *body(): Generator<TableRow> {
    for (let k = this.#header.end; k < this.sheet.rows.length; k++)
      yield new TableRow(this, this.sheet.rows[k]);
  }

  account(readAs: string): TableAccount {
    const meanings = new Map(this.placed);
    if (this.unitColumn) meanings.set(this.unitColumn.index, "the unit of each row");
    for (const [{ title }, { index, unit, convert }] of this.headings)
      meanings.set(
        index,
        `${title}${unit ? `, in ${unit.trim()}` : ""}${convert ? `, converted to ${this.reading.timeUnit?.name}` : ""}`,
      );
    const indices = [...new Set([...this.header.cells.keys(), ...meanings.keys()])].sort((a, b) => a - b);
    const columns = indices.map((index) => ({
      letter: columnLetters(index),
      heading: cellText(this.header.cells.get(index) ?? ""),
      meaning: meanings.get(index) ?? "ignored",
    }));
    return { source: this.sheet.label, readAs, headerRow: this.header.number, rows: this.#rowCount, columns };
  }
}
