import type { SolveRequest, SolverResult } from "./backend.ts";

const TICK_MS = 50;
/** Counted in ticks, so that a thread which was itself held up does not blame the solver. */
const TICKS_TO_OBEY_A_STOP = 8;
const SECONDS_OF_GRACE = 5;

/**
 * Waits for an answer, but not for ever: rejects when the solver runs far past its time limit or ignores a
 * stop. One that never promised to stop is simply left, as "interrupted". After either, `giveUp` is called.
 */
export async function awaitAnswer(
  answer: Promise<SolverResult>,
  { timeLimit = Infinity, shouldStop }: SolveRequest,
  canInterrupt: boolean,
  giveUp: () => void,
): Promise<SolverResult> {
  if (timeLimit === Infinity && !shouldStop) return answer;
  const began = performance.now();
  let timer: ReturnType<typeof setInterval> | undefined;
  const watch = new Promise<SolverResult>((resolve, reject) => {
    let ticksSinceStop = 0;
    timer = setInterval(() => {
      const seconds = (performance.now() - began) / 1000;
      if (ticksSinceStop > 0 || shouldStop?.()) ticksSinceStop++;
      const isIgnoringStop = ticksSinceStop > TICKS_TO_OBEY_A_STOP;
      if (seconds > 1.5 * timeLimit + SECONDS_OF_GRACE || (isIgnoringStop && seconds > timeLimit))
        reject(
          new Error(
            `it had not answered after ${seconds.toFixed(1)} s, with a limit of ${timeLimit.toFixed(1)} s`,
          ),
        );
      else if (isIgnoringStop && canInterrupt) reject(new Error("it did not stop when asked to"));
      else if (isIgnoringStop) resolve({ reason: "interrupted" });
      else return;
      giveUp();
    }, TICK_MS);
  });
  try {
    return await Promise.race([watch, answer]);
  } finally {
    clearInterval(timer);
  }
}
