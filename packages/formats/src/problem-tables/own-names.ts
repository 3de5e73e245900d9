// The Columns table, in which users say once what their own tables and headings mean.
import { unknownName } from "@lotsmith/core";
import type { Sheet } from "../input/sheet.ts";
import { headingKey, headingMatcher, singular } from "../tables/columns.ts";
import { IGNORED } from "../tables/header.ts";
import type { Reading } from "../tables/reading.ts";
import { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { ALL_COLUMNS, OWN_NAME, TABLE_NAMES } from "./layout.ts";
import { tableNamed } from "./table-names.ts";

interface Entry {
  /** Absent: every table. */
  table: string | undefined;
  /** Absent: the entry is about the table itself. */
  heading: string | undefined;
  means: string;
}

/** `*` stands for any text, such as the date in an export's name. */
function fits(pattern: string, name: string): boolean {
  const parts = pattern
    .replace(/\.(csv|tsv|xlsx)$/i, "")
    .split("*")
    .map(headingKey);
  let rest = headingKey(name);
  if (parts.length === 1) return singular(rest) === singular(parts[0]);
  if (!rest.startsWith(parts[0]) || !rest.endsWith(parts.at(-1)!)) return false;
  for (const part of parts) {
    if (!rest.includes(part)) return false;
    rest = rest.slice(rest.indexOf(part) + part.length);
  }
  return true;
}

const matchColumn = headingMatcher(ALL_COLUMNS);

function entryIn(row: TableRow): Entry[] {
  const [table, heading] = [row.name(OWN_NAME.table), row.name(OWN_NAME.heading)];
  const means = row.requiredName(OWN_NAME.means);
  if (means === undefined) return [];
  if (table === undefined && heading === undefined)
    return row.fail(undefined, "needs a table or a heading") ?? [];
  if (/^(ignored?|skip|nothing)$/.test(headingKey(means))) return [{ table, heading, means: IGNORED }];
  if (heading === undefined ? tableNamed(means) : matchColumn(means) || /^unit$/i.test(means))
    return [{ table, heading, means }];
  const known = heading === undefined ? TABLE_NAMES : ALL_COLUMNS.map(({ title }) => title);
  const kind = heading === undefined ? "table" : "column";
  return row.fail(OWN_NAME.means, unknownName(kind, means, known)) ?? [];
}

export class OwnNames {
  readonly #entries: Entry[];

  /** Of two entries for one heading, the later sheet's counts. */
  constructor(reading: Reading, sheets: Sheet[]) {
    this.#entries = sheets.flatMap((sheet) => {
      const table = new TableReader(reading, sheet, Object.values(OWN_NAME)).checkHeader();
      return table.isComplete() ? table.rows().flatMap(entryIn) : [];
    });
  }

  /** Lotsmith's name for a sheet or file, or `IGNORED`. */
  nameFor(name: string): string | undefined {
    return this.#entries.findLast(({ table, heading }) => heading === undefined && fits(table!, name))?.means;
  }

  /** For a table that goes by these names: the user's and Lotsmith's. */
  meaningsIn(names: string[]): Map<string, string> {
    const own = this.#entries.filter(
      ({ table, heading }) =>
        heading !== undefined && (table === undefined || names.some((name) => fits(table, name))),
    );
    const generalFirst = own.toSorted(
      (a, b) => Number(a.table !== undefined) - Number(b.table !== undefined),
    );
    return new Map(generalFirst.map(({ heading, means }) => [headingKey(heading!), means]));
  }
}
