import { InputError, messageOf, type PlanStatus } from "@lotsmith/core";
import { readProblem } from "@lotsmith/formats";
import { solve, type SolveOptions } from "@lotsmith/api";

/** One problem, method, backend and seed. */
export interface Trial {
  problem: string;
  path: string;
  method: string;
  reference: number | undefined;
  options: SolveOptions & { backend: string; seed: number };
}

export interface Result {
  problem: string;
  method: string;
  backend: string;
  seed: number;
  /** `refused`: bad input, or a feature that the method cannot model. `failed`: any other error. */
  status: PlanStatus | "refused" | "failed";
  objective?: number;
  bound?: number;
  reference?: number;
  /** How far the objective is above the reference, as a share of it. */
  excess?: number;
  seconds?: number;
  note: string;
}

function excessOver(reference: number | undefined, objective: number | null): number | undefined {
  return reference && objective !== null ? (objective - reference) / Math.abs(reference) : undefined;
}

/** Never rejects: whatever goes wrong becomes the result. */
export async function runTrial({ problem, path, method, reference, options }: Trial): Promise<Result> {
  const known = { problem, method, backend: options.backend, seed: options.seed, reference };
  try {
    const { status, objective, bound, run, notes = [] } = await solve(await readProblem(path), options);
    return {
      ...known,
      backend: run.backend,
      status,
      objective: objective ?? undefined,
      bound: bound ?? undefined,
      excess: excessOver(reference, objective),
      seconds: run.seconds,
      note: notes.join("; "),
    };
  } catch (error) {
    const status = error instanceof InputError ? "refused" : "failed";
    return { ...known, status, note: messageOf(error).split("\n")[0] };
  }
}
