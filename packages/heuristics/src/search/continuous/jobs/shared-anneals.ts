import type { Plant } from "@lotsmith/core";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { ANNEALS, SHARED_ANNEALS } from "../../tuning/continuous.ts";
import type { Candidate } from "../annealing/annealing-context.ts";
import { choicesIn } from "../annealing/region.ts";
import { annealingStage } from "../annealing/whole-anneal.ts";
import { heatBetween } from "../../shared/cooling-curve.ts";
import type { Population } from "./population.ts";

/** One anneal under way. */
interface Round {
  /** Of one job. */
  work: number;
  stage: number;
  /** The plans that this stage goes on from, best first, and those that it has reached. */
  survivors: Candidate[];
  reached: Candidate[];
  begun: number;
  running: number;
}

/**
 * With many workers, anneals that share their fortunes (population annealing): all cool side by side, and after each
 * stage only the best plans go on. More workers then make one anneal better, where restarts would only be luckier.
 */
export class SharedAnneals implements JobSource {
  readonly share = SHARED_ANNEALS.share;
  readonly #population: Population;
  readonly #ample: number;
  readonly #width: number;
  #length: number;
  #round: Round | undefined;

  constructor(plant: Plant, population: Population, threads: number) {
    this.#population = population;
    this.#width = Math.ceil(SHARED_ANNEALS.shareOfWorkers * threads);
    this.#length = ANNEALS.workPerChoice.decent * choicesIn(plant);
    this.#ample = ANNEALS.workPerChoice.ample * choicesIn(plant);
  }

  /** The workers that have ended a stage wait for the others, or they would be gone when the next begins. */
  get reserved(): number {
    return this.#round ? this.#width - this.#round.running : 0;
  }

  next({ run, random, allowance }: Situation): Job | undefined {
    const { leader, tuning } = this.#population;
    if (!leader || !this.#population.isTuned) return undefined;
    const round = (this.#round ??= this.#begin(leader, allowance));
    if (!round || round.begun === this.#width) return undefined;
    const { stages, heat } = SHARED_ANNEALS;
    const [from, to] = [round.stage / stages, (round.stage + 1) / stages];
    const input = {
      ...heatBetween({ hot: heat * tuning.melting, cold: tuning.frozen }, { from, to }),
      start: round.survivors[round.begun++ % round.survivors.length].schedule,
      isLate: from >= ANNEALS.relaxedShare,
      effort: { work: round.work, counted: run.options.workLimit !== undefined },
      tuning,
      seed: random.seed(),
    };
    round.running++;
    return job({
      task: annealingStage,
      input,
      work: round.work,
      digest: ({ reached, candidate }) => {
        round.reached.push(reached);
        if (candidate && to === 1) this.#population.add(candidate);
        this.#endJob(round, tuning.severity);
      },
      abandon: () => this.#endJob(round, tuning.severity),
    });
  }

  #begin(leader: Candidate, allowance: number): Round | undefined {
    if (
      allowance < Math.min(this.#length / 4, ANNEALS.lastStretch * SHARED_ANNEALS.stages * ANNEALS.leastWork)
    )
      return undefined;
    const length =
      allowance < ANNEALS.lastStretch * this.#length ? SHARED_ANNEALS.lastShare * allowance : this.#length;
    this.#length = Math.min(this.#ample, ANNEALS.growth * this.#length);
    return {
      work: length / SHARED_ANNEALS.stages,
      stage: 0,
      survivors: [leader],
      reached: [],
      begun: 0,
      running: 0,
    };
  }

  #endJob(round: Round, severity: number): void {
    if (--round.running > 0 || round.begun < this.#width) return;
    const ranked = round.reached.toSorted((a, b) => a.faults - b.faults || a.cost - b.cost);
    const survivors = ranked.slice(0, Math.ceil(SHARED_ANNEALS.survivors * this.#width));
    const goesOn = round.stage + 1 < SHARED_ANNEALS.stages && survivors.length > 0;
    this.#round = goesOn ? { ...round, stage: round.stage + 1, survivors, reached: [], begun: 0 } : undefined;
    if (!goesOn)
      this.#population.judgePenalties(
        severity,
        survivors.some(({ isValid }) => isValid),
      );
  }
}
