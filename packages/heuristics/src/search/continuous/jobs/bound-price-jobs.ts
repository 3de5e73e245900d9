import { supports } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import {
  type Job,
  job,
  type JobSource,
  searchTask,
  type SearchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { PRICE_TURNS } from "../../tuning/bound.ts";
import {
  type PricesInput,
  type PricesOutput,
  pricesTask,
  lotPricesWork,
  walkPricesWork,
} from "../bound/prices/index.ts";
import { LOT_PRICES, WALK_PRICES } from "../bound/support.ts";
import { nextPriceTurn, type PriceOutlook } from "./bound-price-turns.ts";

export const boundByPrices: SearchTask<PricesInput, PricesOutput> = searchTask(
  "bound by prices",
  pricesTask.perform,
);

/** Searches for prices in turns that grow, each from the best prices so far. With many threads, several run side by side. */
export function priceTurns(run: Run, hasMarket: boolean): JobSource {
  const { plant, threads } = run;
  const { share, boldness, laneBoldness, threadsPerLane, fruitless } = PRICE_TURNS;
  const mayBeThorough = supports(WALK_PRICES, plant) && plant.doubt === undefined;
  let lastGain = Infinity;
  const outlook: PriceOutlook = {
    turns: 0,
    // A gain that was small beside the gap of an early plan may be worth following up later.
    get hasSettled(): boolean {
      const distance = run.best ? run.best.objective - run.bound : Math.abs(run.bound);
      return lastGain <= fruitless * distance && lastGain < Infinity;
    },
    isThorough: false,
    quickRoundWork: lotPricesWork(plant),
    roundWork: (levels) => (mayBeThorough ? walkPricesWork(plant, levels) : Infinity),
  };
  const best: { quick?: PricesOutput; thorough?: PricesOutput } = {};
  const lanes = laneBoldness.slice(0, 1 + Math.floor(threads / threadsPerLane));
  /** The turn under way: its lanes that have not started, and how many have not ended. */
  let current: { waiting: Job[]; running: number } | undefined;

  /** A market's bound is mostly far better, but it leaves out rules that the thorough prices see. */
  function isOutdone(): boolean {
    const own = Math.max(best.quick?.bound ?? -Infinity, best.thorough?.bound ?? -Infinity);
    const objective = run.best?.objective ?? Infinity;
    return hasMarket && outlook.turns > 1 && objective - own > PRICE_TURNS.outdone * (objective - run.bound);
  }

  function beginTurn(allowance: number): typeof current {
    const turn = nextPriceTurn(outlook, allowance);
    if (!turn) return undefined;
    const kind = turn.levels ? "thorough" : "quick";
    const before = best[kind];
    const input = {
      ...turn,
      prices: before?.prices,
      counted: run.options.workLimit !== undefined,
      distance: run.best && run.best.objective - run.bound,
    };
    const digest = (output?: PricesOutput): void => {
      if (output && output.bound > (best[kind]?.bound ?? -Infinity)) best[kind] = output;
      if (--current!.running > 0) return;
      lastGain = before ? best[kind]!.bound - before.bound : Infinity;
      outlook.turns++;
      outlook.isThorough ||= kind === "thorough";
      current = undefined;
    };
    const usual = before && outlook.turns > 1 ? boldness.again : boldness.fresh;
    const waiting = (outlook.turns > 0 ? lanes : [1]).map((factor) =>
      job<PricesInput, PricesOutput>({
        task: boundByPrices,
        input: { ...input, boldness: factor * usual },
        work: turn.work,
        digest,
        abandon: () => digest(),
      }),
    );
    return { waiting, running: waiting.length };
  }

  return {
    get share(): number {
      return outlook.isThorough ? share.thorough : share.quick;
    },
    next({ allowance, workDone }: Situation): Job | undefined {
      // A first plan goes first.
      if (workDone > 0 && supports(LOT_PRICES, plant) && !isOutdone()) current ??= beginTurn(allowance);
      return current?.waiting.shift();
    },
  };
}
