import { range } from "@lotsmith/core";
import type { WorkerCard } from "../protocol/messages.ts";

/** One thread of a worker. */
export interface Slot {
  worker: WorkerCard;
  thread: number;
}

/**
 * The slots of the seat at `position` among `seats`. Every coordinator works this out alike from the roster, so they
 * need not agree on anything else. A share is one stretch of slots, so that its problem goes to few machines. Where
 * seats outnumber slots they double up, since a run must not wait for another's job that may last an hour.
 */
export function shareOf(workers: readonly WorkerCard[], position: number, seats: number): Slot[] {
  const slots = workers.flatMap((worker) => range(worker.threads).map((thread) => ({ worker, thread })));
  const [from, to] = [position, position + 1].map((edge) => Math.floor((edge * slots.length) / seats));
  return slots.slice(from, Math.max(to, from + 1));
}
