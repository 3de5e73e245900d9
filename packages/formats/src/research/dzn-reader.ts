import { InputError, quoted } from "@lotsmith/core";

interface Assignment {
  line: number;
  /** One row for a number or a list; several for a matrix written with bars. */
  rows: string[][];
}

/** Blanks comments and keeps their line breaks, so that line numbers stay true. */
export function withoutComments(text: string): string {
  return text.replace(/%.*|\/\*[^]*?(\*\/|$)/g, (comment) => comment.replace(/[^\n]/g, ""));
}

function rowsOf(value: string): string[][] {
  const inner = /^(?:array[12]d\s*\([^[]*)?\[([^]*)\]\s*\)?$/.exec(value)?.[1] ?? value;
  return inner
    .split("|")
    .map((row) => row.match(/[^\s,]+/g) ?? [])
    .filter((row) => row.length > 0);
}

/** Reads the numbers, lists and matrices of a MiniZinc data file by name. */
export class DznReader {
  readonly #assignments = new Map<string, Assignment>();
  readonly #file: string;

  constructor(text: string, file: string) {
    this.#file = file;
    let lineAfter = 1;
    for (const statement of withoutComments(text).split(";")) {
      const line = lineAfter + /^\s*/.exec(statement)![0].split("\n").length - 1;
      lineAfter += statement.split("\n").length - 1;
      if (statement.trim() === "") continue;
      const [, name, value] = /^(\w+)\s*=\s*([^=]*)$/.exec(statement.trim()) ?? [];
      if (!name) this.#failAt(line, "expected one assignment, name = value, ending in a semicolon");
      if (this.#assignments.has(name)) this.#failAt(line, `${name} is given twice`);
      this.#assignments.set(name, { line, rows: rowsOf(value) });
    }
  }

  /** Refuses any other name: it would belong to a different problem, and be lost. */
  expectOnly(names: readonly string[]): void {
    for (const [name, { line }] of this.#assignments) {
      if (!names.includes(name)) this.#failAt(line, `${name} is not one of ${names.join(", ")}`);
    }
  }

  count(name: string, most: number): number {
    const [value] = this.list(name, 1);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    return this.#fail(name, `must be a whole number from 1 to ${most}, not ${value}`);
  }

  list(name: string, length: number): number[] {
    const values = this.#rows(name).flat();
    if (values.length !== length) this.#fail(name, `holds ${values.length} numbers, and needs ${length}`);
    return values;
  }

  matrix(name: string, height: number, width: number): number[][] {
    const rows = this.#rows(name);
    if (rows.length === 1) {
      const values = this.list(name, height * width);
      return Array.from({ length: height }, (_, row) => values.slice(row * width, (row + 1) * width));
    }
    if (rows.length !== height) this.#fail(name, `has ${rows.length} rows, and needs ${height}`);
    const odd = rows.findIndex((row) => row.length !== width);
    if (odd >= 0) this.#fail(name, `has ${rows[odd].length} numbers in row ${odd + 1}, and needs ${width}`);
    return rows;
  }

  #rows(name: string): number[][] {
    const assignment = this.#assignments.get(name);
    if (!assignment) throw new InputError(`${name} is missing`, this.#file);
    return assignment.rows.map((row) =>
      row.map((word) => {
        if (/^\d+(\.\d+)?(e[+-]?\d+)?$/i.test(word)) return Number(word);
        return this.#fail(name, `holds ${quoted(word)}, which is not a number of 0 or more`);
      }),
    );
  }

  #fail(name: string, cause: string): never {
    return this.#failAt(this.#assignments.get(name)!.line, `${name} ${cause}`);
  }

  #failAt(line: number, cause: string): never {
    throw new InputError([{ place: `line ${line}`, cause }], this.#file);
  }
}
