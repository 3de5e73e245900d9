import { InputError, unknownName } from "@lotsmith/core";
import { auto } from "./auto/index.ts";
import { cuttingPlanes } from "./cutting-planes/index.ts";
import { explainTask } from "./diagnose/index.ts";
import { fixAndOptimize } from "./fix-and-optimize/index.ts";
import { lotThenSequence } from "./lot-then-sequence/index.ts";
import { mip } from "./mip/index.ts";
import { neighborhoodSearch } from "./neighborhood-search/index.ts";
import { relaxAndFix } from "./relax-and-fix/index.ts";
import { threePhase } from "./three-phase/index.ts";
import type { Method } from "./run/method.ts";
import type { AnyTask } from "./run/task.ts";
import { subtourElimination, subtourPatching } from "./subtours/index.ts";

const METHODS: readonly Method[] = [
  auto,
  mip,
  relaxAndFix,
  fixAndOptimize,
  neighborhoodSearch,
  threePhase,
  subtourElimination,
  subtourPatching,
  cuttingPlanes,
  lotThenSequence,
];

const TASKS: readonly AnyTask[] = [...METHODS.flatMap((method) => method.tasks), explainTask];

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
