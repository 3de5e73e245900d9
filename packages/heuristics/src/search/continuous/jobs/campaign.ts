import { CAMPAIGNS } from "../../tuning/continuous.ts";

/** What a job that begins now should do. Its heat runs from 0, the stage's hottest, to 1. */
export type Stage = { kind: "drafting" | "annealing"; from: number; to: number } | { kind: "sizing" };

/** The work of the next campaign. Each is longer than the last, and the one that could not be followed takes all. */
export function nextLength(last: number | undefined, first: number, workLeft: number): number {
  const wanted = last === undefined ? first : CAMPAIGNS.growth * last;
  return workLeft < (1 + CAMPAIGNS.growth) * wanted ? workLeft : wanted;
}

/** One cooling of a large plant, in many short jobs on parts of it: drafting, then annealing, then sizing. */
export class Campaign {
  readonly length: number;
  readonly #firstAllowance: number;
  readonly #draftingShare: number;
  readonly #coolingShare: number;
  #workDone = 0;
  #progress = 0;

  /** `allowance` is what one job could still do, and `sizingWork` is kept for sizing. */
  constructor(length: number, allowance: number, draftingShare: number, sizingWork: number) {
    this.length = length;
    this.#firstAllowance = allowance;
    this.#coolingShare = 1 - Math.min(0.5, Math.max(CAMPAIGNS.sizingShare, sizingWork / length));
    this.#draftingShare = draftingShare * this.#coolingShare;
  }

  get isDrafting(): boolean {
    return this.#progress < this.#draftingShare;
  }

  get isSizing(): boolean {
    return this.#progress >= this.#coolingShare;
  }

  get isOver(): boolean {
    return this.#progress >= 1;
  }

  /** Counts one of its own jobs. What the bound does meanwhile cools nothing. */
  count(work: number): void {
    this.#workDone += work;
  }

  /** For a job that takes the campaign `step` further. The clock can hurry it on, so that it ends before the run does. */
  stageAt(allowance: number, step: number): Stage {
    const byClock = 1 - allowance / this.#firstAllowance || 0;
    const now = (this.#progress = Math.max(this.#progress, this.#workDone / this.length, byClock));
    if (this.isSizing) return { kind: "sizing" };
    const { isDrafting } = this;
    const [start, end] = isDrafting ? [0, this.#draftingShare] : [this.#draftingShare, this.#coolingShare];
    const within = (progress: number): number => Math.min(1, (progress - start) / (end - start));
    return { kind: isDrafting ? "drafting" : "annealing", from: within(now), to: within(now + step) };
  }
}
