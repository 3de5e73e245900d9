import type { Model, Session, Solution } from "@lotsmith/core";
import type { TaskContext } from "../../../../run/task.ts";
import { type Cut, relaxed, rowsOfCuts } from "../../../shared/cut-loop.ts";
import type { Side } from "./gains.ts";

/** Holds a column at or under a value, or at or over it. */
export type Limit = [column: number, side: Side, value: number];

/** The plans that keep some limits. None of them costs less than `bound`. */
export interface TreeNode {
  bound: number;
  /** Later ones on the same side of a column are tighter. */
  limits: Limit[];
}

/** Solves a model's relaxation under one node's limits after another, each from the basis of the last. */
export class NodeSolver {
  solves = 0;
  readonly #columns: Model["columns"];
  readonly #session: Session;
  readonly #secondsLeft: () => number;
  #limited: number[] = [];

  constructor(context: TaskContext, model: Model, secondsLeft: () => number) {
    this.#columns = model.columns;
    this.#session = context.open(relaxed(model));
    this.#secondsLeft = secondsLeft;
  }

  add(cuts: Cut[]): void {
    this.#session.addRows(rowsOfCuts(cuts));
  }

  /** Undefined if the solver gave no answer. The objective is `Infinity` where there is no solution. */
  async solve(limits: Limit[]): Promise<Solution | undefined> {
    const { lower, upper } = this.#columns;
    const limited = limits.map(([column]) => column);
    const ranges = new Map(
      [...this.#limited, ...limited].map((column) => [column, [lower[column], upper[column]]]),
    );
    for (const [column, side, value] of limits) ranges.get(column)![1 - side] = value;
    const ends = (end: number): number[] => Array.from(ranges.values(), (range) => range[end]);
    this.#session.setColumnBounds([...ranges.keys()], ends(0), ends(1));
    this.#limited = limited;
    this.solves++;
    const solution = await this.#session.solve({ presolve: false, timeLimit: this.#secondsLeft() });
    return solution.reason === "optimal" || solution.reason === "infeasible" ? solution : undefined;
  }
}
