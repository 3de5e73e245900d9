import type { SolveRequest, SolverResult } from "./backend.ts";

const TICK_MS = 50;
/** Counted in ticks, so that a thread which was itself held up does not blame the solver. */
const TICKS_TO_OBEY_A_STOP = 5;
const SECONDS_OF_GRACE = 5;

/** The wait for a solver was given up. Its work may still be going on. */
export class NoAnswer extends Error {
  /** It had been asked to stop. */
  readonly wasStopped: boolean;
  /** Its time limit had passed. */
  readonly wasOverdue: boolean;

  constructor(seconds: number, timeLimit: number, wasStopped: boolean) {
    const overdue = `it had not answered after ${seconds.toFixed(1)} s, with a time limit of ${timeLimit.toFixed(1)} s`;
    super(seconds > timeLimit ? overdue : "it did not stop when asked to");
    this.wasStopped = wasStopped;
    this.wasOverdue = seconds > timeLimit;
  }
}

/** Waits for an answer, but throws `NoAnswer` when the solver runs far past its time limit or ignores a stop. */
export async function awaitAnswer(
  answer: Promise<SolverResult>,
  { timeLimit = Infinity, shouldStop }: SolveRequest,
): Promise<SolverResult> {
  if (timeLimit === Infinity && !shouldStop) return answer;
  const began = performance.now();
  let timer: ReturnType<typeof setInterval> | undefined;
  const watch = new Promise<never>((_, reject) => {
    let ticksSinceStop = 0;
    timer = setInterval(() => {
      const seconds = (performance.now() - began) / 1000;
      if (ticksSinceStop > 0 || shouldStop?.()) ticksSinceStop++;
      if (ticksSinceStop > TICKS_TO_OBEY_A_STOP || seconds > 1.5 * timeLimit + SECONDS_OF_GRACE)
        reject(new NoAnswer(seconds, timeLimit, ticksSinceStop > 0));
    }, TICK_MS);
  });
  return Promise.race([answer, watch]).finally(() => clearInterval(timer));
}
