import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { PREFIX, queueOf, renewQueue } from "../protocol/keys.ts";
import type { Order } from "../protocol/messages.ts";

/** Nothing reads BullMQ's log of events. */
const MOST_EVENTS = 10;

/** A BullMQ queue to each worker, all on one connection. */
export class WorkerQueues {
  readonly #redis: Redis;
  readonly #queues = new Map<string, Queue<Order>>();

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  async send(worker: string, order: Order): Promise<void> {
    const queue = this.#queues.get(worker) ?? this.#open(worker);
    const name = order.type === "task" ? order.task : order.type;
    const jobId = `${order.coordinator}-${order.job}`;
    try {
      await queue.add(name, order, { jobId, removeOnComplete: true, removeOnFail: true });
    } catch (error) {
      // A queue whose first command failed stays broken.
      this.forget(worker);
      throw error;
    }
    await renewQueue(this.#redis, queue, [jobId]);
  }

  /** Also sees to it that what a dead worker left in its queue expires. */
  forget(worker: string): void {
    const queue = this.#queues.get(worker);
    if (!queue) return;
    this.#queues.delete(worker);
    void renewQueue(this.#redis, queue);
    queue.close().catch(() => {});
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
