import { unknownName } from "@lotsmith/core";
import type { ColumnRef, TableRow } from "../tables/table-row.ts";

/** The same for texts that look alike: macOS stores accents apart, and copied text has odd spaces. */
export const lookalikeKey = (name: string): string => name.normalize("NFC").replace(/\s+/g, " ");

/** As `lookalikeKey`, for names that are also headings, which may be in any case and spacing. */
export const headingNameKey = (name: string): string =>
  name.normalize("NFC").toLowerCase().replace(/\s/g, "");

/** The products, machines, orders or periods that other tables refer to by name. */
export class Names<Value> {
  readonly #kind: string;
  readonly #keysOf: (name: string) => string[];
  readonly #exact = new Map<string, Value>();
  readonly #similar = new Map<string, Value[]>();

  constructor(kind: string, keysOf = (name: string): string[] => [lookalikeKey(name)]) {
    this.#kind = kind;
    this.#keysOf = keysOf;
  }

  /** The first of two equal names counts. */
  add(name: string, value: Value): void {
    if (this.#exact.has(name)) return;
    this.#exact.set(name, value);
    for (const key of this.#keysOf(name))
      this.#similar.set(key, [value, ...(this.#similar.get(key)?.slice(0, 1) ?? [])]);
  }

  get(name: string): Value | undefined {
    if (this.#exact.has(name)) return this.#exact.get(name);
    const matches = new Set(this.#keysOf(name).flatMap((key) => this.#similar.get(key) ?? []));
    return matches.size === 1 ? [...matches][0] : undefined;
  }

  unknown(name: string): string {
    return unknownName(this.#kind, name, this.#exact.keys());
  }

  /** What a cell names. A blank or unknown name is reported. */
  in(row: TableRow, column: ColumnRef): Value | undefined {
    const name = row.requiredName(column);
    return name === undefined ? undefined : (this.get(name) ?? row.fail(column, this.unknown(name)));
  }
}
