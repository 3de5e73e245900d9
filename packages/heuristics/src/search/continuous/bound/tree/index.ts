import { decodeFlowModel, type Encoding, openFlowModel } from "@lotsmith/core";
import type { ScoredSchedule } from "../../../../run/method.ts";
import type { Task } from "../../../../run/task.ts";
import { type Cut, writeCuts } from "../../../shared/cut-loop.ts";
import { settleSchedule } from "../../../shared/solve-encoding.ts";
import { BOUND_STAGES, TREE } from "../../../tuning/bound.ts";
import { cuttableFlowModel } from "../cut.ts";
import { separatorOf, tighten } from "../tighten.ts";
import { branch, type Child, fractionalColumns } from "./branch.ts";
import { Gains, type GainTable } from "./gains.ts";
import { NodeSolver, type TreeNode } from "./node-solver.ts";
import { addTotals } from "./totals.ts";

export type { TreeNode } from "./node-solver.ts";

/** The node that holds every plan. */
export const ROOT: TreeNode = { bound: -Infinity, limits: [] };

export interface TreeInput {
  nodes: TreeNode[];
  /** From earlier outputs for the same plant. The cuts may also be those of `boundTask`. */
  cuts: Cut[];
  gains?: GainTable;
  /** The cost of the best plan so far, or `Infinity`. */
  objective: number;
  work: number;
  /** Counts its work without the clock, so the same input gives the same output. */
  counted?: boolean;
}

export interface TreeOutput extends Required<Pick<TreeInput, "nodes" | "cuts" | "gains" | "work">> {
  /** A bound on the plans that the input's nodes held and the output's do not; `Infinity` if there are none. */
  closed: number;
  found?: ScoredSchedule;
}

/** Under this, a node may hold a plan that is worth finding. */
export function cutoffFor(objective: number): number {
  return objective < Infinity ? objective - TREE.gap * Math.abs(objective) : Infinity;
}

/**
 * Branches on some nodes of the flow model's tree, lowest bound first, and hands back those that are left. Unlike a
 * solver's own tree, this one can stop and go on, and be shared among workers. It proves nothing by itself.
 */
export const treeTask: Task<TreeInput, TreeOutput> = {
  name: "branching",
  async perform({ nodes, cuts: known, gains: table, objective, work, counted }, context) {
    const { plant } = context;
    const began = performance.now();
    const secondsLeft = (): number => (counted ? Infinity : work - (performance.now() - began) / 1000);
    const open = openFlowModel(plant);
    const cuttable = cuttableFlowModel(plant, open);
    addTotals(plant, cuttable);
    const isRoot = nodes.some((node) => node.limits.length === 0);
    if (!isRoot) writeCuts(open.builder, known);
    const options = {
      known,
      mostRounds: BOUND_STAGES.mostRounds,
      secondsLeft: () => secondsLeft() - work / 2,
    };
    const cuts = isRoot ? [...(await tighten(context, cuttable, options)).cuts] : [...known];

    const model = open.builder.build();
    const encoding: Encoding = { model, decode: (values) => decodeFlowModel(plant, open, values) };
    const separate = separatorOf(plant, cuttable);
    const solver = new NodeSolver(context, model, secondsLeft);
    const gains = new Gains(model.columns.cost.length, table);
    const workOfASolve =
      TREE.solve.work * Math.max(1, model.columns.cost.length / TREE.solve.columns) ** TREE.solve.power;
    const workDone = (): number => (counted ? solver.solves * workOfASolve : work - secondsLeft());
    let [closed, cutoff] = [Infinity, cutoffFor(objective)];
    let found: ScoredSchedule | undefined;

    /** The nodes that take this one's place; undefined if the solver gave no answer. */
    async function expand({ bound: before, limits, step }: Child): Promise<Child[] | undefined> {
      const solution = await solver.solve(limits);
      if (!solution) return undefined;
      const { values } = solution;
      const bound = Math.max(before, solution.objective);
      if (step && values) gains.note(step.column, step.side, step.distance, bound - step.from);
      if (!values || bound >= cutoff) return [{ bound, limits }];
      const columns = fractionalColumns(model, values);
      if (columns.length > 0) return branch({ bound, limits, values }, columns, { solver, gains, cutoff });
      // The model has no tokens, so whole values may still hold a loop.
      const broken = separate(values);
      solver.add(broken);
      cuts.push(...broken);
      if (broken.length > 0) return [{ bound, limits }];
      const whole = values.map((value, column) =>
        model.columns.integer[column] ? Math.round(value) : value,
      );
      const plan = await settleSchedule(context, encoding, whole);
      if (plan && plan.objective < (found?.objective ?? objective)) {
        [found, cutoff] = [plan, cutoffFor(plan.objective)];
        context.offer(plan.schedule);
      }
      closed = Math.min(closed, bound);
      return [];
    }

    // The last node goes next.
    const queue: Child[] = nodes.toSorted((a, b) => b.bound - a.bound);
    const insert = (node: Child): void =>
      void queue.splice(queue.findLastIndex((other) => other.bound >= node.bound) + 1, 0, node);
    while (queue.length > 0 && workDone() < work && !context.shouldStop()) {
      const node = queue.pop()!;
      if (node.bound >= cutoff) {
        closed = Math.min(closed, node.bound);
        continue;
      }
      const children = await expand(node);
      if (!children) {
        insert(node);
        break;
      }
      const [first, ...others] = children;
      others.forEach(insert);
      // A child is quicker to solve than a node from elsewhere, and without a plan the first need is to reach a leaf.
      const lowest = queue.at(-1)?.bound ?? Infinity;
      if (first && first.bound <= lowest + TREE.plunge * (cutoff - lowest)) queue.push(first);
      else if (first) insert(first);
    }
    const left = queue.map(({ bound, limits }) => ({ bound, limits }));
    return { nodes: left, closed, cuts, gains: gains.table, found, work: workDone() };
  },
};
