import { EXACT_FORMULATIONS, type Formulation, InputError, unknownName } from "@lotsmith/core";
import { type AnyTask, auto, explainTask, type Method, mip } from "@lotsmith/heuristics";
import { PAPERS_FORMULATIONS, PAPERS_METHODS } from "@lotsmith/papers";

export const FORMULATIONS: readonly Formulation[] = [...EXACT_FORMULATIONS, ...PAPERS_FORMULATIONS];

const METHODS: readonly Method[] = [auto, mip, ...PAPERS_METHODS];

const TASKS: readonly AnyTask[] = [...METHODS.flatMap((method) => method.tasks), explainTask];

export const TASK_NAMES: ReadonlySet<string> = new Set(TASKS.map((task) => task.name));

const METHOD_NAMES: readonly string[] = METHODS.map((method) => method.name);

export function methodNamed(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new InputError(
    `${unknownName("method", name, METHOD_NAMES)} (choose from ${METHOD_NAMES.join(", ")})`,
  );
}

export function taskNamed(name: string): AnyTask {
  const task = TASKS.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`no method lists the task "${name}"`);
  return task;
}
