import {
  type Encoding,
  type Formulation,
  formulationFor,
  type Model,
  type Plant,
  range,
  type Schedule,
  type Solution,
  type SolveRequest,
  type TagTable,
} from "@lotsmith/core";
import { scoreSchedule, settleSchedule, type TaskContext } from "@lotsmith/heuristics";

/** A solution of the whole model, with the checker's objective for its plan. */
export interface Candidate {
  values: Float64Array;
  objective: number;
}

/** How a subproblem is solved. */
export const CLOSELY: SolveRequest = { gap: 1e-4, emphasis: "solutions" };
/** How a start for one is found. */
export const ROUGHLY: SolveRequest = { gap: 1e-2, nodeLimit: 50, emphasis: "solutions" };

const encodings = new WeakMap<Plant, Map<string, Encoding>>();

function encodingOf(plant: Plant, formulation: Formulation): Encoding {
  const built = encodings.get(plant) ?? new Map<string, Encoding>();
  if (!built.has(formulation.name)) built.set(formulation.name, formulation.build(plant));
  encodings.set(plant, built);
  return built.get(formulation.name)!;
}

/** Holds each column at `fixed`, unless that is NaN. */
export function withColumnsFixed(model: Model, fixed: Float64Array): Model {
  const hold = (bound: number, column: number): number =>
    Number.isNaN(fixed[column]) ? bound : fixed[column];
  const { lower, upper } = model.columns;
  const integer = model.columns.integer.map((flag, column) => (Number.isNaN(fixed[column]) ? flag : 0));
  return { ...model, columns: { ...model.columns, lower: lower.map(hold), upper: upper.map(hold), integer } };
}

export function betterOf(first: Candidate | undefined, second: Candidate | undefined): Candidate | undefined {
  return !first || (second && second.objective < first.objective) ? second : first;
}

/** One formulation of the plant on a worker, and the smaller models that fixing or relaxing its columns leaves. */
export class Submodels {
  readonly context: TaskContext;
  readonly formulation: Formulation;
  readonly encoding: Encoding;
  readonly tags: TagTable;
  /** The integer columns. */
  readonly decisions: number[];

  constructor(context: TaskContext, formulation: string) {
    this.context = context;
    this.formulation = formulationFor(context.plant, formulation, context.formulations);
    this.encoding = encodingOf(context.plant, this.formulation);
    const { integer, tags } = this.encoding.model.columns;
    this.tags = tags!;
    this.decisions = range(integer.length).filter((column) => integer[column]);
  }

  kindOf(column: number): string {
    return this.tags.kinds[this.tags.kind[column]];
  }

  /** Fixings, as `restrict` takes them: `values` on these columns and NaN on the rest. */
  fixing(columns: number[], values: ArrayLike<number>): Float64Array {
    const fixed = new Float64Array(this.encoding.model.columns.cost.length).fill(NaN);
    for (const column of columns) fixed[column] = values[column];
    return fixed;
  }

  /** The model with these fixings. Of the other columns, only `whole` stay integer. */
  restrict(fixed: Float64Array, whole: number[] = this.decisions): Model {
    const { model } = this.encoding;
    const integer = new Uint8Array(fixed.length);
    for (const column of whole) integer[column] = 1;
    return withColumnsFixed({ ...model, columns: { ...model.columns, integer } }, fixed);
  }

  /** Solves with no column relaxed, so that every solution is a plan, and offers each as it comes. */
  async solveWhole(
    fixed: Float64Array,
    request: SolveRequest,
  ): Promise<{ solution: Solution; found?: Candidate }> {
    const { context, encoding } = this;
    const model = this.restrict(fixed);
    const solution = await context.solve(model, {
      ...request,
      onProgress({ values }) {
        const scored = values && scoreSchedule(context.plant, encoding.decode(values));
        if (scored) context.offer(scored.schedule);
      },
    });
    const { values } = solution;
    if (!values) return { solution };
    const scored = model.columns.integer.includes(1)
      ? await settleSchedule(context, encoding, values)
      : scoreSchedule(context.plant, encoding.decode(values));
    if (scored) context.offer(scored.schedule);
    return { solution, found: scored && { values, objective: scored.objective } };
  }

  /** A schedule's setups and deliveries with the best quantities for them, if the model can hold them. */
  async adopt(schedule: Schedule | undefined): Promise<Candidate | undefined> {
    const start = schedule && this.encoding.encode?.(schedule);
    if (!start) return undefined;
    const { lower, upper } = this.encoding.model.columns;
    const within = start.map((value, column) =>
      Math.min(Math.max(Math.round(value), lower[column]), upper[column]),
    );
    return (await this.solveWhole(this.fixing(this.decisions, within), {})).found;
  }
}
