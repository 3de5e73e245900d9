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
  readonly #keyOf: (name: string) => string;
  readonly #exact = new Map<string, Value>();
  /** Undefined where two names share the key. */
  readonly #similar = new Map<string, Value | undefined>();

  constructor(kind: string, keyOf = lookalikeKey) {
    this.#kind = kind;
    this.#keyOf = keyOf;
  }

  /** The first of two equal names counts. */
  add(name: string, value: Value): void {
    if (this.#exact.has(name)) return;
    this.#exact.set(name, value);
    const key = this.#keyOf(name);
    this.#similar.set(key, this.#similar.has(key) ? undefined : value);
  }

  isExactly(name: string): boolean {
    return this.#exact.has(name);
  }

  get(name: string): Value | undefined {
    return this.#exact.get(name) ?? this.#similar.get(this.#keyOf(name));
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
