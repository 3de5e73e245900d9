import { exitNow } from "../process-exit.ts";

const INTERRUPTED = 130;
/** Under `npm start` or `npx`, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MILLISECONDS = 40;
const MILLISECONDS_TO_BEGIN = 1500;

export interface StopRequest {
  /** Aborts when the search should stop and hand in its plan. */
  signal: AbortSignal;
  stop(): void;
  /** Ctrl-C: the first stops the search, the second ends the process. */
  interrupt(): void;
  /** Says that a search has begun, which will answer the signal. */
  handOver(): void;
}

/** Turns Ctrl-C, SIGTERM and, unless it is to be outlived, a hang-up into a request to stop. */
export function watchForStop({ outlivesHangUp = false } = {}): StopRequest {
  const controller = new AbortController();
  let interruptedAt = Infinity;
  let isHandedOver = false;
  const stop = (): void => {
    controller.abort();
    // Reading can block for ever, on a pipe or a lost mount, and there is no plan to lose yet.
    setTimeout(() => isHandedOver || process.kill(process.pid, "SIGKILL"), MILLISECONDS_TO_BEGIN);
  };
  const interrupt = (): void => {
    if (performance.now() > interruptedAt + ECHO_MILLISECONDS) exitNow(INTERRUPTED);
    interruptedAt = Math.min(interruptedAt, performance.now());
    stop();
  };
  process
    .on("SIGINT", interrupt)
    .on("SIGTERM", stop)
    .on("SIGHUP", () => outlivesHangUp || stop());
  return { signal: controller.signal, stop, interrupt, handOver: () => void (isHandedOver = true) };
}
