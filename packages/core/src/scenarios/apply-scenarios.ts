import { frozenCount } from "../check/commitment-rules.ts";
import { checkOpening } from "../check/opening.ts";
import { InputError, type InputIssue } from "../errors.ts";
import { problemIssues } from "../problem/parse-problem.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import { periodIds, type Problem } from "../problem/problem.ts";
import { issueAt, type Path } from "../validation/schema-issues.ts";
import { changeQuantity } from "./change-quantity.ts";
import { describeChange } from "./describe-change.ts";
import { Draft } from "./draft.ts";
import { addOrder, dropOrder } from "./orders.ts";
import type { Action, Change, Scenario } from "./scenario.ts";
import { scenarioIssues } from "./scenario-schema.ts";
import { Misfit, PERIOD_FIELDS, Selection } from "./selection.ts";
import { addShift, close } from "./working-time.ts";

const MOST_FAULTS_SHOWN = 3;

/** A scenario as a problem of its own. */
export interface Variant {
  name: string;
  /** In words. */
  changes: string[];
  /** It shares what is unchanged with the base problem. */
  problem: Problem;
  /** What to know about how the changes were made. */
  notes: string[];
}

function unfreeze(selection: Selection, { problem }: Draft): void {
  selection.allowOnly([]);
  if (!problem.frozen) throw new Misfit("change", "matches nothing: no period is frozen");
  delete problem.frozen;
}

const ACTS: Record<Action, (selection: Selection, draft: Draft) => void> = {
  close,
  addShift,
  addOrder,
  dropOrder,
  unfreeze,
};

/** Weekly shifts and closures go first, because other changes turn a machine's shifts into numbers. */
function turnOf(change: Change, { calendar }: Problem): number {
  if (change.change === "addShift" && PERIOD_FIELDS.every((field) => change[field] === undefined)) return 0;
  return change.change === "close" && calendar ? 1 : 2;
}

/** Changeovers are most of a large problem, and those that it shares with the base have been checked. */
function faultsOf(problem: Problem, base: Problem): InputIssue[] {
  const machines = problem.machines.map((machine, m) => {
    const { changeovers, defaultChangeover, ...rest } = machine;
    const isShared =
      changeovers === base.machines[m].changeovers &&
      defaultChangeover === base.machines[m].defaultChangeover;
    return isShared ? rest : machine;
  });
  return problemIssues({ ...problem, machines }).length > 0 ? problemIssues(problem) : [];
}

function surprisesIn(problem: Problem, base: Problem): string[] {
  const free = problem.machines.filter(
    ({ overtime }, m) => overtime && overtime.cost === undefined && !base.machines[m].overtime,
  );
  const notes = free.map(({ id }) => `the overtime of ${id} is free, since no overtime cost is set`);
  const plain = problem.frozen && plainProblem(problem);
  if (plain && checkOpening(plain, plain.frozen!, frozenCount(plain)).faults.length > 0)
    notes.push(
      `the frozen lots do not fit this scenario; start its changes from ${periodIds(plain)[frozenCount(plain)]}, or add the change "unfreeze"`,
    );
  return notes;
}

function variantOf(
  base: Problem,
  { name, changes }: Scenario,
  fail: (path: Path, cause: string) => void,
): Variant {
  const draft = new Draft(base);
  let fits = true;
  for (const [c, change] of [...changes.entries()].sort(
    ([, a], [, b]) => turnOf(a, base) - turnOf(b, base),
  )) {
    try {
      (ACTS[change.change as Action] ?? changeQuantity)(new Selection(draft.problem, change), draft);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      fail(["changes", c, error.field], error.message);
      fits = false;
    }
  }
  const problem = { ...draft.problem, name: base.name ? `${base.name}: ${name}` : name };
  const faults = fits ? faultsOf(problem, base) : [];
  for (const { place, cause } of faults.slice(0, MOST_FAULTS_SHOWN))
    fail(
      ["name"],
      `its changes leave a problem that is not valid: ${[place, cause].filter(Boolean).join(": ")}`,
    );
  const notes = fits && faults.length === 0 ? [...draft.notes, ...surprisesIn(problem, base)] : [];
  return { name, changes: changes.map(describeChange), problem, notes };
}

/** Each scenario's problem. Throws an `InputError`, with paths into `{ scenarios }`, for all that do not fit the valid `base`. */
export function applyScenarios(base: Problem, scenarios: readonly Scenario[]): Variant[] {
  const document = { scenarios };
  const issues = scenarioIssues(document);
  const variants = (issues.length > 0 ? [] : scenarios).map((scenario, s) =>
    variantOf(base, scenario, (path, cause) =>
      issues.push(issueAt(document, ["scenarios", s, ...path], cause)),
    ),
  );
  if (issues.length > 0) throw new InputError(issues);
  return variants;
}
