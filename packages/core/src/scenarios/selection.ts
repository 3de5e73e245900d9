import { periodIndexOfDate } from "../calendar/periods.ts";
import { range } from "../numbers.ts";
import {
  type Machine,
  type Order,
  periodIds,
  type Problem,
  type Product,
  type Resource,
} from "../problem/problem.ts";
import { unknownName } from "../validation/near-name.ts";
import { type Change, inWords } from "./scenario.ts";

export type Field = keyof Change;

/** A change does not fit the problem. */
export class Misfit extends Error {
  readonly field: Field;

  constructor(field: Field, cause: string) {
    super(cause);
    this.field = field;
  }
}

export const PERIOD_FIELDS: readonly Field[] = ["period", "from", "to"];

const looseKey = (name: string): string => name.normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();

/** The known name that `name` is, or else the only one that it is but for case and spacing. */
function spelling(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const [found, rival] = new Set(known.filter((each) => looseKey(each) === looseKey(name)));
  return rival === undefined ? found : undefined;
}

/** What one change's names choose in a problem. Each method throws a `Misfit` for a name that is not there. */
export class Selection {
  readonly problem: Problem;
  readonly change: Change;
  readonly periodIds: string[];

  constructor(problem: Problem, change: Change) {
    [this.problem, this.change, this.periodIds] = [problem, change, periodIds(problem)];
  }

  has(...fields: readonly Field[]): boolean {
    return fields.some((field) => this.change[field] !== undefined);
  }

  /** A field that is passed over would make the change wider than was meant. */
  allowOnly(fields: readonly Field[]): void {
    const kind = inWords(this.change.change);
    const stray = (Object.keys(this.change) as Field[]).find(
      (field) => this.has(field) && field !== "change" && !fields.includes(field),
    );
    if (!stray) return;
    const isTimeless = PERIOD_FIELDS.includes(stray) && fields.includes("scale");
    const advice = /^(rate|unit time)$/.test(kind)
      ? "; to slow a machine for a while, scale its capacity"
      : "";
    throw new Misfit(
      stray,
      isTimeless
        ? `${kind} is the same in every period, so none can be chosen${advice}`
        : `does not go with ${kind}, which takes ${fields.join(", ") || "nothing more"}`,
    );
  }

  /** Those that are named, and those of the families that are. */
  products(): Product[] {
    const { products } = this.problem;
    if (!this.has("product", "family")) return products;
    const ids = this.#names(
      "product",
      products.map(({ id }) => id),
    );
    const families = this.#names(
      "family",
      products.flatMap(({ family }) => family ?? []),
    );
    return products.filter(({ id, family }) => ids.has(id) || families.has(family!));
  }

  machines(): Machine[] {
    return this.#among("machine", this.problem.machines);
  }

  orders(): Order[] {
    return this.#among("order", this.problem.orders ?? []);
  }

  resources(): Resource[] {
    return this.#among("resource", this.problem.resources ?? []);
  }

  /** Rising indices. */
  periods(): number[] {
    const { period, from, to } = this.change;
    const horizon = `the periods, ${this.periodIds[0]} to ${this.periodIds.at(-1)}`;
    if (period === undefined) {
      const first = from === undefined ? -Infinity : this.#periodAt("from", from);
      const last = to === undefined ? Infinity : this.#periodAt("to", to);
      if (first > last) throw new Misfit("to", `${to} comes before ${from}`);
      const chosen = range(this.periodIds.length).filter((t) => t >= first && t <= last);
      if (chosen.length === 0)
        throw new Misfit(last < 0 ? "to" : "from", `matches nothing: it lies outside ${horizon}`);
      return chosen;
    }
    if (this.has("from", "to")) throw new Misfit("period", "give either this, or from and to");
    const indices = this.#listed("period", this.periodIds).map((name) => {
      const t = this.#periodAt("period", name);
      if (t < 0 || t >= this.periodIds.length) throw new Misfit("period", `${name} is in none of ${horizon}`);
      return t;
    });
    return [...new Set(indices)].sort((a, b) => a - b);
  }

  /** With a calendar, it may lie outside the horizon. */
  #periodAt(field: Field, name: string): number {
    const [{ calendar }, known] = [this.problem, spelling(name, this.periodIds)];
    const t =
      known === undefined ? calendar && periodIndexOfDate(calendar, name) : this.periodIds.indexOf(known);
    if (t !== undefined) return t;
    const [first, last] = [this.periodIds[0], this.periodIds.at(-1)];
    throw new Misfit(
      field,
      `${unknownName("period", name, this.periodIds)} (they run from ${first} to ${last})`,
    );
  }

  #among<Item extends { id: string }>(field: Field, items: Item[]): Item[] {
    if (!this.has(field)) return items;
    const ids = this.#names(
      field,
      items.map(({ id }) => id),
    );
    return items.filter(({ id }) => ids.has(id));
  }

  #names(field: Field, known: readonly string[]): Set<string> {
    return new Set(
      this.#listed(field, known).map((name) => {
        const found = spelling(name, known);
        if (found !== undefined) return found;
        throw new Misfit(
          field,
          unknownName(field, name, known) + (known.length === 0 ? "; the problem has none" : ""),
        );
      }),
    );
  }

  /** One text may list several names, as a cell of a table does, unless it is a name as it stands. */
  #listed(field: Field, known: readonly string[]): string[] {
    const given = (this.change[field] ?? []) as string | string[];
    if (typeof given !== "string") return given;
    if (spelling(given, known) !== undefined) return [given];
    const parts = given.split(given.includes(";") ? ";" : /[,\n]/).map((part) => part.trim());
    return parts.some(Boolean) ? parts.filter(Boolean) : [given];
  }
}
