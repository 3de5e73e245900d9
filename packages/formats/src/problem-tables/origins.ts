import type { InputIssue } from "@lotsmith/core";
import type { Pace } from "../input/pace.ts";
import { pacedProblemIssues } from "../input/plain-bulk.ts";
import type { Column } from "../tables/columns.ts";
import type { TableRow } from "../tables/table-row.ts";

/** The place of one of an object's fields, or of a field within that. */
type Locate = (key: string, innerKey: string) => string;

const MOST_LOCATED = 1000;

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

  async issuesIn(problem: object, pace: Pace): Promise<Required<Pick<InputIssue, "place" | "cause">>[]> {
    return (await pacedProblemIssues(problem, pace)).slice(0, MOST_LOCATED).map(({ path = [], cause }) => {
      let [part, place]: [unknown, string] = [problem, ""];
      for (const [k, key] of [...path, ""].entries()) {
        place = this.#places.get(part)?.(String(key), String(path[k + 1] ?? "")) ?? place;
        part = (part as Record<string, unknown> | undefined)?.[key];
      }
      return { place, cause };
    });
  }
}
