import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { keysOfQueue, PREFIX, queueOf, renewKeys } from "../protocol/keys.ts";
import type { Order } from "../protocol/messages.ts";

/** Nothing reads BullMQ's log of events. */
const MOST_EVENTS = 10;

/** A BullMQ queue to each worker, all on one connection. */
export class WorkerQueues {
  readonly #redis: Redis;
  readonly #queues = new Map<string, Queue<Order>>();
  /** The keys that the jobs of this turn of the event loop touch. */
  #batch: Set<string> | undefined;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  async send(worker: string, order: Order): Promise<void> {
    const isNew = !this.#queues.has(worker);
    const queue = this.#queues.get(worker) ?? this.#open(worker);
    const name = order.type === "task" ? order.task : order.type;
    const jobId = `${order.coordinator}-${order.job}`;
    this.#sendTogether(keysOfQueue(queue, [jobId]));
    try {
      await queue.add(name, order, { jobId, removeOnComplete: true, removeOnFail: true });
    } catch (error) {
      // A queue whose first command failed stays broken.
      this.forget(worker);
      throw error;
    }
    // A new queue may have had to wait, and so missed its batch.
    if (isNew) renewKeys(this.#redis, keysOfQueue(queue, [jobId]));
  }

  /** Also sees to it that what a dead worker left in its queue expires. */
  forget(worker: string): void {
    const queue = this.#queues.get(worker);
    if (!queue) return;
    this.#queues.delete(worker);
    renewKeys(this.#redis, keysOfQueue(queue));
    queue.close().catch(() => {});
  }

  /**
   * Writing to the socket is most of what a job costs this thread, so a turn's jobs go in one write. The command that
   * makes their keys expire goes in the same one, where no death can come between.
   */
  #sendTogether(keys: string[]): void {
    if (!this.#batch) {
      const [{ stream }, batch] = [this.#redis, (this.#batch = new Set<string>())];
      stream.cork();
      setImmediate(() => {
        this.#batch = undefined;
        renewKeys(this.#redis, [...batch]);
        stream.uncork();
      });
    }
    for (const key of keys) this.#batch.add(key);
  }

  #open(worker: string): Queue<Order> {
    const queue = new Queue<Order>(queueOf(worker), {
      connection: this.#redis,
      prefix: PREFIX,
      skipVersionCheck: true,
      streams: { events: { maxLen: MOST_EVENTS } },
    });
    // The coordinator watches the connection itself.
    queue.on("error", () => {});
    this.#queues.set(worker, queue);
    return queue;
  }
}
