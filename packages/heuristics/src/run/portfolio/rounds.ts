import type { Job, JobSource, Situation } from "./job.ts";

/**
 * A job that would begin later into its round than this share of its own length is left out, or all would wait for it.
 * Handing out a round takes some time itself, so it may always be this much work late.
 */
const LATEST_START = { share: 0.25, work: 0.2 };

/** Yields the jobs of one round after another, and is told the situation once all of a round's have ended. */
export type Rounds = Generator<Job[], void, Situation>;

/** Work in rounds on up to `width` workers. `begin` is asked for more whenever the last rounds are over, and may yield none. */
export function inRounds(share: number, width: number, begin: (situation: Situation) => Rounds): JobSource {
  let rounds: Rounds | undefined;
  let waiting: Job[] = [];
  let running = 0;
  let allowanceAtStart = 0;

  function goOn(situation: Situation): void {
    waiting = rounds?.next(situation).value ?? [];
    if (waiting.length === 0) waiting = (rounds = begin(situation)).next(situation).value ?? [];
    if (waiting.length === 0) rounds = undefined;
    allowanceAtStart = situation.allowance;
  }

  return {
    share,
    // The workers that have ended a round wait for the others, or they would be gone when the next begins.
    get reserved(): number {
      return rounds ? width - running : 0;
    },
    next(situation: Situation): Job | undefined {
      const delay = allowanceAtStart - situation.allowance;
      // Without any limit the delay is not a number.
      waiting = waiting.filter(
        ({ work }) => !(delay > Math.max(LATEST_START.work, LATEST_START.share * work)),
      );
      if (running === 0 && waiting.length === 0) goOn(situation);
      const job = waiting.shift();
      if (!job) return undefined;
      running++;
      return {
        ...job,
        digest(output) {
          running--;
          job.digest?.(output);
        },
        abandon() {
          running--;
          job.abandon?.();
        },
      };
    },
  };
}
