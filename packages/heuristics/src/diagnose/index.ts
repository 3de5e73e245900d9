import { countShortages } from "@lotsmith/core";
import type { Task } from "../run/task.ts";

/** For a run that ended without a plan: what cannot be met, and what would help. */
export const explainTask: Task<{ seconds: number }, string[]> = {
  name: "explain",
  perform: (_, { plant }) => countShortages(plant),
};
