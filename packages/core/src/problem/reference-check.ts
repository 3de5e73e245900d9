import { periodIndexOfDate } from "../calendar/periods.ts";
import { parseDate } from "../calendar/wall-time.ts";
import type { InputIssue } from "../errors.ts";
import { quoted, unknownName } from "../validation/near-name.ts";
import { issueAt, type Path } from "../validation/schema-issues.ts";
import { notADate } from "./calendar-issues.ts";
import { type PerPeriod, periodIds, type Problem } from "./problem.ts";

/** Past this many issues, suggestions cost more than they help. */
const MOST_SUGGESTIONS = 200;

type Kind = "period" | "product" | "machine" | "order";

/** The names of a well-shaped problem, and the tests that its fields are put to. Collects what fails. */
export class ReferenceCheck {
  readonly issues: InputIssue[] = [];
  readonly problem: Problem;
  readonly discrete: boolean;
  readonly known: Record<Kind, Map<string, number>>;
  /** By machine, the products that it has routes for. */
  readonly made: Set<string>[];

  constructor(problem: Problem) {
    this.problem = problem;
    this.discrete = problem.timeModel === "discrete";
    const idsOf = (list: { id: string }[]): string[] => list.map(({ id }) => id);
    this.known = {
      period: this.unique(periodIds(problem), (k) => ["periods", k]),
      product: this.unique(idsOf(problem.products), (k) => ["products", k, "id"]),
      machine: this.unique(idsOf(problem.machines), (k) => ["machines", k, "id"]),
      order: this.unique(idsOf(problem.orders ?? []), (k) => ["orders", k, "id"]),
    };
    this.made = problem.machines.map((machine) => new Set(machine.products.map((route) => route.product)));
  }

  fail(path: Path, cause: string): void {
    this.issues.push(issueAt(this.problem, path, cause));
  }

  unique(ids: string[], pathOf: (index: number) => Path): Map<string, number> {
    const indexOf = new Map<string, number>();
    ids.forEach((id, k) =>
      indexOf.has(id) ? this.fail(pathOf(k), `${quoted(id)} is listed twice`) : indexOf.set(id, k),
    );
    return indexOf;
  }

  find(kind: Kind, id: string, path: Path): number | undefined {
    const index = this.known[kind].get(id);
    const candidates = this.issues.length < MOST_SUGGESTIONS ? this.known[kind].keys() : [];
    if (index === undefined) this.fail(path, unknownName(kind, id, candidates));
    return index;
  }

  /** With a calendar, the index may lie outside the horizon. */
  period(text: string, path: Path): number | undefined {
    const { calendar } = this.problem;
    if (!calendar && (this.known.period.has(text) || !parseDate(text)))
      return this.find("period", text, path);
    const index = calendar && periodIndexOfDate(calendar, text);
    const needsCalendar = `unknown period ${quoted(text)}; a date stands for its period only with a calendar, such as calendar: { start: ${text.slice(0, 10)}, period: week }`;
    if (index === undefined) this.fail(path, calendar ? notADate(text) : needsCalendar);
    return index;
  }

  periodFromStart(text: string, path: Path): number | undefined {
    const index = this.period(text, path);
    if (index === undefined || index >= 0) return index;
    this.fail(path, `${quoted(text)} is before the calendar starts on ${this.problem.calendar!.start}`);
    return undefined;
  }

  perPeriod(value: PerPeriod | undefined, path: Path): void {
    const { periods } = this.problem;
    const count = typeof periods === "number" ? periods : periods.length;
    if (!Array.isArray(value) || value.length === count) return;
    this.fail(path, `has ${value.length} values for ${count} periods; give one for each, or a single number`);
  }

  discreteOnly(value: unknown, path: Path): void {
    if (value !== undefined && !this.discrete) this.fail(path, "applies only with timeModel: discrete");
  }

  /** Fails each of the fields that is in use. */
  continuousOnly<Entry>(entry: Entry, fields: (keyof Entry & string)[], path: Path): void {
    for (const field of this.discrete ? fields : [])
      if (entry[field] !== undefined) this.fail([...path, field], "applies only in continuous time");
  }

  whole(amount: PerPeriod | undefined, path: Path): void {
    const fraction = this.problem.wholeUnits
      ? [amount ?? 0].flat().find((units) => !Number.isInteger(units))
      : undefined;
    if (fraction !== undefined) this.fail(path, `must be a whole number with whole units, not ${fraction}`);
  }

  madeOn(m: number, product: string, path: Path): void {
    if (this.find("product", product, path) === undefined || this.made[m].has(product)) return;
    this.fail(path, `machine ${quoted(this.problem.machines[m].id)} does not make ${quoted(product)}`);
  }
}
