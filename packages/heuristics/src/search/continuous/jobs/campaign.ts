import { CAMPAIGNS } from "../../tuning/continuous.ts";

/** How far the run has got: the work done by all, and what one job could still do. */
export interface Moment {
  workDone: number;
  allowance: number;
}

/** What a job that begins now should do. Its heat runs from 0, the stage's hottest, to 1. */
export type Stage = { kind: "drafting" | "annealing"; from: number; to: number } | { kind: "sizing" };

/** The work of the next campaign. Each is longer than the last, and the one that could not be followed takes all. */
export function nextLength(last: number | undefined, choices: number, workLeft: number): number {
  const wanted = last === undefined ? CAMPAIGNS.firstWorkPerChoice * choices : CAMPAIGNS.growth * last;
  return workLeft < (1 + CAMPAIGNS.growth) * wanted ? workLeft : wanted;
}

/** One cooling of a large plant, in many short jobs on parts of it: drafting, then annealing, then sizing. */
export class Campaign {
  readonly length: number;
  readonly #began: Moment;
  readonly #draftingShare: number;
  readonly #coolingShare: number;
  #progress = 0;

  /** `sizingWork` is what sizing every part once takes. */
  constructor(length: number, began: Moment, draftingShare: number, sizingWork: number) {
    this.length = length;
    this.#began = began;
    this.#coolingShare = 1 - Math.min(0.5, Math.max(CAMPAIGNS.sizingShare, sizingWork / length));
    this.#draftingShare = draftingShare * this.#coolingShare;
  }

  get isDrafting(): boolean {
    return this.#progress < this.#draftingShare;
  }

  get isOver(): boolean {
    return this.#progress >= 1;
  }

  /** For a job that takes the campaign `step` further. The clock can hurry it on, so that it ends before the run does. */
  stageAt({ workDone, allowance }: Moment, step: number): Stage {
    const byClock = 1 - allowance / this.#began.allowance || 0;
    const now = (this.#progress = Math.max(
      this.#progress,
      (workDone - this.#began.workDone) / this.length,
      byClock,
    ));
    if (now >= this.#coolingShare) return { kind: "sizing" };
    const { isDrafting } = this;
    const [start, end] = isDrafting ? [0, this.#draftingShare] : [this.#draftingShare, this.#coolingShare];
    const within = (progress: number): number => Math.min(1, (progress - start) / (end - start));
    return { kind: isDrafting ? "drafting" : "annealing", from: within(now), to: within(now + step) };
  }
}
