// Silence is counted in the listener's own beats, so that a process which was suspended does not blame the others.
// No time of day passes between machines: only durations do, and Redis's clock decides what has expired.

export const BEAT_MILLISECONDS = 500;
/** After this many beats without a word, a worker, a job or Redis counts as lost. */
export const BEATS_OF_SILENCE = 6;
/** How long any key outlives the last process that wanted it. */
export const KEY_MILLISECONDS = 8000;

/** Settles when `work` does, or sooner. For farewells to a Redis that may be gone. */
export async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => {}), new Promise((done) => (timer = setTimeout(done, milliseconds)))]);
  clearTimeout(timer);
}
