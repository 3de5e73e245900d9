import { clsd } from "../clsd/index.ts";
import { formatMoney, type Schedule } from "@lotsmith/core";
import { relaxAndFixTask } from "../../araujo/relax-and-fix/task.ts";
import { checkWindow, windowOf } from "../../araujo/relax-and-fix/window.ts";
import type { Method, Run, Task } from "@lotsmith/heuristics";
import { chooseFormulation } from "../../shared/submodels/choose-formulation.ts";
import { Improver, reoptimizeTask } from "./improver.ts";
import { type Candidate, Submodels } from "../../shared/submodels/submodels.ts";

/** Soler gives the first phase 900 of 3,600 seconds. */
const CONSTRUCTION_SHARE = 1 / 4;
/** Under short limits that share is too little to build on, so each of its subproblems may take this long. */
const LEAST_SECONDS = 2;

export interface Phase {
  name: string;
  improve(improver: Improver): Promise<void>;
}

const adoptTask: Task<{ formulation: string; schedule: Schedule }, Candidate | undefined> = {
  name: "start",
  perform: ({ formulation, schedule }, context) => new Submodels(context, formulation).adopt(schedule),
};

async function firstSolution(run: Run, formulation: string): Promise<Candidate | undefined> {
  const schedule = run.best?.schedule ?? run.start;
  const adopted = schedule && (await run.execute(adoptTask, { formulation, schedule }));
  if (adopted) return adopted;
  if (schedule) run.note(`the ${formulation} formulation cannot hold the start, so the search began afresh`);
  const partition = windowOf(run.options);
  const input = {
    formulation,
    partition,
    timeShare: CONSTRUCTION_SHARE,
    leastSeconds: LEAST_SECONDS,
    seed: run.seed,
  };
  const built = await run.execute(relaxAndFixTask, input);
  if (built) run.note(`after relax-and-fix: objective ${formatMoney(run.plant, built.objective)}`);
  return built;
}

/** A method that takes the user's start, or builds a plan by relax-and-fix, and improves it phase by phase. */
export function improvingMethod(name: string, phases: Phase[]): Method {
  return {
    name,
    options: ["formulation", "window", "overlap"],
    tasks: [adoptTask, relaxAndFixTask, reoptimizeTask],
    validate(plant, options, known) {
      chooseFormulation(plant, { asked: options.formulation, usual: clsd.name }, known);
      checkWindow(options);
    },
    async solve(run) {
      const formulation = chooseFormulation(
        run.plant,
        { asked: run.options.formulation, usual: clsd.name },
        run.formulations,
      );
      const first = await firstSolution(run, formulation);
      if (!first) return;
      const improver = new Improver(run, formulation, first);
      for (const phase of phases) {
        if (run.shouldStop()) return;
        run.stage(phase.name);
        await phase.improve(improver);
        if (phase !== phases.at(-1))
          run.note(`after ${phase.name}: objective ${formatMoney(run.plant, improver.best.objective)}`);
      }
    },
  };
}
