import type { Plant, Random, Schedule } from "@lotsmith/core";
import { job, type Job } from "../../../run/portfolio/job.ts";
import { CAMPAIGNS, WINDOWS } from "../../tuning/continuous.ts";
import type { DraftInput } from "../parts/cutout-tasks.ts";
import { PeriodRota } from "../parts/period-rota.ts";
import { SharedDraft } from "../parts/shared-draft.ts";
import { windowDrafting } from "../parts/window-task.ts";
import type { DraftPrices } from "./draft-prices.ts";

/** The drafting of one campaign, in windows of time. */
export class WindowDrafts {
  readonly #plant: Plant;
  readonly #draft: SharedDraft;
  readonly #rota: PeriodRota;
  readonly #prices: DraftPrices;

  constructor(plant: Plant, start: Schedule, prices: DraftPrices) {
    [this.#plant, this.#prices] = [plant, prices];
    this.#draft = new SharedDraft(plant, start);
    this.#rota = new PeriodRota(plant.periods);
  }

  /** Undefined while a window is out. */
  result(): Schedule | undefined {
    return this.#rota.isIdle ? this.#draft.schedule() : undefined;
  }

  /** On about `share` of the periods. Undefined if too few are free. */
  next(share: number, input: Omit<DraftInput, "timePrices" | "rent">, random: Random): Job | undefined {
    const { periods } = this.#plant;
    const spread = share < 1 ? CAMPAIGNS.partSpread : 0;
    const length = Math.round(share * periods * random.between(1 - spread, 1 + spread));
    const taken = this.#rota.take(length, Math.min(periods, WINDOWS.leastPeriods), random);
    if (!taken) return undefined;
    const { first, end } = taken;
    const [prices, window] = [this.#prices, this.#draft.cut(first, end)];
    return job({
      task: windowDrafting,
      input: {
        ...input,
        window,
        timePrices: prices.time.map((row) => row.slice(first, end)),
        rent: prices.rent.slice(first, end),
      },
      work: input.effort.work,
      digest: ({ lots, timePrices }) => {
        this.#rota.release(taken);
        this.#draft.paste(window, lots);
        timePrices.forEach((row, machine) => prices.time[machine].set(row, first));
        prices.adjustRent(this.#draft.stored, (end - first) / periods);
      },
      abandon: () => this.#rota.release(taken),
    });
  }
}
