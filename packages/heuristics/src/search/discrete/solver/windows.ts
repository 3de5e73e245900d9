import { countdown } from "../../shared/countdown.ts";
import {
  buildDiscreteModel,
  clamp,
  type DiscreteEncoding,
  NO_LOT,
  OPEN_PERIOD,
  type Plant,
  type Schedule,
  sum,
} from "@lotsmith/core";
import { WINDOW_MIPS } from "../../tuning/discrete.ts";
import { cutRoot, withCuts } from "./cut-root.ts";
import { solveEncoding } from "../../shared/solve-encoding.ts";
import {
  job,
  type Job,
  type JobResult,
  type JobSource,
  searchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { drawWindow, relatedMachines, type Window } from "../shared/window.ts";
import { rootWork } from "./solver-work.ts";
import { withChangeCosts } from "../../shared/change-costs.ts";

interface WindowRequest extends Window {
  start: Schedule;
  arcs: number;
  seed: number;
  /** `Infinity` under a work limit. */
  seconds: number;
}

function fixedOutside(plant: Plant, { lots }: Schedule, { machines, first, length }: Window): Int32Array[] {
  const fixed = plant.machines.map(() => new Int32Array(plant.periods).fill(NO_LOT));
  for (const { machine, period, product } of lots)
    fixed[machine][period] = plant.machines[machine].routeOf[product];
  for (const machine of machines) fixed[machine].fill(OPEN_PERIOD, first, first + length);
  return fixed;
}

/** Orders that cannot be delivered in the window or soon after stay as they are, to keep the solve short. */
function fixFarDeliveries(
  plant: Plant,
  { model, balance }: DiscreteEncoding,
  start: Schedule,
  window: Window,
): void {
  const values = new Float64Array(model.columns.cost.length);
  balance.encodeDeliveries(start, values);
  plant.orders.forEach(({ first, last }, order) => {
    if (last >= window.first && first < window.first + 1.25 * window.length) return;
    for (const column of balance.deliver[order])
      model.columns.lower[column] = model.columns.upper[column] = values[column];
  });
}

export const windowMip = searchTask<WindowRequest, JobResult & { solved: boolean }>(
  "MIP on a window of periods",
  async (request, context) => {
    const { start, arcs, seed, seconds } = request;
    const encoding = buildDiscreteModel(context.plant, fixedOutside(context.plant, start, request));
    withChangeCosts(context.plant, encoding);
    fixFarDeliveries(context.plant, encoding, start, request);
    const { cuts } = await cutRoot(context, encoding, {
      mostRounds: WINDOW_MIPS.cutRounds,
      secondsLeft: countdown(seconds / 3),
    });
    const { solution, best } = await solveEncoding(context, withCuts(context, encoding, cuts), {
      start,
      seed,
      emphasis: "solutions",
      timeLimit: (2 * seconds) / 3,
      nodeLimit: WINDOW_MIPS.nodes,
    });
    const solved = solution.reason === "optimal";
    return { found: best, solved, work: (solved ? 1 : 4) * rootWork(arcs) };
  },
);

/** Solves a few machines over a window exactly. Windows grow while they are solved. */
export function windowMips(share: number): JobSource {
  let wantedArcs = WINDOW_MIPS.arcs.first;
  return {
    share,
    next({ run, random, allowance, workDone }: Situation): Job | undefined {
      const { plant, best, options } = run;
      if (!best || workDone < WINDOW_MIPS.annealingHeadStart) return undefined;
      const machines = relatedMachines(plant, random);
      const arcsPerPeriod = sum(machines.map((machine) => (plant.machines[machine].routes.length + 1) ** 2));
      const window = drawWindow(plant, machines, wantedArcs / arcsPerPeriod, random);
      const arcs = window.length * arcsPerPeriod;
      if (rootWork(arcs) > allowance || arcs > WINDOW_MIPS.arcs.most * 2) return undefined;
      const seconds = options.workLimit === undefined ? WINDOW_MIPS.seconds : Infinity;
      return job({
        task: windowMip,
        input: { ...window, arcs, seconds, start: best.schedule, seed: random.seed() },
        work: rootWork(arcs),
        digest: ({ solved }) =>
          (wantedArcs = clamp(
            wantedArcs * (solved ? 1.25 : 0.7),
            WINDOW_MIPS.arcs.least,
            WINDOW_MIPS.arcs.most,
          )),
      });
    },
  };
}
