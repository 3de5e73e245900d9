import { cores } from "./cores.ts";

/** More would starve the main thread, which must keep the time limit. */
const MOST_THREADS_A_CORE = 3;

/** How many tasks this machine runs at once when `threads` are asked for. Further tasks wait their turn. */
export function usableThreads(threads: number): number {
  return Math.min(threads, MOST_THREADS_A_CORE * cores());
}
