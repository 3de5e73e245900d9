import { formatMoney, range } from "@lotsmith/core";
import type { Method, Run } from "@lotsmith/heuristics";
import { formulationOf, portfolioOf } from "./options.ts";
import { relaxAndFixTask } from "./task.ts";

/** Runs the strategies side by side. Where they outnumber the threads, they take turns and share the time. */
async function solve(run: Run): Promise<void> {
  const { plant, options, threads, seed } = run;
  const formulation = formulationOf(plant, options, run.formulations);
  const waiting = [...portfolioOf(plant, options, threads)];
  const isPortfolio = waiting.length > 1;
  const start = run.best?.schedule ?? run.start;
  const work = async (): Promise<void> => {
    while (waiting.length > 0 && !run.shouldStop()) {
      const timeShare = 1 / Math.ceil(waiting.length / threads);
      const [name, partition] = waiting.shift()!;
      const input = { formulation, partition, timeShare, seed, start };
      const found = await run.execute(relaxAndFixTask, input, { label: `relax-and-fix ${name}` });
      if (isPortfolio)
        run.note(`${name}: ${found ? `objective ${formatMoney(plant, found.objective)}` : "no plan"}`);
    }
  };
  await Promise.all(range(threads).map(work));
}

/** Decides the integer columns part by part, with earlier parts fixed and later ones relaxed. */
export const relaxAndFix: Method = {
  name: "relax-and-fix",
  options: ["formulation", "strategy", "parts", "tieBreak", "window", "overlap"],
  tasks: [relaxAndFixTask],
  validate(plant, options, known) {
    formulationOf(plant, options, known);
    portfolioOf(plant, options, 1);
  },
  solve,
};
