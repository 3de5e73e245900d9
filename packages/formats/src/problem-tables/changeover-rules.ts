import { type Changeover, type Machine, nearName, type Product, unknownName } from "@lotsmith/core";
import type { ColumnRef, TableRow } from "../tables/table-row.ts";
import { ANY_PRODUCT, CLEAN_STATE, IDLE_STATE } from "./layout.ts";
import { headingNameKey, Names } from "./names.ts";

/** One side of a rule: a product, or the idle or clean state (rank 2), a family (1) or any product (0). */
export interface End {
  rank: 0 | 1 | 2;
  name: string | null;
}

export const ANY: End = { rank: 0, name: "any product" };
export const IDLE: End = { rank: 2, name: null };
/** In continuous time. It is no product, so rules from any product do not apply to it. */
export const CLEAN: End = { rank: 2, name: null };

export const NOTHING_TO_CLEAN = "a changeover to clean is ignored, as only starting up from it is paid";

export type Term = "time" | "cost";

/** A row of a changeover list, or a cell of a matrix. */
export interface Rule {
  /** Absent: all machines. */
  machine: Machine | undefined;
  from: End;
  to: End;
  /** What it speaks of: a matrix gives either times or costs. */
  covers: Term[];
  terms: Omit<Changeover, "from" | "to">;
  row: TableRow;
  columns: Partial<Record<string, ColumnRef>>;
}

/** What the names in From and To stand for. A product's name outranks a family's. */
export class Ends {
  readonly #products = new Names<End>("product", headingNameKey);
  readonly #families = new Names<End>("family", headingNameKey);
  readonly #names = new Set<string>();
  readonly #ofProduct = new Map<string, End[]>();

  readonly #isDiscrete: boolean;

  constructor(products: Product[], isDiscrete: boolean) {
    this.#isDiscrete = isDiscrete;
    const families = new Map<string, End>();
    for (const { id, family } of products) {
      const own: End = { rank: 2, name: id };
      if (family !== undefined && !families.has(family)) families.set(family, { rank: 1, name: family });
      if (!this.#ofProduct.has(id))
        this.#ofProduct.set(id, family === undefined ? [own, ANY] : [own, families.get(family)!, ANY]);
      this.#products.add(id, own);
      this.#names.add(id);
    }
    for (const [name, end] of families) {
      this.#families.add(name, end);
      this.#names.add(name);
    }
  }

  /** The ends that a product, or the idle or clean state, falls under: itself first. */
  of(state: string | null): End[] {
    return state !== null ? this.#ofProduct.get(state)! : this.#isDiscrete ? [IDLE, ANY] : [CLEAN];
  }

  get(name: string): End | undefined {
    const product = this.#products.get(name);
    if (product?.name === name) return product;
    const family = this.#families.get(name);
    const exact = family?.name === name ? family : undefined;
    return exact ?? product ?? family ?? this.#byWord(name.toLowerCase());
  }

  #byWord(word: string): End | undefined {
    if (ANY_PRODUCT.includes(word)) return ANY;
    if (this.#isDiscrete) return IDLE_STATE.includes(word) ? IDLE : undefined;
    return CLEAN_STATE.includes(word) || IDLE_STATE.includes(word) ? CLEAN : undefined;
  }

  /** Whether it may be a misspelling of a product or family. */
  isNear(name: string): boolean {
    return nearName(name, this.#names) !== undefined;
  }

  isProductAndFamily(name: string): boolean {
    return this.#products.get(name)?.name === name && this.#families.get(name)?.name === name;
  }

  in(row: TableRow, column: ColumnRef): End | undefined {
    const name = row.requiredName(column);
    if (name === undefined) return undefined;
    return this.get(name) ?? row.fail(column, unknownName("product or family", name, this.#names));
  }

  familyIn(row: TableRow, column: ColumnRef): End | undefined {
    return this.#families.in(row, column);
  }
}
