import { messageOf, type SolveEvent } from "@lotsmith/core";

type Listener<Event> = (event: Event | Extract<SolveEvent, { message: string }>) => unknown;

/** Keeps a caller's mistakes out of the search: it gets its own copy of each event, and is told of its first failure. */
export function shielded<Event extends { seconds: number }>(listener: Listener<Event>): Listener<Event> {
  let hasFailed = false;
  return async function tell(event): Promise<void> {
    try {
      await listener(structuredClone(event));
    } catch (error) {
      if (hasFailed) return;
      hasFailed = true;
      await tell({ type: "warning", message: `onEvent failed: ${messageOf(error)}`, seconds: event.seconds });
    }
  };
}
