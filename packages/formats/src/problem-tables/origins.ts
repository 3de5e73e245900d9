import { type InputIssue, problemIssues } from "@lotsmith/core";
import type { Column } from "../tables/columns.ts";
import type { TableRow } from "../tables/table-row.ts";

/** The place of one of an object's fields. */
type Locate = (key: string) => string;

/** Remembers where each part of a problem was read, so that the problem's own checks can point at a cell. */
export class Origins {
  readonly #places = new Map<unknown, Locate>();

  note<Part extends object>(part: Part, locate: Locate): Part {
    this.#places.set(part, locate);
    return part;
  }

  noteRow<Part extends object>(part: Part, row: TableRow, columns: Record<string, Column> = {}): Part {
    return this.note(part, (key) => row.place(columns[key]));
  }

  issuesIn(problem: object): Required<Pick<InputIssue, "place" | "cause">>[] {
    return problemIssues(problem).map(({ path = [], cause }) => {
      let [part, place]: [unknown, string] = [problem, ""];
      for (const key of [...path, ""]) {
        place = this.#places.get(part)?.(String(key)) ?? place;
        part = (part as Record<string, unknown> | undefined)?.[key];
      }
      return { place, cause };
    });
  }
}
