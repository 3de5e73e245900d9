import { formulationFor, InputError, isExact, type Schedule } from "@lotsmith/core";
import type { Method } from "../run/method.ts";
import type { Task } from "../run/task.ts";
import { solveEncoding } from "./shared/solve-encoding.ts";
import { breakTiesByMip, tieMip } from "./shared/tie-mip.ts";
import { tieWeights } from "./shared/ties.ts";
import { TIES } from "./tuning/continuous.ts";
import { anchoredEncoding, hasAnchor } from "./shared/change-costs.ts";

const mipTask: Task<{ formulation?: string; start?: Schedule; seed: number }, void> = {
  name: "mip",
  async perform({ formulation: name, start, seed }, context) {
    const formulation = formulationFor(context.plant, name, context.formulations);
    const exact = isExact(formulation, context.plant);
    context.stage(`solving the ${formulation.name} model`);
    if (hasAnchor(context.plant))
      return void (await solveEncoding(context, anchoredEncoding(context.plant), { start, seed }));
    const encoding = formulation.build(context.plant);
    const { solution, best } = await solveEncoding(context, encoding, { start, exact, seed });
    if (solution.values && !best)
      context.warn("the solver's last solution breaks the rules, and was dropped");
    if (exact) return;
    const narrower = `the ${formulation.name} formulation is narrower than the rules`;
    if (solution.reason === "infeasible")
      context.note(`this model has no solution, but ${narrower}, so a plan may still exist`);
    if (solution.reason === "optimal" && best)
      context.note(`optimal for this model, but ${narrower}, so a better plan may exist`);
  },
};

/** Hands one formulation of the whole plant to the solver. */
export const mip: Method = {
  name: "mip",
  options: ["formulation", "changeCost"],
  tasks: [mipTask, tieMip],
  validate(plant, { formulation, changeCost }, known) {
    const [asked, exact] = [formulationFor(plant, formulation, known), formulationFor(plant)];
    if (changeCost && asked !== exact)
      throw new InputError(`--change-cost needs the ${exact.name} formulation`);
  },
  solve: (run) =>
    run.execute(mipTask, {
      formulation: run.options.formulation,
      start: run.best?.schedule ?? run.start,
      seed: run.seed,
    }),
  breakTies: async (run) =>
    void (await breakTiesByMip(
      run,
      tieWeights(run.plant).areCommon ? TIES.mipWork.alone : TIES.mipWork.first,
    )),
};
